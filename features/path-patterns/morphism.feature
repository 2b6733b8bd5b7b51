Feature: Path patterns: trails and reachability
  By default a path pattern matches trails, one row for each. Under the ruling `paths: reachability`
  it gives one row for each pair of nodes that a walk joins. Each result lists, for every match, the
  names of its two ends.

  Scenario Outline: No relationship is matched twice in one MATCH
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}),
             (a)-[:T]->(b), (b)-[:T]->(a)
      """
    When executing query:
      """
      PATH PATTERN step = ()-[:T]->()
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                           | pairs                    |
      | (x)-/:T+/->(y)                    | ['aa', 'ab', 'ba', 'bb'] |
      | (x)-/:T*3../->(y)                 | []                       |
      | (x)-/:T <:T/->(y)                 | []                       |
      | (x)-/~step <~step/->(y)           | []                       |
      | (x)-/:T/->(y)<-[:T]-()            | []                       |
      | (x)-/:T/->(y), ()-/:T/->()        | ['ab', 'ba']             |
      | (x)-/:T/->(y) MATCH (x)-/:T/->(y) | ['ab', 'ba']             |

  Scenario: A predicate's EXISTS is a separate match
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}),
             (a)-[:T]->(b), (b)-[:T]->(a)
      """
    When executing query:
      """
      PATH PATTERN again = (a)-[:T]->(b) WHERE EXISTS { (a)-[:T]->(b) }
      MATCH (x)-/~again/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ab', 'ba'] |
    And no side effects

  Scenario Outline: A self-loop is one step, whichever way it is read
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}),
             (a)-[:T]->(a)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern              | pairs        |
      | (x)-/:T/-(y)         | ['aa']       |
      | (x)-/<:T>/->(y)      | ['aa']       |
      | (x)-/:T \| <:T/->(y) | ['aa']       |
      | (x)-/:T*/-(y)        | ['aa', 'aa'] |

  Scenario: Parallel relationships are different paths
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}),
             (a)-[:T]->(b), (a)-[:T]->(b)
      """
    When executing query:
      """
      MATCH (x)-/:T/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ab', 'ab'] |
    And no side effects

  @dialect:reachability
  Scenario Outline: Under reachability, relationships may repeat
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}),
             (a)-[:T]->(b), (b)-[:T]->(a)
      """
    When executing query:
      """
      PATH PATTERN back = ()-[:T]->()<-[:T]-()
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                | pairs                    |
      | (x)-/:T*3..3/->(y)     | ['ab', 'ba']             |
      | (x)-/:T*3../->(y)      | ['aa', 'ab', 'ba', 'bb'] |
      | (x)-/:T <:T/->(y)      | ['aa', 'bb']             |
      | (x)-/~back/->(y)       | ['aa', 'bb']             |
      | (x)-/:T/->(y)<-[:T]-() | ['ab', 'ba']             |

  @dialect:reachability
  Scenario: Under reachability, each pair of ends gives one row
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}),
             (a)-[:T]->(b), (a)-[:T]->(b), (b)-[:T]->(c), (a)-[:T]->(c)
      """
    When executing query:
      """
      MATCH (x)-/:T+/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs              |
      | ['ab', 'ac', 'bc'] |
    And no side effects

  @dialect:reachability
  Scenario: Under reachability, no path can be bound
    Given an empty graph
    When executing query:
      """
      MATCH p = ()-/:T/->() RETURN p
      """
    Then a SyntaxError should be raised at compile time: InvalidRelationshipPattern
