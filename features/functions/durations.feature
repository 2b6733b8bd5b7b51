Feature: Durations
  Expected values follow the date-time proposal and Neo4j's documentation.

  Scenario Outline: Months, days and seconds stay apart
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
      | call                                  | result      |
      | duration({days: 62, seconds: 180000}) | 'P62DT50H'  |
      | duration({quarters: 5, weeks: 1})     | 'P1Y3M7D'   |
      | duration({years: 0.5})                | 'P6M'       |
      | duration({days: -1.5})                | 'P-1DT-12H' |
      | duration({seconds: 0})                | 'PT0S'      |
      | duration('P1W2D')                     | 'P9D'       |
      | duration('PT-0.5S')                   | 'PT-0.5S'   |
      | duration('P1D') = duration('PT24H')   | false       |
      | duration('PT60M') = duration('PT1H')  | true        |
      | duration('P1D') < duration('P2D')     | null        |

  Scenario Outline: Arithmetic goes by component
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
      | call                                                             | result          |
      | duration({days: 2, hours: 7}) + duration({months: 1, hours: 18}) | 'P1M2DT25H'     |
      | duration('P1M') - duration('P1D')                                | 'P1M-1D'        |
      | duration({hours: 5, minutes: 21}) * 14                           | 'PT74H54M'      |
      | 2 * duration('P1DT0.5S')                                         | 'P2DT1S'        |
      | duration('P1D') * -1.5                                           | 'P-1DT-12H'     |
      | duration('P1D') * 0                                              | 'PT0S'          |
      | duration({hours: 3, minutes: 16}) / 2                            | 'PT1H38M'       |
      | duration('P1M') / 2                                              | 'P15DT5H14M33S' |

  Scenario Outline: The duration between two values is counted in whole units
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
      | call                                                                | result       |
      | duration.between(date('2020-01-31'), date('2020-02-29'))            | 'P29D'       |
      | duration.between(date('2020-03-15'), date('2019-01-10'))            | 'P-1Y-2M-5D' |
      | duration.inMonths(date('2020-01-15'), date('2020-03-14'))           | 'P1M'        |
      | duration.inDays(date('2014-10-11'), date('2015-08-06')).weeks       | 42           |
      | duration.inDays(localdatetime('2020-01-01T12'), date('2020-01-03')) | 'P1D'        |
      | duration.inSeconds(time('12:00+01:00'), time('12:00Z'))             | 'PT1H'       |

  Scenario Outline: A component is a total, or what the next unit leaves
    Given any graph
    When executing query:
      """
      RETURN duration('P1Y4M111DT1H1M1.111111111S').<component> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | component            | result  |
      | years                | 1       |
      | quarters             | 5       |
      | quartersOfYear       | 1       |
      | monthsOfYear         | 4       |
      | weeks                | 15      |
      | daysOfWeek           | 6       |
      | minutes              | 61      |
      | secondsOfMinute      | 1       |
      | milliseconds         | 3661111 |
      | microsecondsOfSecond | 111111  |

  Scenario Outline: What names no duration is an error
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call                                                    |
      | duration('1D')                                          |
      | duration('P1H')                                         |
      | duration({days: 'one'})                                 |
      | duration({days: 9223372036854775807}) + duration('P1D') |
