Feature: Functions of nodes, relationships, paths and maps
  Expected values follow the openCypher 9 reference.

  Scenario Outline: Labels and keys come in any order
    Given an empty graph
    And having executed:
      """
      CREATE (:A:B {n: 1, s: 'x'})-[:T {w: 2}]->(:C)<-[:U]-()
      """
    When executing query:
      """
      MATCH p = (a:A)-[t]->(c)<-[u]-(bare), single = (c)
      RETURN <call> AS result
      """
    Then the result should be (ignoring element order for lists):
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                  | result     |
      | labels(a)             | ['A', 'B'] |
      | labels(bare)          | []         |
      | keys(a)               | ['n', 's'] |
      | keys(t)               | ['w']      |
      | keys(bare)            | []         |
      | keys({k: null, l: 1}) | ['k', 'l'] |
      | keys({})              | []         |

  Scenario Outline: Nodes and relationships give their parts
    Given an empty graph
    And having executed:
      """
      CREATE (:A:B {n: 1, s: 'x'})-[:T {w: 2}]->(:C)<-[:U]-()
      """
    When executing query:
      """
      MATCH p = (a:A)-[t]->(c)<-[u]-(bare), single = (c)
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                     | result         |
      | type(t)                  | 'T'            |
      | properties(a)            | {n: 1, s: 'x'} |
      | properties(t)            | {w: 2}         |
      | properties(bare)         | {}             |
      | properties({k: null})    | {k: null}      |
      | startNode(t) = a         | true           |
      | endNode(t)               | (:C)           |
      | startNode(u)             | ()             |
      | endNode(u)               | (:C)           |
      | id(a) = id(startNode(t)) | true           |
      | id(a) = id(c)            | false          |
      | id(t) = id(u)            | false          |
      | id(a) = toInteger(id(a)) | true           |

  Scenario Outline: A path gives its elements in order
    Given an empty graph
    And having executed:
      """
      CREATE (:A:B {n: 1, s: 'x'})-[:T {w: 2}]->(:C)<-[:U]-()
      """
    When executing query:
      """
      MATCH p = (a:A)-[t]->(c)<-[u]-(bare), single = (c)
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                  | result                            |
      | length(p)             | 2                                 |
      | length(single)        | 0                                 |
      | nodes(p)              | [(:A:B {n: 1, s: 'x'}), (:C), ()] |
      | nodes(single)         | [(:C)]                            |
      | relationships(p)      | [[:T {w: 2}], [:U]]               |
      | relationships(single) | []                                |

  Scenario Outline: exists() tells whether a property is set
    Given an empty graph
    And having executed:
      """
      CREATE (:A:B {n: 1, s: 'x'})-[:T {w: 2}]->(:C)<-[:U]-()
      """
    When executing query:
      """
      MATCH p = (a:A)-[t]->(c)<-[u]-(bare), single = (c)
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call              | result |
      | exists(a.n)       | true   |
      | exists(a.missing) | false  |
      | exists(t.w)       | true   |

  Scenario Outline: Null gives null
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                | result |
      | id(null)            | null   |
      | labels(null)        | null   |
      | type(null)          | null   |
      | keys(null)          | null   |
      | properties(null)    | null   |
      | startNode(null)     | null   |
      | endNode(null)       | null   |
      | length(null)        | null   |
      | nodes(null)         | null   |
      | relationships(null) | null   |

  Scenario Outline: coalesce() gives the first value that is not null
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                    | result |
      | coalesce(null, 1, 2)    | 1      |
      | coalesce(false, true)   | false  |
      | coalesce(null, '', 'a') | ''     |
      | coalesce([null], [1])   | [null] |
      | coalesce(1)             | 1      |
      | coalesce(null, null)    | null   |
