Feature: The operators that Cypher 5 added

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {k: 1})-[:T]->(:B {k: 2})
      """

  Scenario Outline: [1] Every type holds null, unless it says NOT NULL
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
      | expression                     | value |
      | a.k IS :: INTEGER              | true  |
      | a.k IS :: FLOAT                | false |
      | a.k IS NOT :: STRING           | true  |
      | a.k IS TYPED INT               | true  |
      | a.k :: STRING \| INTEGER       | true  |
      | a.none IS :: INTEGER           | true  |
      | a.none IS :: INTEGER NOT NULL  | false |
      | a.none IS NOT :: INTEGER       | false |
      | [1, null] IS :: LIST<INTEGER>  | true  |
      | [1, null] IS :: LIST<INTEGER!> | false |
      | [] IS :: LIST<NOTHING>         | true  |
      | a IS :: NODE                   | true  |
      | a IS :: PROPERTY VALUE         | false |

  Scenario Outline: [2] Two bars join two strings or two lists
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression            | value    |
      | 'a' \|\| 'b' \|\| 'c' | 'abc'    |
      | [1] \|\| [[2]]        | [1, [2]] |
      | 'a' \|\| null         | null     |
      | 'a' \|\| 'b' = 'ab'   | true     |

  Scenario Outline: [3] Whether a string is in a normal form
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                 | value |
      | 'é' IS NORMALIZED          | true  |
      | 'é' IS NFD NORMALIZED      | false |
      | 'ﬁ' IS NOT NFKC NORMALIZED | true  |
      | 1 IS NORMALIZED            | null  |

  Scenario: [4] A simple CASE takes comparisons, and the first that holds counts
    When executing query:
      """
      UNWIND [null, 'ab', 0, 5, 50] AS x
      RETURN x, CASE x WHEN IS NULL THEN 'none' WHEN IS TYPED STRING THEN 'text'
                       WHEN < 1, > 10 THEN 'outside' ELSE 'inside' END AS place
      """
    Then the result should be, in any order:
      | x    | place     |
      | null | 'none'    |
      | 'ab' | 'text'    |
      | 0    | 'outside' |
      | 5    | 'inside'  |
      | 50   | 'outside' |
    And no side effects

  Scenario Outline: [5] These operands are refused before the query runs
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time

    Examples:
      | query                     |
      | RETURN 'a' \|\| 1 AS x    |
      | RETURN 1 IS :: WHOLE AS x |
