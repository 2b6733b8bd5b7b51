Feature: Faults that campaigns found in KGLite 0.21.2

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB and GraphQLite.
  Scenario: A bound relationship is lost in a later MATCH
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:U]->()
      """
    When executing query:
      """
      MATCH ()<-[a]-() MATCH ()-[a]->(b) RETURN 0 AS c
      """
    Then the result should be, in any order:
      | c |
      | 0 |
    And no side effects

  # It gives: [null]
  # Confirmed: it passes on ArcadeDB, FalkorDB, GraphQLite and Ladybug.
  Scenario: A list plus null is no null
    Given an empty graph
    When executing query:
      """
      RETURN [] + null AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB, GraphQLite and Ladybug.
  Scenario: A constant sort key under LIMIT drops the row
    Given an empty graph
    When executing query:
      """
      RETURN 0 AS a ORDER BY 0 LIMIT 1
      """
    Then the result should be, in order:
      | a |
      | 0 |
    And no side effects

  # It gives: null
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: A path of one node is null
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH a = () RETURN a
      """
    Then the result should be, in any order:
      | a    |
      | <()> |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: Comparing a list property drops the row
    Given an empty graph
    And having executed:
      """
      CREATE ({l: [0]})
      """
    And parameters are:
      | p0 | [] |
    When executing query:
      """
      MATCH (a) WHERE a.l > $p0 RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB, GraphQLite and Ladybug.
  Scenario: Grouping by a null node gives no row
    Given an empty graph
    When executing query:
      """
      OPTIONAL MATCH (a) WITH a, count(*) AS b RETURN 0 AS c
      """
    Then the result should be, in any order:
      | c |
      | 0 |
    And no side effects

  # It gives: null
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: The least of some nodes is null
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) RETURN min(DISTINCT a) AS b
      """
    Then the result should be, in any order:
      | b  |
      | () |
    And no side effects

  # It gives: no rows, and the graph CREATE ()
  # Confirmed: it passes on ArcadeDB and FalkorDB.
  Scenario: MERGE sees a variable that has left the scope
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) UNWIND 0 AS b WITH b MERGE (a {k: 0})
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes      | 1 |
      | +properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n        |
      | ()       |
      | ({k: 0}) |

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB and FalkorDB.
  Scenario: A property map does not see another part of its MATCH
    Given an empty graph
    And having executed:
      """
      CREATE ({f: 0})
      """
    When executing query:
      """
      MATCH (a), ({f: a.f}) RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects

  # It gives: 2, 1; 2.0, 1
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: 2 and 2.0 are different grouping keys
    Given an empty graph
    And having executed:
      """
      CREATE ({m: 2}), ({m: 2.0})
      """
    When executing query:
      """
      MATCH (a) RETURN a.m AS b, count(*) AS c
      """
    Then the outcome should be one that the language allows

  # It gives: ({k: 0}); ()
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: A computed null sorts last in descending order
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 0}), ()
      """
    When executing query:
      """
      MATCH (a) RETURN * ORDER BY toBoolean(a.k) DESC
      """
    Then the result should be, in order:
      | a        |
      | ()       |
      | ({k: 0}) |
    And no side effects

  # It gives: 1.3
  # Confirmed: it passes on ArcadeDB.
  Scenario: round() ignores its mode
    Given an empty graph
    When executing query:
      """
      RETURN round(1.26, 1, 'FLOOR') AS a
      """
    Then the result should be, in any order:
      | a   |
      | 1.2 |

  # It gives: '[1][2]'
  # Confirmed: it passes on ArcadeDB.
  Scenario: Concatenated lists become a string
    Given an empty graph
    When executing query:
      """
      RETURN [1] || [2] AS a
      """
    Then the result should be, in any order:
      | a      |
      | [1, 2] |

  # It gives: null
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: The deviation of one value is null
    Given an empty graph
    When executing query:
      """
      RETURN stDev(0) AS a
      """
    Then the result should be, in any order:
      | a   |
      | 0.0 |

  # It gives: 'A_0'
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: startNode() gives a string
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->(:B)
      """
    When executing query:
      """
      MATCH ()-[r]->() RETURN startNode(r) AS a
      """
    Then the result should be, in any order:
      | a    |
      | (:A) |

  # It gives: [[:U], [:T]]
  # Confirmed: it passes on ArcadeDB.
  Scenario: A list of relationships comes in reverse order
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->(:C)-[:U]->(:B)
      """
    When executing query:
      """
      MATCH ()-[a*2]-(:B) RETURN a
      """
    Then the result should be, in any order:
      | a            |
      | [[:T], [:U]] |

  # It gives: 2
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: A grouping that renames a variable leaves the old name bound
    Given an empty graph
    And having executed:
      """
      CREATE (), ()
      """
    When executing query:
      """
      MATCH (a) WITH a AS b, count(*) AS c MATCH (a) RETURN count(*) AS d
      """
    Then the result should be, in any order:
      | d |
      | 4 |

  # It gives: null
  # Confirmed: it passes on ArcadeDB, FalkorDB and Ladybug.
  Scenario: A float divided by zero is null
    Given an empty graph
    When executing query:
      """
      RETURN 1 / 0.0 > 1 AS a
      """
    Then the result should be, in any order:
      | a    |
      | true |

  # It gives: one column, named *
  # Confirmed: it passes on ArcadeDB and FalkorDB.
  Scenario: RETURN * after CREATE has no columns where there is no row
    Given an empty graph
    When executing query:
      """
      MATCH () CREATE (a) RETURN *
      """
    Then the result should be, in any order:
      | a |
