Feature: When a value of the wrong type is found

  Scenario Outline: [1] A mismatch that is certain is an error before the query runs, even with no row
    Given an empty graph
    When executing query:
      """
      MATCH (x:Unused)-[r]->()
      <clause>
      """
    Then a SyntaxError should be raised at compile time: InvalidArgumentType

    Examples:
      | clause                                     |
      | WHERE size(x.list) RETURN x                |
      | RETURN x + 1                               |
      | RETURN -'a'                                |
      | RETURN toUpper(id(x))                      |
      | RETURN labels(r)                           |
      | RETURN CASE WHEN 1 THEN 2 END              |
      | RETURN [i IN 1 \| i]                       |
      | RETURN [i IN [1, 2] \| toUpper(i)]         |
      | UNWIND labels(x) AS label RETURN label * 2 |
      | WITH count(*) AS n RETURN NOT n            |
      | SET r:A                                    |
      | SET x = 1                                  |

  Scenario Outline: [2] Null, a parameter, a property, a subscript and a mixed list may have any type
    Given an empty graph
    And parameters are:
      | text | 'a' |
    When executing query:
      """
      MATCH (x:Unused)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value |
    And no side effects

    Examples:
      | expression                    |
      | NOT null                      |
      | NOT x.n                       |
      | $text - x.n                   |
      | [i IN ['a', true] \| i - x.n] |

  Scenario Outline: [3] What is neither a boolean nor null is no truth value
    Given any graph
    And parameters are:
      | one | 1 |
    When executing query:
      """
      <query>
      """
    Then a TypeError should be raised at runtime: InvalidArgumentType

    Examples:
      | query                            |
      | WITH 1 AS x WHERE $one RETURN x  |
      | RETURN true AND $one             |
      | RETURN false OR $one             |
      | RETURN true XOR $one             |
      | RETURN NOT $one                  |
      | RETURN CASE WHEN $one THEN 1 END |
      | RETURN any(x IN [1] WHERE $one)  |
      | RETURN [x IN [1] WHERE $one]     |

  Scenario Outline: [4] An error that cannot affect the result may or may not be raised
    Given any graph
    And parameters are:
      | zero | 0 |
    When executing query:
      """
      <query>
      """
    Then the outcome should be one that the language allows

    Examples:
      | query                                                         |
      | RETURN false AND 1 / $zero = 1 AS value                       |
      | UNWIND [0, 1] AS n WITH n WHERE n <> 0 AND 1 / n = 1 RETURN n |
      | WITH 1 / $zero AS unused RETURN 1 AS value                    |
      | RETURN 1 / $zero AS one, NOT $zero AS other                   |

  Scenario: [5] The branch that CASE does not take need not fail
    Given any graph
    When executing query:
      """
      UNWIND [0, 2] AS n
      RETURN CASE WHEN n = 0 THEN 0 ELSE 4 / n END AS value
      """
    Then the outcome should be one that the language allows
