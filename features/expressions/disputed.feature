Feature: Values on which right engines differ
  Each has a few allowed answers, which docs/semantics.md lists with their sources.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE ({one: 1, yes: true, list: [false], empty: []})
      """

  Scenario Outline: [1] The deviation of no values is 0.0 or null
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression     |
      | stDev(n.none)  |
      | stDevP(n.none) |

  Scenario Outline: [2] A string plus a boolean or a temporal value is joined, or an error
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                              |
      | 'a' + n.yes                             |
      | n.yes + 'a'                             |
      | 'a' + head([date('2020-02-29'), n.one]) |

  Scenario Outline: [3] Maps with a null entry are incomparable, or compared entry by entry
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression               |
      | {ant: 5} < {bee: null}   |
      | {k: null} < {j: 1, k: 1} |

  Scenario Outline: [4] A value that is no list, after IN, is a list of one or an error
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression |
      | 1 IN n.one |
      | 2 IN n.one |

  Scenario Outline: [5] A list stands for whether it has items, or is an error
    When executing query:
      """
      MATCH (n)
      WHERE <predicate>
      RETURN count(*) AS kept
      """
    Then the outcome should be one that the language allows

    Examples:
      | predicate   |
      | n.list      |
      | n.empty     |
      | NOT n.empty |

  Scenario: [6] Integers that are stored in a list with floats may become floats
    When executing query:
      """
      CREATE (n {k: [1, 2.5]})
      RETURN n.k = [1, 2.5] AS same
      """
    Then the result should be, in any order:
      | same |
      | true |
    And the side effects should be:
      | +nodes      | 1 |
      | +properties | 1 |

  Scenario Outline: [7] A count that is null or past 32 bits may be an error
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                    |
      | left('hello', n.none)         |
      | right('hello', n.none)        |
      | substring('hello', n.none)    |
      | substring('hello', 1, n.none) |
      | left('hello', 2147483648)     |

  Scenario Outline: [8] Outside its domain a function gives null, or a float that is not finite
    When executing query:
      """
      WITH <call> AS x
      RETURN x IS NULL OR x <> x OR abs(x) > 1e308 AS value
      """
    Then the result should be, in any order:
      | value |
      | true  |
    And no side effects

    Examples:
      | call      |
      | sqrt(-1)  |
      | log(0)    |
      | log10(-1) |
      | asin(2)   |
      | cot(0)    |

  Scenario Outline: [9] Conversions of what does not fit, or is oddly written
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                        |
      | toInteger(1e30)                   |
      | toInteger(0.0 / 0.0)              |
      | toInteger('99999999999999999999') |
      | toFloat('NaN')                    |
      | toFloat('1e309')                  |
      | toInteger(' 1')                   |
      | toBoolean(' true ')               |
      | toFloat('1f')                     |
      | toInteger('0x10')                 |

  Scenario Outline: [10] Rounding a huge float, and the sign of NaN
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression      |
      | round(1e30)     |
      | sign(0.0 / 0.0) |

  Scenario Outline: [11] Some floats and times have several spellings
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                         |
      | toString(1e20)                     |
      | toString(1e-7)                     |
      | 'a' + 1e20                         |
      | toString(1.0 / 0.0)                |
      | toString(localtime('12:00'))       |
      | toString(localtime('12:00:01.12')) |

  Scenario Outline: [12] Empty strings, and spaces that are not ASCII
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression             |
      | split('', ',')         |
      | split('ab', '')        |
      | replace('ab', '', 'x') |
      | trim('\u2003a')        |

  Scenario Outline: [13] A null argument gives null, or is an error
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                    |
      | range(1, n.none)              |
      | date.truncate('year', n.none) |

  Scenario Outline: [14] A call that is near a disputed one has one answer
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                       | value               |
      | toBoolean(' tru ')               | null                |
      | toInteger('1234567890123456789') | 1234567890123456789 |
      | sqrt(0)                          | 0.0                 |
      | stDev(1)                         | 0.0                 |
      | split('a', ',')                  | ['a']               |

  Scenario Outline: [15] A value that is no list, as a source of items, is a list of one or an error
    When executing query:
      """
      MATCH (n)
      RETURN <expression> AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows

    Examples:
      | expression                             |
      | any(x IN n.one WHERE x = 1)            |
      | [x IN n.one WHERE x > 0]               |
      | reduce(sum = 1, x IN n.one \| sum + x) |

  Scenario: [16] Two readings of the real-time clock may differ
    When executing query:
      """
      RETURN datetime.realtime() = datetime.realtime() AS value, 1 + 1 AS two
      """
    Then the outcome should be one that the language allows
