Feature: Conversion functions
  Expected values follow the openCypher 9 reference, the proposal on type conversion
  and Neo4j's documentation.

  Scenario Outline: toBoolean() reads two words, in any case
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call               | result |
      | toBoolean('TRUE')  | true   |
      | toBoolean('fAlSe') | false  |
      | toBoolean('yes')   | null   |
      | toBoolean('1')     | null   |
      | toBoolean(false)   | false  |
      | toBoolean(0)       | false  |
      | toBoolean(1)       | true   |
      | toBoolean(null)    | null   |

  Scenario Outline: toInteger() rounds towards zero
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                          | result           |
      | toInteger(2.9)                | 2                |
      | toInteger(-2.9)               | -2               |
      | toInteger(-0.5)               | 0                |
      | toInteger(1.0e10)             | 10000000000      |
      | toInteger(9007199254740993)   | 9007199254740993 |
      | toInteger('42')               | 42               |
      | toInteger('-42')              | -42              |
      | toInteger('007')              | 7                |
      | toInteger('-2.9')             | -2               |
      | toInteger('9007199254740993') | 9007199254740993 |
      | toInteger('4x')               | null             |
      | toInteger('-')                | null             |
      | toInteger(true)               | 1                |
      | toInteger(false)              | 0                |
      | toInteger(null)               | null             |

  Scenario Outline: toFloat() reads decimals and exponents
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                      | result             |
      | toFloat(3)                | 3.0                |
      | toFloat(-1.5)             | -1.5               |
      | toFloat('11.5')           | 11.5               |
      | toFloat('-3')             | -3.0               |
      | toFloat('1.5e3')          | 1500.0             |
      | toFloat('1.2.3')          | null               |
      | toFloat('not a number')   | null               |
      | toFloat(9007199254740993) | 9007199254740992.0 |
      | toFloat(null)             | null               |

  Scenario Outline: toString() writes scalars
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                          | result                |
      | toString(-42)                 | '-42'                 |
      | toString(9223372036854775807) | '9223372036854775807' |
      | toString(11.5)                | '11.5'                |
      | toString(2.0)                 | '2.0'                 |
      | toString(-0.25)               | '-0.25'               |
      | toString(false)               | 'false'               |
      | toString('already')           | 'already'             |
      | toString(date('2020-W01-1'))  | '2019-12-30'          |
      | toString(duration('PT90M'))   | 'PT1H30M'             |
      | toString(null)                | null                  |
