# missing rows on optimized 0.1.0 (seed 1, case 75), which gave:
#   | a |
#   (no rows)
Feature: missing rows with OPTIONAL MATCH

  Scenario: missing rows with OPTIONAL MATCH
    Given an empty graph
    When executing query:
      """
      OPTIONAL MATCH () RETURN 0 AS a
      """
    Then the result should be, in any order:
      | a |
      | 0 |
    And no side effects
