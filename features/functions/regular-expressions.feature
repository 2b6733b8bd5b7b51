Feature: Regular expressions
  The syntax of a pattern is Java's, as Neo4j documents.

  Scenario Outline: A pattern must match the whole text
    Given any graph
    When executing query:
      """
      RETURN <text> =~ <pattern> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | text      | pattern      | result |
      | 'Timothy' | 'Tim.*'      | true   |
      | 'Timothy' | 'Tim'        | false  |
      | 'Timothy' | 'othy'       | false  |
      | ''        | ''           | true   |
      | ''        | 'a*'         | true   |
      | 'ab'      | 'a\|ab'      | true   |
      | 'ab'      | '^ab$'       | true   |
      | 'aaa'     | 'a{2}'       | false  |
      | 'aaa'     | 'a{2,3}'     | true   |
      | 'abab'    | '(ab)+'      | true   |
      | 'b'       | '[^a]'       | true   |
      | 'a.b'     | 'a[.]b'      | true   |
      | 'axb'     | 'a[.]b'      | false  |
      | 'a1'      | '\\\\w\\\\d' | true   |
      | 'ABC'     | 'abc'        | false  |
      | 'ABC'     | '(?i)abc'    | true   |
      | 'é'       | '.'          | true   |
      | null      | '.*'         | null   |
      | 'a'       | null         | null   |

  Scenario Outline: A malformed pattern is an error
    Given any graph
    When executing query:
      """
      RETURN 'a' =~ <pattern> AS result
      """
    Then an error should be raised

    Examples:
      | pattern |
      | '(a'    |
      | '[a'    |
      | '*'     |
