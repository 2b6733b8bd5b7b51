Feature: Dates and times
  Expected values follow the date-time proposal and Neo4j's documentation. The default zone is UTC.

  Scenario Outline: Text is read in each form of ISO 8601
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
      | call                                         | result                                   |
      | date('2015-Q2-60')                           | '2015-05-30'                             |
      | date('2015Q260')                             | '2015-05-30'                             |
      | date('2015-Q2')                              | '2015-04-01'                             |
      | date('+2015-W13-4')                          | '2015-03-26'                             |
      | date('2020-366')                             | '2020-12-31'                             |
      | date('2020-W53-7')                           | '2021-01-03'                             |
      | date('2000-02-29')                           | '2000-02-29'                             |
      | date('-0001-12-31')                          | '-0001-12-31'                            |
      | date('+10000-01-01')                         | '+10000-01-01'                           |
      | localtime('T12:50:35,556')                   | '12:50:35.556'                           |
      | time('125035.556+0100')                      | '12:50:35.556+01:00'                     |
      | time('12:50')                                | '12:50Z'                                 |
      | localdatetime('2015185T19:32:24')            | '2015-07-04T19:32:24'                    |
      | datetime('2015-06-24T12:50[America/Regina]') | '2015-06-24T12:50-06:00[America/Regina]' |

  Scenario Outline: What names no date or time is an error
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call                                                                          |
      | date('1900-02-29')                                                            |
      | date('2015-13-01')                                                            |
      | date('2015-366')                                                              |
      | date('yesterday')                                                             |
      | localtime('12:60')                                                            |
      | time('12:00+19:00')                                                           |
      | datetime('2015-06-24T12:00[Europe/Atlantis]')                                 |
      | datetime('2015-06-24T12:00+05:00[Europe/Stockholm]')                          |
      | date({year: 2015, month: 4, day: 31})                                         |
      | date({year: 2015, day: 1})                                                    |
      | date({month: 1, day: 1})                                                      |
      | date({year: 2015, month: 1, week: 1})                                         |
      | localtime({hour: 25})                                                         |
      | localtime({hour: 1, second: 1})                                               |
      | localtime({hour: 1, minute: 1, second: 1, millisecond: 1, microsecond: 1000}) |
      | date(localtime('12:00'))                                                      |
      | date.truncate('fortnight', date('2015-06-24'))                                |
      | localtime.truncate('year', localtime('12:00'))                                |

  Scenario Outline: A value is made from the epoch or from another value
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
      | call                                                            | result                           |
      | datetime({epochSeconds: 1, nanosecond: 5})                      | '1970-01-01T00:00:01.000000005Z' |
      | datetime({epochMillis: 424797300000})                           | '1983-06-18T15:15Z'              |
      | datetime({epochMillis: 0, timezone: '-05:00'})                  | '1969-12-31T19:00-05:00'         |
      | datetime.fromepoch(-1, 1)                                       | '1969-12-31T23:59:59.000000001Z' |
      | datetime.fromepochmillis(-1)                                    | '1969-12-31T23:59:59.999Z'       |
      | time({time: time('09:30:14+0100'), timezone: '-0500'})          | '03:30:14-05:00'                 |
      | time({time: time('01:00+01:00'), timezone: '-05:00'})           | '19:00-05:00'                    |
      | time({time: localtime('09:30:14'), timezone: '-0500'})          | '09:30:14-05:00'                 |
      | date(datetime('2020-01-01T00:30+05:00'))                        | '2020-01-01'                     |
      | localdatetime({date: date('2020-02-29'), time: time('10:00Z')}) | '2020-02-29T10:00'               |

  Scenario Outline: Truncation goes back to the start of a unit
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
      | call                                                                       | result                                     |
      | date.truncate('millennium', date('2017-09-26'))                            | '2000-01-01'                               |
      | date.truncate('decade', date('1986-04-26'))                                | '1980-01-01'                               |
      | date.truncate('weekYear', date('2015-08-21'))                              | '2014-12-29'                               |
      | date.truncate('week', date('2014-12-30'), {dayOfWeek: 4})                  | '2015-01-01'                               |
      | localdatetime.truncate('month', date('2011-11-21'))                        | '2011-11-01T00:00'                         |
      | datetime.truncate('month', datetime('2016-03-30T07:39[Europe/Stockholm]')) | '2016-03-01T00:00+01:00[Europe/Stockholm]' |
      | time.truncate('hour', datetime('1978-05-23T16:32:00-06'))                  | '16:00-06:00'                              |
      | localtime.truncate('microsecond', localtime('11:35:52.317932116'))         | '11:35:52.317932'                          |

  Scenario Outline: Components are read as properties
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
      | call                                               | result   |
      | date('2021-01-03').weekYear                        | 2020     |
      | date('2021-01-03').week                            | 53       |
      | date('2021-01-03').dayOfWeek                       | 7        |
      | date('2020-03-31').dayOfQuarter                    | 91       |
      | date('2020-03-01').ordinalDay                      | 61       |
      | time('12:00-03:30').offsetMinutes                  | -210     |
      | time('12:00Z').timezone                            | 'Z'      |
      | datetime('1969-12-31T23:59:59Z').epochMillis       | -1000    |
      | datetime('2020-07-01T00:00[Europe/London]').offset | '+01:00' |

  Scenario Outline: Adding a duration clamps the day and wraps the time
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
      | call                                                      | result         |
      | date('2011-01-31') + duration('P1M')                      | '2011-02-28'   |
      | (date('2011-01-31') + duration('P1M')) + duration('P12M') | '2012-02-28'   |
      | date('2011-01-31') + (duration('P1M') + duration('P12M')) | '2012-02-29'   |
      | date('2020-03-31') - duration('P1M')                      | '2020-02-29'   |
      | date('2020-01-01') + duration('PT23H')                    | '2020-01-01'   |
      | duration('P1D') + date('1999-12-31')                      | '2000-01-01'   |
      | time('13:42:19') + duration({days: 1, hours: 12})         | '01:42:19Z'    |
      | localtime('00:00') - duration('PT0.001S')                 | '23:59:59.999' |

  Scenario Outline: A day is not 24 hours when the clocks change
    Given any graph
    When executing query:
      """
      RETURN datetime(<start> + '[Europe/Stockholm]') + duration(<amount>) AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | start                    | amount  | result                                     |
      | '2017-03-25T12:00'       | 'P1D'   | '2017-03-26T12:00+02:00[Europe/Stockholm]' |
      | '2017-03-25T12:00'       | 'PT24H' | '2017-03-26T13:00+02:00[Europe/Stockholm]' |
      | '2017-03-25T02:30'       | 'P1D'   | '2017-03-26T03:30+02:00[Europe/Stockholm]' |
      | '2017-10-29T02:30+02:00' | 'PT1H'  | '2017-10-29T02:30+01:00[Europe/Stockholm]' |
      | '2017-10-29T02:30+01:00' | 'PT1M'  | '2017-10-29T02:31+01:00[Europe/Stockholm]' |

  Scenario Outline: Values compare by instant, then from west to east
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
      | call                                                               | result |
      | datetime('2020-01-01T12:00+01:00') < datetime('2020-01-01T11:30Z') | true   |
      | datetime('2020-01-01T12:00+01:00') = datetime('2020-01-01T11:00Z') | false  |
      | datetime('2020-01-01T12:00+01:00') > datetime('2020-01-01T11:00Z') | true   |
      | date('2020-01-01') < localdatetime('2021-01-01T00:00')             | null   |

  Scenario Outline: The clock stands still during a query
    Given any graph
    When executing query:
      """
      RETURN <call> = <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                           | result |
      | timestamp()                    | true   |
      | date()                         | true   |
      | date.statement()               | true   |
      | date.transaction()             | true   |
      | localtime()                    | true   |
      | localtime.statement()          | true   |
      | localtime.transaction()        | true   |
      | time()                         | true   |
      | time.statement()               | true   |
      | time.transaction()             | true   |
      | localdatetime()                | true   |
      | localdatetime.statement()      | true   |
      | localdatetime.transaction()    | true   |
      | datetime()                     | true   |
      | datetime.statement()           | true   |
      | datetime.transaction()         | true   |
      | date({timezone: 'Asia/Tokyo'}) | true   |

  Scenario Outline: The clock can be read in a zone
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
      | call                                             | result |
      | date.realtime('Asia/Tokyo') IS NOT NULL          | true   |
      | localtime.realtime('Asia/Tokyo') IS NOT NULL     | true   |
      | time.realtime('Asia/Tokyo') IS NOT NULL          | true   |
      | localdatetime.realtime('Asia/Tokyo') IS NOT NULL | true   |
      | datetime.realtime('Asia/Tokyo') IS NOT NULL      | true   |
      | datetime.statement('+09:00').offsetMinutes = 540 | true   |
      | timestamp() = toInteger(timestamp())             | true   |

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
      | call                                       | result |
      | date('2020-01-01') + null                  | null   |
      | date(null).year                            | null   |
      | duration.between(date('2020-01-01'), null) | null   |
