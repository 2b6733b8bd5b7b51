# unexpected error on optimized 0.1.0 (seed 1, case 1), which gave:
#   Unknown at any time: *: IllegalStateException
Feature: unexpected error with ORDER BY

  Scenario: unexpected error with ORDER BY
    Given an empty graph
    When executing query:
      """
      RETURN 0 AS a ORDER BY 0 DESC
      """
    Then the result should be, in order:
      | a |
      | 0 |
    And no side effects
