# extra rows on optimized 0.1.0 (seed 1, case 62), which gave:
#   | b |
#   | 0 |
#   | 0 |
Feature: extra rows with DISTINCT

  Scenario: extra rows with DISTINCT
    Given an empty graph
    When executing query:
      """
      UNWIND [0, 0] AS a RETURN DISTINCT 0 AS b
      """
    Then the result should be, in any order:
      | b |
      | 0 |
    And no side effects
