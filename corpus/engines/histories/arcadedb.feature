Feature: Faults of state that histories found in ArcadeDB 26.10.2

  # It gives: the graph (:A {k: '0'})
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: An existence constraint turns an integer into a string
    Given a history
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS NOT NULL
    When executing query: CREATE (:A {k: 0})
    Then each step should do what the language allows

  # It gives: ArgumentError; likewise for NaN, and for a string beside floats
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: A key with an index on small integers refuses a large one
    Given a history
    And having executed: CREATE (:A {k: 1})
    And the schema is changed by: CREATE INDEX FOR (n:A) ON (n.k)
    When executing query: CREATE (:A {k: 9223372036854775806})
    Then each step should do what the language allows

  # It gives: ConstraintValidationFailed
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: A uniqueness constraint takes true for its string
    Given a history
    And having executed: CREATE (:A {k: 'a'}), (:A {k: true})
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    When executing query: CREATE (:A {k: 'true'})
    Then each step should do what the language allows

  # It gives: class java.lang.Double cannot be cast to class java.util.List
  # Confirmed: it passes on FalkorDB, KGLite and GraphQLite.
  Scenario: A seek for a number in an index on lists raises an internal error
    Given a history
    And having executed: CREATE (:A {k: [1], s: 'a'})
    And the schema is changed by: CREATE INDEX FOR (n:A) ON (n.k, n.s)
    When executing query: MATCH (n:A) WHERE n.k = 0.5 RETURN n.k AS k
    Then each step should do what the language allows

  # It gives: no error, even at the commit
  # Confirmed: it passes on KGLite and GraphQLite.
  Scenario: A transaction that clears a unique key may then give it to two nodes
    Given a history
    And having executed: CREATE (:A {b: false}), (:A)
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.b IS UNIQUE
    And a transaction begins
    When executing query: MATCH (a) SET a = {}
    And executing query: MATCH (a) SET a = {b: false}
    And the transaction is committed
    Then each step should do what the language allows
