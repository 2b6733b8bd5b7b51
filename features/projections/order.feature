Feature: How far an order reaches

  Scenario: [1] An order holds for the collect() of the next clause
    Given any graph
    When executing query:
      """
      UNWIND [3, 1, 4, 2] AS n
      WITH n ORDER BY n DESC
      RETURN n % 2 AS odd, collect(n) AS numbers
      """
    Then the result should be, in any order:
      | odd | numbers |
      | 0   | [4, 2]  |
      | 1   | [3, 1]  |
    And no side effects

  Scenario: [2] An order holds for the SKIP and LIMIT of the next clause
    Given any graph
    When executing query:
      """
      UNWIND [3, 1, 4, 2] AS n
      WITH n ORDER BY n DESC
      WITH n * 10 AS tens SKIP 1 LIMIT 2
      RETURN tens
      """
    Then the result should be, in any order:
      | tens |
      | 30   |
      | 20   |
    And no side effects

  Scenario: [3] An order holds for a plain RETURN
    Given any graph
    When executing query:
      """
      UNWIND [3, 1, 2] AS n
      WITH n ORDER BY n
      RETURN -n AS negated
      """
    Then the result should be, in order:
      | negated |
      | -1      |
      | -2      |
      | -3      |
    And no side effects

  Scenario: [4] The WHERE of a WITH applies after its LIMIT
    Given any graph
    When executing query:
      """
      UNWIND [3, 1, 4, 2] AS n
      WITH n ORDER BY n LIMIT 2 WHERE n > 1
      RETURN n
      """
    Then the result should be, in any order:
      | n |
      | 2 |
    And no side effects

  Scenario Outline: [5] UNWIND and UNION ALL promise no order
    Given any graph
    When executing query:
      """
      <query>
      """
    Then the outcome should be one that the language allows

    Examples:
      | query                                                           |
      | UNWIND [1, 2, 3] AS n RETURN n LIMIT 1                          |
      | UNWIND [1, 2, 3] AS n RETURN collect(n) AS list                 |
      | CALL { RETURN 1 AS n UNION ALL RETURN 2 AS n } RETURN n LIMIT 1 |

  Scenario: [6] Random numbers may be any
    Given any graph
    When executing query:
      """
      RETURN rand() < 1 AS small, timestamp() > 0 AS late
      """
    Then the result should be, in any order:
      | small | late |
      | true  | true |
    And no side effects
