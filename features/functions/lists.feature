Feature: List functions
  Expected values follow the openCypher 9 reference and Neo4j's documentation.

  Scenario Outline: head(), last() and tail() take a list apart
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
      | call            | result |
      | head([1, 2, 3]) | 1      |
      | head([[1], 2])  | [1]    |
      | head([null, 1]) | null   |
      | head([])        | null   |
      | head(null)      | null   |
      | last([1, 2, 3]) | 3      |
      | last([1, null]) | null   |
      | last([])        | null   |
      | last(null)      | null   |
      | tail([1, 2, 3]) | [2, 3] |
      | tail([1, null]) | [null] |
      | tail([1])       | []     |
      | tail([])        | []     |
      | tail(null)      | null   |

  Scenario Outline: size() and reverse() see only the outer list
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
      | call                    | result         |
      | size([])                | 0              |
      | size([null, null])      | 2              |
      | size([[1, 2], [3]])     | 2              |
      | size(null)              | null           |
      | reverse([1, null, 'a']) | ['a', null, 1] |
      | reverse([[1, 2], 3])    | [3, [1, 2]]    |
      | reverse([])             | []             |
      | reverse(null)           | null           |

  Scenario Outline: range() includes its end if a step lands on it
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
      | call                                            | result                                     |
      | range(2, 18, 4)                                 | [2, 6, 10, 14, 18]                         |
      | range(2, 17, 4)                                 | [2, 6, 10, 14]                             |
      | range(3, 1, -1)                                 | [3, 2, 1]                                  |
      | range(3, 1)                                     | []                                         |
      | range(1, 2, 9223372036854775807)                | [1]                                        |
      | range(9223372036854775806, 9223372036854775807) | [9223372036854775806, 9223372036854775807] |

  Scenario Outline: A list function refuses another type
    Given any graph
    When executing query:
      """
      UNWIND [[1], 1] AS x
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call    |
      | head(x) |
      | last(x) |
      | tail(x) |
