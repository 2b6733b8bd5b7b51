Feature: Mathematical functions
  Expected values follow the openCypher 9 reference and Neo4j's documentation. Results that
  engines may round differently are compared in millionths.

  Scenario Outline: abs() keeps the type, and sign() gives an integer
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
      | call                      | result              |
      | abs(-5)                   | 5                   |
      | abs(5)                    | 5                   |
      | abs(0)                    | 0                   |
      | abs(-2.5)                 | 2.5                 |
      | abs(-2.0)                 | 2.0                 |
      | abs(-9223372036854775807) | 9223372036854775807 |
      | sign(-17)                 | -1                  |
      | sign(0)                   | 0                   |
      | sign(0.0)                 | 0                   |
      | sign(0.1)                 | 1                   |
      | sign(-0.1)                | -1                  |

  Scenario Outline: abs() of the least integer overflows
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call                          |
      | abs(-9223372036854775807 - 1) |

  Scenario Outline: ceil(), floor() and round() give floats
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
      | call                       | result |
      | ceil(0.1)                  | 1.0    |
      | ceil(-1.9)                 | -1.0   |
      | ceil(2.0)                  | 2.0    |
      | ceil(2)                    | 2.0    |
      | floor(0.9)                 | 0.0    |
      | floor(-1.1)                | -2.0   |
      | floor(2)                   | 2.0    |
      | round(3.141592)            | 3.0    |
      | round(2.5)                 | 3.0    |
      | round(3.5)                 | 4.0    |
      | round(-1.5)                | -1.0   |
      | round(-1.6)                | -2.0   |
      | round(0.49999999999999994) | 0.0    |
      | round(2)                   | 2.0    |

  Scenario Outline: sqrt() of a square is exact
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
      | call       | result |
      | sqrt(256)  | 16.0   |
      | sqrt(0)    | 0.0    |
      | sqrt(2.25) | 1.5    |

  Scenario Outline: Logarithmic functions, in millionths
    Given any graph
    When executing query:
      """
      RETURN toInteger(round(<call> * 1000000)) AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call        | result  |
      | e()         | 2718282 |
      | exp(0)      | 1000000 |
      | exp(2)      | 7389056 |
      | exp(-1.5)   | 223130  |
      | log(1)      | 0       |
      | log(27)     | 3295837 |
      | log(e())    | 1000000 |
      | log(0.5)    | -693147 |
      | log10(1000) | 3000000 |
      | log10(27)   | 1431364 |
      | sqrt(2)     | 1414214 |

  Scenario Outline: Trigonometric functions, in millionths
    Given any graph
    When executing query:
      """
      RETURN toInteger(round(<call> * 1000000)) AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call            | result    |
      | pi()            | 3141593   |
      | sin(0)          | 0         |
      | sin(0.5)        | 479426    |
      | sin(-1)         | -841471   |
      | cos(0)          | 1000000   |
      | cos(0.5)        | 877583    |
      | cos(pi())       | -1000000  |
      | tan(0.5)        | 546302    |
      | cot(0.5)        | 1830488   |
      | asin(0.5)       | 523599    |
      | asin(-1)        | -1570796  |
      | acos(0.5)       | 1047198   |
      | acos(1)         | 0         |
      | atan(0.5)       | 463648    |
      | atan2(0.5, 0.6) | 694738    |
      | atan2(1, -1)    | 2356194   |
      | atan2(-1, -1)   | -2356194  |
      | atan2(1, 0)     | 1570796   |
      | degrees(pi())   | 180000000 |
      | degrees(-1)     | -57295780 |
      | radians(180)    | 3141593   |
      | radians(0)      | 0         |
      | haversin(0.5)   | 61209     |

  Scenario Outline: Null gives null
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
      | call           | result |
      | abs(null)      | null   |
      | sign(null)     | null   |
      | ceil(null)     | null   |
      | floor(null)    | null   |
      | round(null)    | null   |
      | sqrt(null)     | null   |
      | exp(null)      | null   |
      | log(null)      | null   |
      | log10(null)    | null   |
      | sin(null)      | null   |
      | cos(null)      | null   |
      | tan(null)      | null   |
      | cot(null)      | null   |
      | asin(null)     | null   |
      | acos(null)     | null   |
      | atan(null)     | null   |
      | degrees(null)  | null   |
      | radians(null)  | null   |
      | haversin(null) | null   |
      | atan2(null, 1) | null   |
      | atan2(1, null) | null   |

  # openCypher 9 says null, and Neo4j documents NaN or an infinity. Either is right.
  Scenario Outline: Outside its domain a function gives no finite number
    Given any graph
    When executing query:
      """
      RETURN coalesce(abs(<call>) < 1.0e308, false) AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call     | result |
      | sqrt(-1) | false  |
      | log(0)   | false  |
      | log(-1)  | false  |
      | log10(0) | false  |
      | asin(2)  | false  |
      | acos(-2) | false  |
      | cot(0)   | false  |

  Scenario Outline: rand() lies from 0 up to 1
    Given any graph
    When executing query:
      """
      UNWIND range(1, 100) AS i
      WITH rand() AS r
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call          | result |
      | min(r) >= 0.0 | true   |
      | max(r) < 1.0  | true   |

  Scenario Outline: A mathematical function refuses another type
    Given any graph
    When executing query:
      """
      UNWIND [1, true] AS x
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call        |
      | abs(x)      |
      | round(x)    |
      | sqrt(x)     |
      | atan2(1, x) |
