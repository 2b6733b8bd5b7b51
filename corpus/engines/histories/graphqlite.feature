Feature: Faults of state that histories found in GraphQLite 0.12.0

  # It gives: ConstraintVerificationFailed, for 4.61168601842739e+18
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: Large integers that differ break a uniqueness constraint
    Given a history
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    When executing query: CREATE (:A {k: 4611686018427387904}), (:A {k: 4611686018427387903})
    Then each step should do what the language allows

  # It gives: no error; with the list as a literal, it raises one
  # Confirmed: it passes on ArcadeDB and KGLite.
  Scenario: A uniqueness constraint lets an equal list in from a parameter
    Given a history
    And having executed: CREATE (:A {k: [3, 3]})
    And the schema is changed by: CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE
    And parameters are:
      | p | [3, 3] |
    When executing query: CREATE (:A {k: $p})
    Then each step should do what the language allows
