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

  @tuning:3760215879
  Scenario: A selected pattern is followed toward an end that another part declares
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->()
      """
    When executing query:
      """
      MATCH (a), allShortestPaths((a)-[*]->()) RETURN a
      """
    Then the result should be, in any order:
      | a    |
      | (:A) |
    And no side effects

  Scenario Outline: A grouping key does not stand in for a subquery's counts or properties
    Given an empty graph
    And having executed:
      """
      CREATE ({k: 1})-[:T]->()
      """
    When executing query:
      """
      WITH <key> AS a, count(*) AS n WHERE EXISTS { <body> } RETURN n
      """
    Then the result should be, in any order:
      | n |
      | 1 |
    And no side effects

    Examples:
      | key    | body                              |
      | 1      | MATCH ()-/-+/->()                 |
      | 1      | MATCH ANY 1 ()-->+()              |
      | 1 + 1  | MATCH (x) RETURN x LIMIT 1 + 1    |
      | {k: 1} | MATCH ({k: 1})                    |

  Scenario: Equal items of two lists are passed over, even if they are incomparable
    Given an empty graph
    When executing query:
      """
      WITH duration('P1D') AS d RETURN [d] < [d] AS same, [d, 1] < [d, 2] AS later
      """
    Then the result should be, in any order:
      | same  | later |
      | false | true  |
    And no side effects
