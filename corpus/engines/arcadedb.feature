Feature: Faults that campaigns found in ArcadeDB 26.10.2

  # It gives: null
  # Confirmed: it passes on FalkorDB, KGLite, GraphQLite and Ladybug.
  Scenario: IN gives null on a collected list
    Given an empty graph
    When executing query:
      """
      RETURN 0 IN collect(0) AS a
      """
    Then the result should be, in any order:
      | a    |
      | true |
    And no side effects

  # It gives: [0]
  # Confirmed: it passes on FalkorDB and KGLite.
  Scenario: A pattern comprehension ignores a variable's second use
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      RETURN [(a)-->(a) | 0] AS b
      """
    Then the result should be, in any order:
      | b  |
      | [] |
    And no side effects

  # It gives: null
  # Confirmed: it passes on FalkorDB and KGLite.
  Scenario: WITH * beside an aggregate loses the variables
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) WITH *, count(*) AS b RETURN a
      """
    Then the result should be, in any order:
      | a  |
      | () |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on KGLite.
  Scenario: A pattern variable that is bound to null matches
    Given an empty graph
    When executing query:
      """
      WITH null AS a MATCH (a) RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
    And no side effects

  # It gives: 0
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: shortestPath gives a path that is shorter than its pattern
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH shortestPath(()-->()) RETURN 0 AS a
      """
    Then the outcome should be one that the language allows

  # It gives: 0
  # Confirmed: it passes on FalkorDB, KGLite, GraphQLite and Ladybug.
  Scenario: SKIP after an aggregate is ignored
    Given an empty graph
    When executing query:
      """
      WITH count(*) AS a SKIP 1 RETURN 0 AS b
      """
    Then the result should be, in any order:
      | b |
    And no side effects

  # It gives: true
  # Confirmed: it passes on KGLite and GraphQLite.
  Scenario: Durations are compared
    Given an empty graph
    And having executed:
      """
      CREATE ({u: duration({days: 0})})
      """
    When executing query:
      """
      MATCH (a) RETURN a.u < duration('P3D') AS b
      """
    Then the result should be, in any order:
      | b    |
      | null |
    And no side effects

  # It gives: ArithmeticError at any time: *: long overflow, and the graph CREATE ()
  # Confirmed: it passes on KGLite and Ladybug.
  Scenario: A query that fails keeps its writes
    Given an empty graph
    When executing query:
      """
      MERGE () RETURN -9223372036854775808 * 2 AS a
      """
    Then a ArithmeticError should be raised at runtime: IntegerOverflow

  # It gives: (), <()>, and the graph CREATE ({v: 0})
  # Confirmed: it passes on FalkorDB and GraphQLite.
  Scenario: A path keeps a node's properties from before a SET
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH a = (b) SET b += {v: 0} RETURN *
      """
    Then the result should be, in any order:
      | a          | b        |
      | <({v: 0})> | ({v: 0}) |
    And the side effects should be:
      | +properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n        |
      | ({v: 0}) |

  # It gives: null
  # Confirmed: it passes on FalkorDB and GraphQLite.
  Scenario: Paths are incomparable
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH a = () RETURN a < a AS b
      """
    Then the result should be, in any order:
      | b     |
      | false |
    And no side effects

  # It gives: no rows
  # Confirmed: it passes on FalkorDB, KGLite and Ladybug.
  Scenario: MERGE takes a computed null property
    Given an empty graph
    When executing query:
      """
      MERGE ({k: null.k})
      """
    Then a SemanticError should be raised at runtime: MergeReadOwnWrites

  # It gives: (:_L {k: '0'})
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: An existence constraint turns an integer into a string
    Given a history
    And the schema is changed by:
      """
      CREATE CONSTRAINT FOR (n:_L) REQUIRE n.k IS NOT NULL
      """
    When executing query:
      """
      MERGE (:_L {k: 0})
      """
    Then each step should do what the language allows
    Then the result should be empty

  # It gives: only the column a
  # Confirmed: it passes on FalkorDB and KGLite.
  Scenario: RETURN * drops the other columns
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) RETURN *, 0 AS b
      """
    Then the result should be, in any order:
      | a  | b |
      | () | 0 |
    And no side effects

  # It gives: a node with no property
  # Confirmed: it passes on FalkorDB and KGLite.
  Scenario: A count after SET skips the SET
    Given an empty graph
    And having executed:
      """
      CREATE (n1), ()-[:U]->(n1)
      """
    When executing query:
      """
      MATCH ()-->(a) SET a.k = 0 RETURN 0 AS b, count(*) AS c
      """
    Then the result should be, in any order:
      | b | c |
      | 0 | 1 |
    And the side effects should be:
      | +properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n        |
      | ({k: 0}) |
      | ()       |
    When executing control query:
      """
      MATCH (a)-[r]->(b) RETURN a, r, b
      """
    Then the result should be, in any order:
      | a  | r    | b        |
      | () | [:U] | ({k: 0}) |

  # It gives: 0 and true
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: A row does not see the ON MATCH SET of a later row
    Given an empty graph
    And having executed:
      """
      CREATE (), ()
      """
    When executing query:
      """
      MATCH () MERGE (a {k: 0}) ON MATCH SET a.k = true RETURN a.k AS b
      """
    Then the result should be, in any order:
      | b    |
      | true |
      | true |
    And the side effects should be:
      | +nodes      | 1 |
      | +properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n           |
      | ()          |
      | ()          |
      | ({k: true}) |

  # It gives: Variable 'a' not defined
  # Confirmed: it passes on FalkorDB.
  Scenario: An inner subquery cannot use the name of an outer variable
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) CALL { MERGE (a:B) RETURN a.k AS k } RETURN k
      """
    Then the outcome should be one that the language allows

  # It gives: Variable '`é`' not defined
  # Confirmed: it passes on FalkorDB and GraphQLite.
  Scenario: A quoted variable is not defined in REMOVE
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 1})
      """
    When executing query:
      """
      MATCH (`é`) REMOVE `é`.k
      """
    Then the outcome should be one that the language allows

  # It gives: the error “InvalidArgumentType: DELETE requires a node, relationship, or path variable, got: startNode(r)”
  # Confirmed: it passes on FalkorDB and GraphQLite.
  Scenario: DELETE refuses a computed node
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->(:B)
      """
    When executing query:
      """
      MATCH ()-[r]->() DETACH DELETE startNode(r)
      """
    Then the outcome should be one that the language allows

  # It gives: 1
  # Confirmed: it passes on KGLite.
  Scenario: The WHERE of a WITH applies before its LIMIT
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 1}), ({k: 2})
      """
    When executing query:
      """
      MATCH (a) WITH * ORDER BY a.k LIMIT 1 WHERE a.k <> 1 RETURN count(*) AS n
      """
    Then the result should be, in any order:
      | n |
      | 0 |
