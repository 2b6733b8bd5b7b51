Feature: Faults that campaigns found in the optimized evaluator

  Scenario: The least integer is joined to a string as its digits
    Given an empty graph
    When executing query:
      """
      RETURN '' + -9223372036854775808 AS text
      """
    Then the result should be, in any order:
      | text                   |
      | '-9223372036854775808' |
    And no side effects
