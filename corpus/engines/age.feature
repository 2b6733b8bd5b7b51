Feature: Faults that campaigns found in Apache AGE 1.8.0

  # It gives: one node too few
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: MERGE does not see its own ON MATCH SET
    Given an empty graph
    And having executed:
      """
      CREATE (), (), ()
      """
    When executing query:
      """
      MATCH () MERGE (a {k: 0}) ON MATCH SET a.k = true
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
      | ()          |
      | ()          |
      | ()          |
      | ({k: true}) |
      | ({k: 0})    |

  # It gives: an empty graph
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A filter that drops every row undoes an earlier MERGE
    Given an empty graph
    When executing query:
      """
      MERGE (a) WITH a WHERE false RETURN 0 AS b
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

  # It gives: no row
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A first OPTIONAL MATCH gives no row of nulls
    Given an empty graph
    When executing query:
      """
      OPTIONAL MATCH () RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: 0.0
  # Confirmed: it passes on ArcadeDB.
  Scenario: percentileDisc of integers is a float
    Given an empty graph
    When executing query:
      """
      RETURN percentileDisc(0, 0) AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: UNWIND null gives a row
    Given an empty graph
    When executing query:
      """
      UNWIND null AS a RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
    And no side effects

  # It gives: no row
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A float in a property map does not match an equal integer
    Given an empty graph
    And having executed:
      """
      CREATE ({m: 1})
      """
    When executing query:
      """
      MATCH (a {m: 1.0}) RETURN a
      """
    Then the outcome should be one that the language allows

  # It gives: 0
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A relationship is matched by two comma-separated parts
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH ()-->(), ()-->() RETURN 0 AS a
      """
    Then the outcome should be one that the language allows

  # It gives: could not find rte for b
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: ORDER BY cannot read a property of an alias
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) RETURN a AS b ORDER BY b.k
      """
    Then the outcome should be one that the language allows

  # It gives: UNION types boolean and agtype cannot be matched
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: UNION cannot join a comparison with a literal
    Given an empty graph
    When executing query:
      """
      RETURN 1 = 1 OR true AS x UNION ALL RETURN 1 AS x
      """
    Then the outcome should be one that the language allows
