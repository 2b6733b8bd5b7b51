Feature: Kept from the first release
  Scenario: passes
    When executing query: RETURN 1 AS x
    Then the result should be, in any order:
      | x |
      | 1 |

  Scenario: gives a row twice
    When executing query: UNWIND [1, 1] AS x RETURN DISTINCT x
    Then the result should be, in any order:
      | x |
      | 1 |

  Scenario: throws
    When executing query: RETURN 1 AS x ORDER BY x DESC
    Then the result should be, in any order:
      | x |
      | 1 |
