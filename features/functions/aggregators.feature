Feature: Aggregating functions
  Expected values follow the openCypher 9 reference and Neo4j's documentation.

  Scenario Outline: count() and collect() skip nulls
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                | values          | result   |
      | count(x)            | [1, null, 1]    | 2        |
      | count(*)            | [1, null, 1]    | 3        |
      | count(DISTINCT x)   | [1, null, 1, 2] | 2        |
      | count(x)            | []              | 0        |
      | count(*)            | []              | 0        |
      | collect(x)          | [1, null, 1]    | [1, 1]   |
      | collect(DISTINCT x) | [1, null, 1]    | [1]      |
      | collect(x)          | [[null], null]  | [[null]] |
      | collect(x)          | [null]          | []       |
      | collect(x)          | []              | []       |

  Scenario Outline: sum() is an integer if all are, and avg() is a float
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call            | values                                    | result           |
      | sum(x)          | [13, 33, null, 44]                        | 90               |
      | sum(x)          | [1, 0.5]                                  | 1.5              |
      | sum(x)          | [9007199254740992, 1]                     | 9007199254740993 |
      | sum(DISTINCT x) | [2, 2, 3]                                 | 5                |
      | sum(x)          | [null]                                    | 0                |
      | sum(x)          | []                                        | 0                |
      | sum(x)          | [duration('P2DT3H'), duration('PT1H45S')] | 'P2DT4H45S'      |
      | avg(x)          | [13, 33, null, 44]                        | 30.0             |
      | avg(x)          | [1, 2]                                    | 1.5              |
      | avg(DISTINCT x) | [1, 1, 1, 2]                              | 1.5              |
      | avg(x)          | [null]                                    | null             |
      | avg(x)          | []                                        | null             |
      | avg(x)          | [duration('P2DT3H'), duration('PT1H45S')] | 'P1DT2H22.5S'    |

  Scenario Outline: min() and max() follow the order of ORDER BY
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call   | values                                   | result       |
      | min(x) | [2, null, 1.5]                           | 1.5          |
      | max(x) | [2, null, 1.5]                           | 2            |
      | min(x) | ['b', 'B', 'ab']                         | 'B'          |
      | max(x) | [false, true]                            | true         |
      | min(x) | [1, 'a', [9]]                            | [9]          |
      | max(x) | [1, 'a', [9]]                            | 1            |
      | max(x) | [[1, 2], [1], [0, 9]]                    | [1, 2]       |
      | min(x) | [date('2020-01-01'), date('1999-12-31')] | '1999-12-31' |
      | min(x) | [null]                                   | null         |
      | max(x) | []                                       | null         |

  Scenario Outline: percentileDisc() picks a value, and percentileCont() interpolates
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN <call> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call                    | values             | result |
      | percentileDisc(x, 0.5)  | [44, 13, null, 33] | 33     |
      | percentileDisc(x, 0.0)  | [44, 13, 33]       | 13     |
      | percentileDisc(x, 1.0)  | [44, 13, 33]       | 44     |
      | percentileDisc(x, 0.5)  | [1, 2, 3, 4]       | 2      |
      | percentileDisc(x, 0.6)  | [1, 2, 3, 4]       | 3      |
      | percentileDisc(x, 0.5)  | [null]             | null   |
      | percentileCont(x, 0.5)  | [4, 1, null, 3, 2] | 2.5    |
      | percentileCont(x, 0.25) | [10, 20]           | 12.5   |
      | percentileCont(x, 0.0)  | [2.0, 1.0]         | 1.0    |
      | percentileCont(x, 1.0)  | [2.0, 1.0]         | 2.0    |
      | percentileCont(x, 0.3)  | [7.0]              | 7.0    |
      | percentileCont(x, 0.5)  | []                 | null   |

  Scenario Outline: Standard deviations, in millionths
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN toInteger(round(<call> * 1000000)) AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | call              | values                               | result   |
      | stDev(x)          | [13, 33, null, 44]                   | 15716234 |
      | stDevP(x)         | [13, 33, null, 44]                   | 12832251 |
      | stDevP(x)         | [2, 4, 4, 4, 5, 5, 7, 9]             | 2000000  |
      | stDev(DISTINCT x) | [1, 1, 2, 3]                         | 1000000  |
      | stDev(x)          | [1000000001, 1000000002, 1000000003] | 1000000  |
      | stDev(x)          | [5]                                  | 0        |
      | stDevP(x)         | [5]                                  | 0        |

  Scenario Outline: An aggregator refuses what it cannot add up
    Given any graph
    When executing query:
      """
      UNWIND <values> AS x
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call     | values                   |
      | sum(x)   | [1, 'a']                 |
      | avg(x)   | [1, true]                |
      | stDev(x) | [1, 'a']                 |
      | sum(x)   | [1, duration('P1D')]     |
