Feature: What an aggregating projection may mention

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE ({a: 1, b: 2, c: 3}), ({a: 1, b: 3, c: 4}), ({a: 2, b: 3, c: 5})
      """

  Scenario: [1] Beside an aggregate may stand a grouping key that is a variable or its property
    When executing query:
      """
      MATCH (x)
      RETURN x.a AS a, (x.a + sum(x.b * x.c) - min(x.c)) * 2 AS value
      """
    Then the result should be, in any order:
      | a | value |
      | 1 | 32    |
      | 2 | 24    |
    And no side effects

  Scenario: [2] An alias does not hide the input from its sibling items
    When executing query:
      """
      MATCH (x)
      WITH x.a AS a, x.b AS b
      RETURN a AS b, a * 100 + sum(b) AS a
      """
    Then the result should be, in any order:
      | b | a   |
      | 1 | 105 |
      | 2 | 203 |
    And no side effects

  Scenario: [3] The star counts as grouping keys, and an item of the same name replaces one
    When executing query:
      """
      MATCH (x)
      WITH x.a AS a, x.b AS b
      WITH *, a * sum(b) AS b
      RETURN *
      """
    Then the result should be, in any order:
      | a | b |
      | 1 | 5 |
      | 2 | 6 |
    And no side effects

  Scenario Outline: [4] ORDER BY may repeat any item
    When executing query:
      """
      MATCH (x)
      RETURN x.b - x.a AS gap, sum(size([i IN range(1, x.c) | i])) AS total
      ORDER BY <key>
      """
    Then the result should be, in order:
      | gap | total |
      | 2   | 4     |
      | 1   | 8     |
    And no side effects

    Examples:
      | key                                        |
      | x.b - x.a DESC                             |
      | -(x.b - x.a)                               |
      | sum(size([i IN range(1, x.c) \| i]))       |
      | gap + sum(size([i IN range(1, x.c) \| i])) |

  Scenario Outline: [5] In ORDER BY an alias hides the input, except inside an aggregate
    When executing query:
      """
      MATCH (x)
      WITH x.a AS a, x.c AS c
      RETURN -a AS a, sum(c) AS c
      ORDER BY <key>
      """
    Then the result should be, in order:
      | a  | c |
      | -2 | 5 |
      | -1 | 7 |
    And no side effects

    Examples:
      | key    |
      | a      |
      | sum(c) |

  Scenario Outline: [6] What is not projected is gone
    When executing query:
      """
      MATCH (x)
      <clauses>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | clauses                                         | detail                         |
      | RETURN x.a, x.b + count(*)                      | AmbiguousAggregationExpression |
      | RETURN x.a AS a, [i IN collect(x.b) \| i + x.c] | AmbiguousAggregationExpression |
      | RETURN x.a AS a, a + count(*)                   | UndefinedVariable              |
      | RETURN x.a, count(*) ORDER BY x.b               | UndefinedVariable              |
      | RETURN x.a, sum(x.b) ORDER BY count(*)          | InvalidAggregation             |
      | WITH DISTINCT x.a AS a WHERE x.b > 1 RETURN a   | UndefinedVariable              |
