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

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB.
  Scenario: SET += of a node itself after MERGE crashes the server
    Given an empty graph
    When executing query:
      """
      UNWIND [0, 0] AS a MERGE (b)-[:knows {f: 0}]->() ON MATCH SET b += b
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 1 |
      | +properties    | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |
      | () |
    When executing control query:
      """
      MATCH (a)-[r]->(b) RETURN a, r, b
      """
    Then the result should be, in any order:
      | a  | r               | b  |
      | () | [:knows {f: 0}] | () |

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A pattern beside XOR crashes the server
    Given an empty graph
    When executing query:
      """
      MATCH () WHERE ()-->() XOR true RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
    And no side effects

  # It gives: a node with no property
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A second SET does not see the first
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) SET a.f = 0 SET a += {f: a.f}
      """
    Then the result should be empty
    And the side effects should be:
      | +properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n        |
      | ({f: 0}) |

  # It gives: no row
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A range look-up on an index loses a large integer
    Given a history
    And having executed:
      """
      CREATE (:A {k: 9223372036854775806})
      """
    And the schema is changed by:
      """
      CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
      """
    And parameters are:
      | p0 | 9223372036854775807 |
    When executing query:
      """
      MATCH (a:A) WHERE a.k < $p0 RETURN 0 AS b
      """
    Then each step should do what the language allows
    Then the result should be, in any order:
      | b |
      | 0 |

  # It gives: <()-[:T]->()>
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A variable-length relationship is bound to a path
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH ()-[a*]->() RETURN a
      """
    Then the result should be, in any order:
      | a      |
      | [[:T]] |
    And no side effects

  # It gives: [:T {m: 1.0}]
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: Setting a float property to an equal integer does nothing
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T {m: 1.0}]->()
      """
    When executing query:
      """
      MATCH ()-[a]->() SET a.m = 1
      """
    Then the result should be empty
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |
    When executing control query:
      """
      MATCH (n) RETURN n
      """
    Then the result should be, in any order:
      | n  |
      | () |
      | () |
    When executing control query:
      """
      MATCH (a)-[r]->(b) RETURN a, r, b
      """
    Then the result should be, in any order:
      | a  | r           | b  |
      | () | [:T {m: 1}] | () |

  # It gives: []
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A pattern comprehension drops nulls
    Given an empty graph
    And having executed:
      """
      CREATE (n1), ()-[:T]->(n1)
      """
    When executing query:
      """
      RETURN [()-[a]->() | a.k] AS b
      """
    Then the result should be, in any order:
      | b      |
      | [null] |
    And no side effects

  # It gives: -1
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: toInteger rounds a negative float down
    Given an empty graph
    When executing query:
      """
      RETURN toInteger(-0.5) AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects

  # It gives: false
  # Confirmed: it passes on ArcadeDB.
  Scenario: toBoolean(2) is not equal to true
    Given an empty graph
    When executing query:
      """
      RETURN toBoolean(2) = true AS a
      """
    Then the result should be, in any order:
      | a    |
      | true |
    And no side effects

  # It gives: 'p' not defined
  # Confirmed: it passes on GraphQLite.
  Scenario: A path that CREATE names is not defined
    Given an empty graph
    When executing query:
      """
      CREATE p = (a) RETURN a, p
      """
    Then the outcome should be one that the language allows

  # It gives: Unable to locate a value with alias
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A pattern comprehension cannot be unwound
    Given an empty graph
    When executing query:
      """
      UNWIND [()-->() | 0] AS a RETURN a
      """
    Then the outcome should be one that the language allows

  # It gives: a crash, SIGSEGV
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: Matching a node that a subquery returned crashes the server
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) CALL { MATCH (b) RETURN b } MATCH (a), (b) RETURN 0 AS c
      """
    Then the result should be, in any order:
      | c |
      | 0 |

  # It gives: false
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: A stored local time loses its fraction of a second
    Given an empty graph
    And having executed:
      """
      CREATE ({v: localdatetime('2020-02-29T23:59:59.500')})
      """
    When executing query:
      """
      MATCH (a) RETURN toString(a.v) CONTAINS '.5' AS x
      """
    Then the result should be, in any order:
      | x    |
      | true |

  # It gives: the error “Type mismatch: expected Integer, Float, or Null but was Boolean”
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: IS NOT NULL binds more tightly than multiplication
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 1})
      """
    When executing query:
      """
      MATCH (a) RETURN a.k * 2 IS NOT NULL AS x
      """
    Then the result should be, in any order:
      | x    |
      | true |

  # It gives: the error “Unable to resolve filtered alias '(a)--()'”
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: exists() of a pattern fails in WHERE
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) WHERE NOT exists((a)--()) RETURN 0 AS x
      """
    Then the result should be, in any order:
      | x |
      | 0 |

  # It gives: true
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: exists() of a pattern is true where there is no match
    Given an empty graph
    And having executed:
      """
      CREATE ()
      """
    When executing query:
      """
      MATCH (a) RETURN exists((a)-->()) AS x
      """
    Then the result should be, in any order:
      | x     |
      | false |

  # It gives: the error “'a' not defined”
  # Confirmed: it passes on GraphQLite.
  Scenario: A property map does not see a later node of its pattern
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T {k: 1}]->({k: 1})
      """
    When executing query:
      """
      MATCH ()-[{k: a.k}]->(a) RETURN a.k AS x
      """
    Then the result should be, in any order:
      | x |
      | 1 |

  # It gives: '\\u0062'
  # Confirmed: it passes on ArcadeDB, GraphQLite, KGLite and Ladybug.
  Scenario: An escape of a code point is kept as it is written
    Given an empty graph
    When executing query:
      """
      RETURN '\u0062' AS x
      """
    Then the result should be, in any order:
      | x   |
      | 'b' |

  # It gives: graph: CREATE ({m: 0})
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: REMOVE of two properties takes a third and leaves one
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 0, l: [], m: 0})
      """
    When executing query:
      """
      MATCH (a) REMOVE a.m, a.k
      """
    Then the outcome should be one that the language allows

  # It gives: 'P68Y5M12D'
  # Confirmed: it passes on ArcadeDB, GraphQLite and KGLite.
  Scenario: A stored duration of many seconds becomes months
    Given an empty graph
    And having executed:
      """
      CREATE ({u: duration({seconds: 2160000000})})
      """
    When executing query:
      """
      MATCH (a) RETURN a.u AS u
      """
    Then the result should be, in any order:
      | u           |
      | 'PT600000H' |
