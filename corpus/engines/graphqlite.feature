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

  # It gives: a crash, SIGABRT
  # Confirmed: it passes on ArcadeDB, FalkorDB and KGLite.
  Scenario: A conversion in a sort key crashes the process
    Given an empty graph
    When executing query:
      """
      MATCH (a) WITH a ORDER BY a.s * toIntegerOrNull(a.i) RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |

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

  # It gives: null
  # Confirmed: it passes on FalkorDB, KGLite and Ladybug.
  Scenario: An integer divided by zero is null
    Given an empty graph
    When executing query:
      """
      UNWIND [0] AS z CREATE () RETURN 6 / z AS a
      """
    Then the outcome should be one that the language allows

  # It gives: a column id, and no writes
  # Confirmed: it passes on ArcadeDB and Ladybug.
  Scenario: The writes of a union are not made
    Given an empty graph
    And having executed:
      """
      CREATE (:A)
      """
    When executing query:
      """
      MATCH (a) SET a.k = 1 UNION MATCH (b) SET b.i = 2
      """
    Then the outcome should be one that the language allows

  # It gives: the error “SQL prepare failed: near "ORDER": syntax error”
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: The size of a list of relationships is an SQL error
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH ()-[r:T*1..2]->() RETURN r, size(r) AS x
      """
    Then the result should be, in any order:
      | r      | x |
      | [[:T]] | 1 |

  # It gives: the error “misuse of aggregate: json_group_array()”
  # Confirmed: it passes on ArcadeDB.
  Scenario: A pattern comprehension in WHERE is an SQL error
    Given an empty graph
    And having executed:
      """
      CREATE ({s: 'a'})-[:T]->({s: 'a'})
      """
    When executing query:
      """
      OPTIONAL MATCH (a)-->(b) WHERE a.s IN [(b)<--(c) | b.s] RETURN a.s AS x
      """
    Then the result should be, in any order:
      | x   |
      | 'a' |
