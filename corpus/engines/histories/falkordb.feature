Feature: Faults of state that histories found in FalkorDB 4.16.3

  # It gives: a crash, SIGSEGV in EnforceUniqueEntity
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A uniqueness constraint over an empty string crashes the server
    Given a history
    And having executed: CREATE (:A {k: ''})
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    When executing query: MATCH (n) RETURN n.k AS k
    Then each step should do what the language allows

  # It gives: a crash, SIGSEGV in EvalEntityUpdates
  # Confirmed: it passes on KGLite and GraphQLite.
  Scenario: SET after a CREATE that breaks an existence constraint crashes the server
    Given a history
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS NOT NULL
    When executing query: CREATE (:A)-[r:T]->() SET r.s = 0
    Then each step should do what the language allows

  # It gives: no rows
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: An index misses the empty string
    Given a history
    And having executed: CREATE (:A {k: ''})
    And the schema is changed by: CREATE INDEX FOR (n:A) ON (n.k)
    When executing query: MATCH (n:A {k: ''}) RETURN n.k AS k
    Then each step should do what the language allows

  # It gives: a row with true
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: An index takes a boolean for a number
    Given a history
    And having executed: CREATE (:A {k: true})
    And the schema is changed by: CREATE INDEX FOR (n:A) ON (n.k)
    When executing query: MATCH (n:A) WHERE n.k < 2 RETURN n.k AS k
    Then each step should do what the language allows

  # It gives: unique constraint violation
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: Large integers that differ break a uniqueness constraint
    Given a history
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    When executing query: CREATE (:A {k: 4611686018427387904}), (:A {k: 4611686018427387903})
    Then each step should do what the language allows

  # It gives: one row
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: An index on relationships follows an undirected hop in one direction only
    Given a history
    And having executed: CREATE ()-[:T {k: 0}]->()
    And the schema is changed by: CREATE INDEX FOR ()-[r:T]-() ON (r.k)
    When executing query: MATCH ()-[r:T]-() WHERE r.k = 0 RETURN r.k AS k
    Then each step should do what the language allows

  # It gives: no error
  # Confirmed: it passes on ArcadeDB, KGLite and GraphQLite.
  Scenario: A uniqueness constraint is made over two equal lists
    Given a history
    And having executed: CREATE (:A {k: [1]}), (:A {k: [1]})
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    When executing query: MATCH (n) RETURN n.k AS k
    Then each step should do what the language allows
