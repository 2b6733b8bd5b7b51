Feature: The functions that Cypher 5 added

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {k: 1})-[:T]->(:B {k: 2})
      """

  Scenario Outline: [1] isEmpty, isNaN and nullIf
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression         | value |
      | isEmpty([])        | true  |
      | isEmpty([null])    | false |
      | isEmpty('')        | true  |
      | isEmpty({k: null}) | false |
      | isEmpty(null)      | null  |
      | isNaN(0.0 / 0.0)   | true  |
      | isNaN(7)           | false |
      | isNaN(null)        | null  |
      | nullIf(4, 4.0)     | null  |
      | nullIf(4, 5)       | 4     |
      | nullIf(4, null)    | 4     |

  Scenario Outline: [2] A conversion that ends in OrNull or List gives null for what it cannot take
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                           | value                |
      | toIntegerOrNull('12')                | 12                   |
      | toIntegerOrNull([12])                | null                 |
      | toFloatOrNull(true)                  | null                 |
      | toBooleanOrNull(1.5)                 | null                 |
      | toBooleanOrNull(0)                   | false                |
      | toStringOrNull({k: 1})               | null                 |
      | toIntegerList(['7', 'x', 2.9, null]) | [7, null, 2, null]   |
      | toFloatList([1, '0.5', true])        | [1.0, 0.5, null]     |
      | toBooleanList(['true', 3, []])       | [true, true, null]   |
      | toStringList([1, false, [2]])        | ['1', 'false', null] |
      | toIntegerList(null)                  | null                 |

  Scenario Outline: [3] round takes a precision and a mode
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                  | value |
      | round(2.718, 2)             | 2.72  |
      | round(-2.25, 1)             | -2.3  |
      | round(-2.5, 0)              | -2.0  |
      | round(2.21, 1, 'UP')        | 2.3   |
      | round(-2.29, 1, 'DOWN')     | -2.2  |
      | round(-2.29, 1, 'CEILING')  | -2.2  |
      | round(-2.21, 1, 'FLOOR')    | -2.3  |
      | round(-2.5, 0, 'HALF_UP')   | -3.0  |
      | round(2.25, 1, 'HALF_DOWN') | 2.2   |
      | round(2.35, 1, 'HALF_EVEN') | 2.4   |
      | round(2.45, 1, 'HALF_EVEN') | 2.4   |

  Scenario Outline: [4] The functions of strings
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                     | value           |
      | char_length('añb')             | 3               |
      | character_length('')           | 0               |
      | lower('AbC') + upper('d')      | 'abcD'          |
      | btrim('-+a-b+-', '+-')         | 'a-b'           |
      | ltrim('-+a-', '+-')            | 'a-'            |
      | rtrim('-a+-', '+-')            | '-a'            |
      | trim(LEADING '0' FROM '0100')  | '100'           |
      | trim(TRAILING '0' FROM '0100') | '01'            |
      | trim('0' FROM '0100')          | '1'             |
      | split('a,b;c', [',', ';'])     | ['a', 'b', 'c'] |
      | size(normalize('é', NFD))      | 2               |
      | normalize('ﬁ', NFKC)           | 'fi'            |

  Scenario Outline: [5] valueType names the most precise type
    When executing query:
      """
      MATCH (a:A)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                    | value                                                |
      | valueType(1)                  | 'INTEGER NOT NULL'                                   |
      | valueType(null)               | 'NULL'                                               |
      | valueType(a)                  | 'NODE NOT NULL'                                      |
      | valueType([])                 | 'LIST<NOTHING> NOT NULL'                             |
      | valueType([1, null])          | 'LIST<INTEGER> NOT NULL'                             |
      | valueType([1, 'x'])           | 'LIST<STRING NOT NULL \| INTEGER NOT NULL> NOT NULL' |
      | valueType(date('2020-02-29')) | 'DATE NOT NULL'                                      |

  Scenario Outline: [6] With no value, a truncation takes the present
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                                      | value |
      | date.truncate('year') = date.truncate('year', date())           | true  |
      | datetime.truncate('day') = datetime.truncate('day', datetime()) | true  |
      | localtime.truncate('hour').minute                               | 0     |

  Scenario Outline: [7] elementId and randomUUID are strings, and an id belongs to one entity
    When executing query:
      """
      MATCH (a)-[r]->(b)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                             | value |
      | elementId(a) IS :: STRING NOT NULL     | true  |
      | elementId(a) = elementId(startNode(r)) | true  |
      | elementId(a) = elementId(b)            | false |
      | elementId(null)                        | null  |
      | randomUUID() IS :: STRING NOT NULL     | true  |
