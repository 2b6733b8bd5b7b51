Feature: The worked examples of the executable semantics

  Scenario: [1] The union and the intersection of all paths
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'})-[:T]->(b {n: 'b'})-[:T]->(c {n: 'c'}), (b)-[:T]->(d {n: 'd'})
      """
    When executing query:
      """
      MATCH p = ()-->()
      RETURN agunion(p) AS ug, agintersection(p) AS ig
      """
    Then the result should be, in any order:
      | ug                                                                             | ig                         |
      | graphlet([({n: 'a'}), ({n: 'b'}), ({n: 'c'}), ({n: 'd'})], [[:T], [:T], [:T]]) | graphlet([({n: 'b'})], []) |
    And no side effects

  Scenario: [2] Two named paths of one node each
    Given an empty graph
    And having executed:
      """
      CREATE (:A), (:B), (:C)
      """
    When executing query:
      """
      MATCH p1 = (a:A), p2 = (b:B)
      RETURN p1, p2
      """
    Then the result should be, in any order:
      | p1     | p2     |
      | <(:A)> | <(:B)> |
    And no side effects

  Scenario Outline: [3] A table holds every kind of value
    Given an empty graph
    When executing query:
      """
      CREATE p = (a:A {int: 1, string: 'S', boolean: true, float: 1.1})-[r:RELTYPE]->(b)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 1 |
      | +labels        | 1 |
      | +properties    | 4 |

    Examples:
      | expression                         | value                                                                               |
      | p                                  | <(:A {int: 1, string: 'S', boolean: true, float: 1.1})-[:RELTYPE]->()>              |
      | [a, r]                             | [(:A {int: 1, string: 'S', boolean: true, float: 1.1}), [:RELTYPE]]                 |
      | {b: a.boolean, f: a.float, n: a.n} | {b: true, f: 1.1, n: null}                                                          |
      | gunion(p, p)                       | graphlet([(:A {int: 1, string: 'S', boolean: true, float: 1.1}), ()], [[:RELTYPE]]) |

  Scenario: [4] An item of a collected list may be either
    Given an empty graph
    When executing query:
      """
      CREATE ({num: 1}), ({num: 2})
      WITH *
      MATCH (n)
      RETURN (collect(n)[1]).num AS nn
      """
    Then the outcome should be one that the language allows

  Scenario: [5] An item of a collected list is one of the two
    Given an empty graph
    When executing query:
      """
      CREATE ({num: 1}), ({num: 2})
      WITH *
      MATCH (n)
      RETURN (collect(n)[1]).num IN [1, 2] AS either
      """
    Then the result should be, in any order:
      | either |
      | true   |
    And the side effects should be:
      | +nodes      | 2 |
      | +properties | 2 |

  Scenario: [6] MERGE matches and then runs ON MATCH, or else creates and then runs ON CREATE
    Given an empty graph
    And having executed:
      """
      CREATE (:A {prop: 1})-[:X]->({prop: 1}), (:A {prop: 2})
      """
    When executing query:
      """
      MATCH (a:A)
      MERGE (a)-[:X]->(m {prop: a.prop})
        ON MATCH SET m.was = 'matched'
        ON CREATE SET m.was = 'created'
      RETURN m
      """
    Then the result should be, in any order:
      | m                           |
      | ({prop: 1, was: 'matched'}) |
      | ({prop: 2, was: 'created'}) |
    And the side effects should be:
      | +nodes         | 1 |
      | +relationships | 1 |
      | +properties    | 3 |

  Scenario: [7] MERGE makes no duplicates, where a match or else a create for each row would
    Given an empty graph
    And having executed:
      """
      CREATE (:A)
      """
    When executing query:
      """
      MATCH (a:A)
      UNWIND [7, 7, 7] AS prop
      MERGE (a)-[:X]->(m {prop: prop})
      RETURN count(*) AS rows, count(DISTINCT m) AS nodes
      """
    Then the result should be, in any order:
      | rows | nodes |
      | 3    | 1     |
    And the side effects should be:
      | +nodes         | 1 |
      | +relationships | 1 |
      | +properties    | 1 |
