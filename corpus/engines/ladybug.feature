Feature: Faults that campaigns found in Ladybug 0.22.0

  # It gives: 0; 0
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: An undirected pattern matches a self-loop twice
    Given an empty graph
    And having executed:
      """
      CREATE (n1:B)-[:T]->(n1)
      """
    When executing query:
      """
      MATCH ()--() RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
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

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: SKIP on a single row is ignored
    Given an empty graph
    When executing query:
      """
      WITH 0 AS a SKIP 1 RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: A null alternative of CASE matches any operand
    Given an empty graph
    When executing query:
      """
      RETURN CASE 0 WHEN null THEN 0 END AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: ''
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: Null plus a string is a string
    Given an empty graph
    And having executed:
      """
      CREATE (:A)
      """
    When executing query:
      """
      MATCH (a) RETURN a.s + '' AS b
      """
    Then the result should be, in any order:
      | b    |
      | null |
    And no side effects

  # It gives: false
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: Comparing a null item gives false
    Given an empty graph
    When executing query:
      """
      RETURN [null] < [0] AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: ']['
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: The reverse of the empty list is a string
    Given an empty graph
    When executing query:
      """
      RETURN reverse([]) AS a
      """
    Then the result should be, in any order:
      | a  |
      | [] |
    And no side effects

  # It gives: 0, 0; null, null
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: A union mixes up two columns that have one source
    Given an empty graph
    And having executed:
      """
      CREATE (:B)
      """
    When executing query:
      """
      WITH 0 AS a RETURN a AS b, a UNION ALL MATCH (c) RETURN 0 AS b, c.k AS a
      """
    Then the result should be, in any order:
      | b | a    |
      | 0 | 0    |
      | 0 | null |
    And no side effects

  # It gives: false
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: IN is false where only a null item could match
    Given an empty graph
    When executing query:
      """
      RETURN [0, 3, 0] IN [[0, 3, null]] AS a
      """
    Then the result should be, in any order:
      | a    |
      | null |
    And no side effects

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: Collecting nodes again after UNWIND crashes
    Given an empty graph
    When executing query:
      """
      MATCH (a) WITH collect(a) AS b UNWIND b AS c RETURN collect(c) AS d
      """
    Then the result should be, in any order:
      | d  |
      | [] |
    And no side effects

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: DISTINCT of a repeated column in a union crashes
    Given an empty graph
    When executing query:
      """
      MATCH (a) RETURN DISTINCT a.k AS b, a.k AS a UNION ALL RETURN 0 AS b, 0 AS a
      """
    Then the result should be, in any order:
      | b | a |
      | 0 | 0 |
    And no side effects

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: NaN as a key beside a distinct count crashes
    Given an empty graph
    When executing query:
      """
      RETURN count(DISTINCT 0) AS a, 0 / 0.0 AS b
      """
    Then the result should be, in any order:
      | a | b   |
      | 1 | NaN |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: A label in OPTIONAL MATCH drops the row
    Given an empty graph
    And having executed:
      """
      CREATE (:A)
      """
    When executing query:
      """
      MATCH (a) OPTIONAL MATCH (a:B) RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects

  # It gives: 0; 0; 0
  # Confirmed: it passes on GraphQLite.
  @dialect:walks.yaml
  Scenario: Triangles over parallel relationships are undercounted
    Given an empty graph
    And having executed:
      """
      CREATE (n1:C)-[:T]->(n2:B), (n1)-[:T]->(n2), (n1)-[:T]->(n1)
      """
    When executing query:
      """
      MATCH (a)-->(b), (a)-->(c), (b)-->(c) RETURN 0 AS d
      """
    Then the result should be, in any order:
      | d |
      | 0 |
      | 0 |
      | 0 |
      | 0 |
      | 0 |
    And no side effects

  # It gives: true
  # Confirmed: it passes on ArcadeDB, FalkorDB and GraphQLite.
  Scenario: NaN is less than zero
    Given an empty graph
    When executing query:
      """
      RETURN 0 / 0.0 < 0 AS a
      """
    Then the result should be, in any order:
      | a     |
      | false |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: An aggregate sees the wrong row after a descending LIMIT
    Given an empty graph
    When executing query:
      """
      UNWIND [0, 1] AS a WITH * ORDER BY a DESC LIMIT 1 RETURN min(a) AS b
      """
    Then the result should be, in any order:
      | b |
      | 1 |
    And no side effects

  # It gives: 0; 0
  # Confirmed: it passes on ArcadeDB, FalkorDB, KGLite and GraphQLite.
  Scenario: DISTINCT of a constant keeps duplicates
    Given an empty graph
    And having executed:
      """
      CREATE (:C), (:C)
      """
    When executing query:
      """
      MATCH () WITH DISTINCT 0 AS a RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects

  # It gives: graph: CREATE (:A {k: 0, s: ''})
  # Confirmed: it passes on ArcadeDB, FalkorDB, GraphQLite and KGLite.
  Scenario: SET of a whole map keeps the other properties
    Given an empty graph
    And having executed:
      """
      CREATE (:A {s: ''})
      """
    When executing query:
      """
      MATCH (a) SET a = {k: 0}
      """
    Then the outcome should be one that the language allows

  # It gives: ['0', '', 'True']
  # Confirmed: it passes on ArcadeDB, FalkorDB, GraphQLite and KGLite.
  Scenario: The items of a mixed list become strings
    Given an empty graph
    When executing query:
      """
      RETURN [0, '', true] AS a
      """
    Then the result should be, in any order:
      | a             |
      | [0, '', true] |
