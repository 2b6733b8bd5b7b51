Feature: Faults that campaigns found in GraphQLite 0.12.0

  # It gives: null, and the graph CREATE ()
  # Confirmed: it passes on ArcadeDB, FalkorDB and KGLite.
  Scenario: RETURN after MERGE gives null for a constant
    Given an empty graph
    When executing query:
      """
      MERGE () RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And the side effects should be:
      | +nodes | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB and KGLite.
  Scenario: An integer property does not match the equal float
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 10})
      """
    When executing query:
      """
      MATCH ({k: 10.0}) RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: {id: null, labels: [], properties: {}}
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and Ladybug.
  Scenario: RETURN * gives a hollow node for null
    Given an empty graph
    When executing query:
      """
      OPTIONAL MATCH (a) RETURN *
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: null
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: The sum of no values is null
    Given an empty graph
    When executing query:
      """
      MATCH () RETURN sum(0) AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: [1]
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and Ladybug.
  Scenario: A collected boolean becomes an integer
    Given an empty graph
    When executing query:
      """
      RETURN collect(true) AS a
      """
    Then the result should be, in any order:
      | a      |
      | [true] |
    And no side effects

  # It gives: null
  # Confirmed: it passes on ArcadeDB, FalkorDB and KGLite.
  Scenario: Negating a property gives null
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 0})
      """
    When executing query:
      """
      MATCH (a) RETURN -a.k AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and Ladybug.
  Scenario: The LIMIT of a union's last branch cuts the whole union
    Given an empty graph
    When executing query:
      """
      RETURN 0 AS a UNION ALL RETURN 0 AS a LIMIT 0
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: 5
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and Ladybug.
  Scenario: An unwound string of digits becomes an integer
    Given an empty graph
    When executing query:
      """
      UNWIND ['5'] AS a RETURN *
      """
    Then the result should be, in any order:
      | a   |
      | '5' |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, FalkorDB and KGLite.
  Scenario: A null in a property map matches
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH ({s: null}) RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
    And no side effects
