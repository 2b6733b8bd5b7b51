Feature: String functions
  Expected values follow the openCypher 9 reference and Neo4j's documentation.

  Scenario Outline: left() and right() take characters from one end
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
      | call               | result  |
      | left('hello', 3)   | 'hel'   |
      | left('hello', 0)   | ''      |
      | left('hello', 99)  | 'hello' |
      | left('', 1)        | ''      |
      | left('äöü', 2)     | 'äö'    |
      | left(null, 1)      | null    |
      | left(null, null)   | null    |
      | right('hello', 3)  | 'llo'   |
      | right('hello', 0)  | ''      |
      | right('hello', 99) | 'hello' |
      | right('äöü', 2)    | 'öü'    |
      | right(null, 1)     | null    |
      | right(null, null)  | null    |

  Scenario Outline: substring() counts from zero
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
      | call                      | result  |
      | substring('hello', 1, 3)  | 'ell'   |
      | substring('hello', 2)     | 'llo'   |
      | substring('hello', 0)     | 'hello' |
      | substring('hello', 2, 0)  | ''      |
      | substring('hello', 2, 99) | 'llo'   |
      | substring('hello', 5)     | ''      |
      | substring('hello', 99, 1) | ''      |
      | substring('日本語', 1, 1)    | '本'     |
      | substring(null, 1, 1)     | null    |

  Scenario Outline: A position or length cannot be negative
    Given any graph
    When executing query:
      """
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call                        |
      | left('hello', -1)           |
      | right('hello', -1)          |
      | substring('hello', -1)      |
      | substring('hello', 1, -1)   |

  Scenario Outline: Trimming removes white space at the ends only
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
      | call             | result  |
      | trim('  a b  ')  | 'a b'   |
      | lTrim('  a b  ') | 'a b  ' |
      | rTrim('  a b  ') | '  a b' |
      | trim('\t a \t')  | 'a'     |
      | trim('   ')      | ''      |
      | trim('')         | ''      |
      | trim(null)       | null    |
      | lTrim(null)      | null    |
      | rTrim(null)      | null    |

  Scenario Outline: replace() replaces plain text, from the left, once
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
      | call                       | result  |
      | replace('hello', 'l', 'w') | 'hewwo' |
      | replace('hello', 'l', '')  | 'heo'   |
      | replace('hello', 'L', 'w') | 'hello' |
      | replace('aaa', 'aa', 'b')  | 'ba'    |
      | replace('ab', 'a', 'aa')   | 'aab'   |
      | replace('a.b', '.', '$0')  | 'a$0b'  |
      | replace('', 'a', 'b')      | ''      |
      | replace(null, 'a', 'b')    | null    |
      | replace('a', null, 'b')    | null    |
      | replace('a', 'a', null)    | null    |

  Scenario Outline: split() cuts at plain text and keeps empty pieces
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
      | call                  | result         |
      | split('one,two', ',') | ['one', 'two'] |
      | split('one', ',')     | ['one']        |
      | split('a,,b', ',')    | ['a', '', 'b'] |
      | split(',a,', ',')     | ['', 'a', '']  |
      | split('a.b', '.')     | ['a', 'b']     |
      | split('a::b:c', '::') | ['a', 'b:c']   |
      | split(null, ',')      | null           |
      | split('a', null)      | null           |

  Scenario Outline: toLower() and toUpper() change case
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
      | call               | result    |
      | toLower('HeLLo 1') | 'hello 1' |
      | toUpper('HeLLo 1') | 'HELLO 1' |
      | toLower('ÄÖ')      | 'äö'      |
      | toUpper('äö')      | 'ÄÖ'      |
      | toUpper('')        | ''        |
      | toLower(null)      | null      |
      | toUpper(null)      | null      |
      | TOUPPER('a')       | 'A'       |

  Scenario Outline: size() and reverse() go by characters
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
      | size('hello')  | 5      |
      | size('')       | 0      |
      | size('日本語')    | 3      |
      | size('a😀')     | 2      |
      | reverse('abc') | 'cba'  |
      | reverse('')    | ''     |
      | reverse('añb') | 'bña'  |

  Scenario Outline: A string function refuses another type
    Given any graph
    When executing query:
      """
      UNWIND ['a', 1] AS x
      RETURN <call> AS result
      """
    Then an error should be raised

    Examples:
      | call                 |
      | toUpper(x)           |
      | trim(x)              |
      | left(x, 1)           |
      | split('a', x)        |
      | replace('a', x, 'b') |
      | size(x)              |
      | reverse(x)           |
