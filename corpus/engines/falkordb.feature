Feature: Faults that campaigns found in FalkorDB 4.16.3

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: Removing a property twice crashes the server
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 1})
      """
    When executing query:
      """
      MATCH (a) REMOVE a.k, a.k
      """
    Then the result should be empty
    And the side effects should be:
      | -properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: Parallel relationships give one row
    Given an empty graph
    And having executed:
      """
      CREATE (n1)-[:U]->(n2), (n1)-[:U]->(n2)
      """
    When executing query:
      """
      MATCH ()-->() RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
      | 0 |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A relationship is matched twice in one pattern
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH ()-->()<--() RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
    And no side effects

  # It gives: 0.0
  # Confirmed: it passes on ArcadeDB, KGLite, GraphQLite and Ladybug.
  Scenario: A sum of integers is a float
    Given an empty graph
    When executing query:
      """
      RETURN sum(0) AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: true
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: Items of different types are compared
    Given an empty graph
    When executing query:
      """
      RETURN [true] < [0] AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: no rows, and the graph CREATE ()
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A filter that drops every row undoes an earlier CREATE
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) CREATE () WITH a WHERE a.s RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
    And the side effects should be:
      | +nodes | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |
      | () |

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A null operand of CASE matches a null alternative
    Given an empty graph
    When executing query:
      """
      RETURN CASE null WHEN null THEN 0 END AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on KGLite.
  Scenario: The WHERE of a WITH applies before its LIMIT
    Given an empty graph
    And having executed:
      """
      CREATE ({m: 0}), ()
      """
    When executing query:
      """
      MATCH (a) WITH * ORDER BY a.m DESC LIMIT 1 WHERE a.m < 1 RETURN 0 AS b
      """
    Then the result should be, in order:
      | b |
    And no side effects

  # It gives: no rows, and the graph (empty)
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: LIMIT 0 undoes a MERGE
    Given an empty graph
    When executing query:
      """
      MERGE () RETURN 0 AS a LIMIT 0
      """
    Then the result should be, in any order:
      | a |
    And the side effects should be:
      | +nodes | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |

  # It gives: no rows, and the graph CREATE ({m: true})
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: MERGE does not see its own ON CREATE SET
    Given an empty graph
    When executing query:
      """
      UNWIND [0, 0] AS a MERGE (b {m: 0}) ON CREATE SET b.m = true
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes      | 2 |
      | +properties | 2 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n           |
      | ({m: true}) |
      | ({m: true}) |

  # It gives: -1; 9223372036854775807; -1; 9223372036854775807
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: Integers that are far apart sort wrongly
    Given an empty graph
    And having executed:
      """
      CREATE ({k: -1}), ({k: 9223372036854775807})
      """
    When executing query:
      """
      MATCH (a), () RETURN a.k AS b ORDER BY b
      """
    Then the result should be, in order:
      | b                   |
      | -1                  |
      | -1                  |
      | 9223372036854775807 |
      | 9223372036854775807 |
    And no side effects

  # It gives: no rows, and the graph CREATE ()
  # Confirmed: it passes on ArcadeDB.
  Scenario: DELETE in a subquery runs for the first row only
    Given an empty graph
    And having executed:
      """
      CREATE (), ()
      """
    When executing query:
      """
      MATCH (a) CALL { WITH a DELETE a }
      """
    Then the result should be empty
    And the side effects should be:
      | -nodes | 2 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n |

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: DELETE takes a node that has a relationship
    Given an empty graph
    And having executed:
      """
      CREATE (n1), ()-[:T]->(n1)
      """
    When executing query:
      """
      MATCH (a) DELETE a
      """
    Then a ConstraintVerificationFailed should be raised at runtime: DeleteConnectedNode

  # It gives: -9223372036854775808
  # Confirmed: it passes on ArcadeDB, KGLite and Ladybug.
  Scenario: Integer addition wraps around
    Given an empty graph
    When executing query:
      """
      RETURN 1 + 9223372036854775807 AS a
      """
    Then a ArithmeticError should be raised at runtime: IntegerOverflow
