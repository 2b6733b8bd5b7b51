Feature: Faults of state that histories found in KGLite 0.21.2

  # It gives: no error, and the constraint is created
  # Confirmed: it passes on ArcadeDB and FalkorDB.
  Scenario: A uniqueness constraint on relationships takes 2 and 2.0 as different
    Given a history
    And having executed: CREATE ()-[:T {k: 2}]->(), ()-[:T {k: 2.0}]->()
    And the schema is changed by: CREATE CONSTRAINT FOR ()-[n:T]-() REQUIRE n.k IS UNIQUE
    When executing query: MATCH ()-[n]->() RETURN n.k AS k
    Then each step should do what the language allows
