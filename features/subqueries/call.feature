Feature: CALL subqueries

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario Outline: [1] The body runs once for each row, and its rows extend that row
    When executing query:
      """
      MATCH (x:Stop)
      <call>
      RETURN x.n AS x, next
      """
    Then the result should be, in any order:
      | x   | next |
      | 'a' | 'c'  |
      | 'b' | 'd'  |
    And no side effects

    Examples:
      | call                                                     |
      | CALL (x) { MATCH (x)-[:BUS]->(y) RETURN y.n AS next }    |
      | CALL (*) { MATCH (x)-[:BUS]->(y) RETURN y.n AS next }    |
      | CALL { WITH x MATCH (x)-[:BUS]->(y) RETURN y.n AS next } |
      | CALL { WITH * MATCH (x)-[:BUS]->(y) RETURN y.n AS next } |

  Scenario Outline: [2] A variable that is not imported is another variable
    When executing query:
      """
      MATCH (x:Hub)
      <call> { MATCH (x) RETURN count(x) AS stops }
      RETURN x.n AS x, stops
      """
    Then the result should be, in any order:
      | x   | stops |
      | 'c' | 5     |
    And no side effects

    Examples:
      | call    |
      | CALL    |
      | CALL () |

  Scenario: [3] Aggregation and paging are for each row
    When executing query:
      """
      MATCH (x WHERE x.n IN ['a', 'b', 'e'])
      CALL (x) { MATCH (x)-[r]->() RETURN count(r) AS ways }
      CALL (x) { OPTIONAL MATCH (x)-[r]->() RETURN r.km AS longest ORDER BY longest DESC LIMIT 1 }
      RETURN x.n AS x, ways, longest
      """
    Then the result should be, in any order:
      | x   | ways | longest |
      | 'a' | 2    | 9       |
      | 'b' | 2    | 8       |
      | 'e' | 0    | null    |
    And no side effects

  Scenario: [4] Equal rows each have their own run
    When executing query:
      """
      UNWIND [1, 1] AS x
      CALL (x) { UNWIND [x, x] AS y RETURN DISTINCT y }
      RETURN x, y
      """
    Then the result should be, in any order:
      | x | y |
      | 1 | 1 |
      | 1 | 1 |
    And no side effects

  Scenario: [5] With no row the body does not run
    When executing query:
      """
      MATCH (x:Unused)
      CALL () { CREATE (y) RETURN count(y) AS made }
      RETURN made
      """
    Then the result should be, in any order:
      | made |
    And no side effects

  Scenario: [6] A union can be processed further, and its branches may order their columns differently
    When executing query:
      """
      CALL () {
        RETURN 1 AS x, 10 AS y
        UNION
        RETURN 20 AS y, 2 AS x
        UNION
        RETURN 1 AS x, 10 AS y
      }
      RETURN sum(x) AS x, sum(y) AS y
      """
    Then the result should be, in any order:
      | x | y  |
      | 3 | 30 |
    And no side effects

  Scenario: [7] Each branch has its own importing WITH
    When executing query:
      """
      WITH 1 AS x, 2 AS y
      CALL { WITH x RETURN x AS z UNION ALL WITH y RETURN y AS z UNION ALL RETURN 3 AS z }
      RETURN z
      """
    Then the result should be, in any order:
      | z |
      | 1 |
      | 2 |
      | 3 |
    And no side effects

  Scenario: [8] What is imported in parentheses outlives a WITH
    When executing query:
      """
      WITH 10 AS x
      CALL (x) { MATCH (s:Stop) WITH count(s) AS stops RETURN stops + x AS total }
      RETURN total
      """
    Then the result should be, in any order:
      | total |
      | 15    |
    And no side effects

  Scenario: [9] Subqueries nest
    When executing query:
      """
      UNWIND [1, 2] AS x
      CALL (x) { UNWIND [10, 20] AS y CALL (x, y) { RETURN x * y AS z } RETURN sum(z) AS total }
      RETURN x, total
      """
    Then the result should be, in any order:
      | x | total |
      | 1 | 30    |
      | 2 | 60    |
    And no side effects

  Scenario: [10] A body with no RETURN leaves the table as it is
    When executing query:
      """
      UNWIND [0, 1, 3] AS copies
      CALL (copies) { UNWIND range(1, copies) AS copy CREATE (:Copy) }
      RETURN copies
      """
    Then the result should be, in any order:
      | copies |
      | 0      |
      | 1      |
      | 3      |
    And the side effects should be:
      | +nodes  | 4 |
      | +labels | 1 |

  Scenario: [11] Each run sees the writes of the runs before it, and the next clause sees them all
    Given having executed:
      """
      CREATE (:Counter {value: 0})
      """
    When executing query:
      """
      UNWIND [1, 1, 1] AS step
      CALL (step) { MATCH (c:Counter) SET c.value = c.value + step RETURN c.value AS seen }
      MATCH (c:Counter)
      RETURN seen, c.value AS final
      """
    Then the result should be, in any order:
      | seen | final |
      | 1    | 3     |
      | 2    | 3     |
      | 3    | 3     |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario Outline: [12] Scopes are checked
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                                          | detail                   |
      | WITH 1 AS x CALL { RETURN x AS y } RETURN y                    | UndefinedVariable        |
      | WITH 1 AS x, 2 AS y CALL (y) { RETURN x AS z } RETURN z        | UndefinedVariable        |
      | CALL (x) { RETURN 1 AS y } RETURN y                            | UndefinedVariable        |
      | CALL { MATCH (x) RETURN 1 AS y } RETURN x                      | UndefinedVariable        |
      | WITH 1 AS x CALL { WITH x WITH 2 AS y RETURN x AS z } RETURN z | UndefinedVariable        |
      | WITH 1 AS x CALL { RETURN 2 AS x } RETURN x                    | VariableAlreadyBound     |
      | WITH 1 AS x CALL (x) { WITH 2 AS x RETURN x AS y } RETURN y    | VariableAlreadyBound     |
      | WITH 1 AS x CALL { WITH x + 1 AS y RETURN y } RETURN y         | InvalidClauseComposition |
      | WITH 1 AS x CALL { WITH x WHERE x > 0 RETURN 1 AS y } RETURN y | InvalidClauseComposition |
      | CALL { RETURN 1 + 1 } RETURN 1                                 | NoExpressionAlias        |
      | CALL { RETURN 1 AS x }                                         | InvalidClauseComposition |
      | CALL { MATCH (x) } RETURN 1                                    | InvalidClauseComposition |
