Feature: Arithmetic, and joining with +

  Scenario Outline: [1] Integers reach the ends of 64 bits
    Given any graph
    When executing query:
      """
      WITH 9223372036854775807 AS most, -9223372036854775808 AS least
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression               | value                   |
      | most - 1 + 1             | 9223372036854775807     |
      | -most - 1                | -9223372036854775808    |
      | most + least             | -1                      |
      | least / 1                | -9223372036854775808    |
      | least % -1               | 0                       |
      | -4611686018427387904 * 2 | -9223372036854775808    |
      | most + 1.0               | 9.223372036854775808e18 |

  Scenario Outline: [2] Beyond them is an error
    Given any graph
    When executing query:
      """
      WITH 9223372036854775807 AS most, -9223372036854775808 AS least
      RETURN <expression> AS value
      """
    Then an ArithmeticError should be raised at runtime: IntegerOverflow

    Examples:
      | expression              |
      | most + 1                |
      | least - 1               |
      | 0 - least               |
      | -least                  |
      | most * 2                |
      | least * -1              |
      | 3037000500 * 3037000500 |
      | least / -1              |
      | most + 1 - 1            |

  Scenario: [3] A sum past the integers fails or is a float, and never wraps
    Given any graph
    When executing query:
      """
      UNWIND [9223372036854775807, 1] AS n
      RETURN sum(n) AS total
      """
    Then the outcome should be one that the language allows

  Scenario Outline: [4] An integer cannot be divided by zero
    Given any graph
    When executing query:
      """
      WITH 0 AS zero
      RETURN 1 <operator> zero AS value
      """
    Then an ArithmeticError should be raised at runtime: DivisionByZero

    Examples:
      | operator |
      | /        |
      | %        |

  Scenario Outline: [5] Division rounds towards zero, and a remainder has the sign of the dividend
    Given any graph
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression | value |
      | 7 / 2      | 3     |
      | -7 / 2     | -3    |
      | -7 % 3     | -1    |
      | 7 % -3     | 1     |
      | -7.5 % 2   | -1.5  |
      | 7 / 2.0    | 3.5   |
      | null / 0   | null  |

  Scenario Outline: [6] Floats follow IEEE 754, and a power is a float
    Given any graph
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression      | value |
      | 1.0 / 0.0       | Inf   |
      | -1 / 0.0        | -Inf  |
      | 0.0 / 0.0       | NaN   |
      | 1.0 % 0.0       | NaN   |
      | 1e308 * 10      | Inf   |
      | 0.1 + 0.2 = 0.3 | false |
      | -1.0 * 0.0      | 0.0   |
      | 2 ^ 3           | 8.0   |
      | 2 ^ -1          | 0.5   |

  Scenario Outline: [7] Plus joins strings and lists
    Given any graph
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression          | value    |
      | 'a' + 'b'           | 'ab'     |
      | 'a' + 1             | 'a1'     |
      | 1.5 + 'a'           | '1.5a'   |
      | 1 + 2 + 'a' + 1 + 2 | '3a12'   |
      | [1] + [[2]]         | [1, [2]] |
      | [1] + 'a'           | [1, 'a'] |
      | 'a' + [1]           | ['a', 1] |
      | [] + {k: 1}         | [{k: 1}] |
      | [1] + null          | null     |
      | null + 'a'          | null     |

  Scenario Outline: [8] Other operands are an error at run time, if their types are not known before
    Given any graph
    And parameters are:
      | yes  | true |
      | text | 'a'  |
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then a TypeError should be raised at runtime: InvalidArgumentType

    Examples:
      | expression |
      | $yes + 1   |
      | $text - 1  |
      | $text * 2  |
      | -$text     |

  Scenario Outline: [9] Of no values, a sum is 0 and an average null
    Given any graph
    When executing query:
      """
      UNWIND [] AS n
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression               | value |
      | sum(n)                   | 0     |
      | avg(n)                   | null  |
      | agunion(n)               | null  |
      | agintersection(n)        | null  |
      | percentileDisc(n, 3 + 4) | null  |

  Scenario Outline: [10] A discrete percentile is the first value that reaches it
    Given any graph
    When executing query:
      """
      UNWIND [40, 10, 30, 20] AS n
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression              | value |
      | percentileDisc(n, 0.0)  | 10    |
      | percentileDisc(n, 0.5)  | 20    |
      | percentileDisc(n, 0.51) | 30    |
      | percentileDisc(n, 1.0)  | 40    |

  Scenario: [11] A sum of floats may round by its order
    Given any graph
    When executing query:
      """
      UNWIND [0.1, 0.2, 0.3] AS n
      RETURN sum(n) AS total, exp(1) AS e
      """
    Then the outcome should be one that the language allows
