Feature: EXISTS, COUNT and COLLECT subqueries

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario Outline: [1] COUNT counts the rows of its body
    When executing query:
      """
      MATCH (x {n: 'b'})
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                         | value |
      | COUNT { (x)-->() }                                 | 2     |
      | COUNT { (x)-[r]-() WHERE r.km < 5 }                | 2     |
      | COUNT { (x)-->(), (x)-->() }                       | 2     |
      | COUNT { (x)-[:Unused]-() }                         | 0     |
      | COUNT { MATCH (x)-[r]-() RETURN DISTINCT type(r) } | 2     |
      | COUNT { MATCH (x)--(y) RETURN y SKIP 1 }           | 2     |
      | COUNT { MATCH (x)-[:Unused]-() RETURN count(*) }   | 1     |
      | COUNT { OPTIONAL MATCH (x)-[:Unused]-() }          | 1     |
      | COUNT { UNWIND [null, null] AS y }                 | 2     |
      | COUNT { RETURN 1 AS y UNION RETURN 1 AS y }        | 1     |
      | COUNT { RETURN 1 AS y UNION ALL RETURN 1 AS y }    | 2     |
      | COUNT { (x)-->(y) WHERE COUNT { (y)--() } > 2 }    | 1     |

  Scenario Outline: [2] COLLECT lists the one column of its body, in the order of its ORDER BY, nulls too
    When executing query:
      """
      MATCH (x {n: 'b'})
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                                     | value           |
      | COLLECT { MATCH (x)--(y) RETURN y.n ORDER BY y.n DESC }        | ['d', 'c', 'a'] |
      | COLLECT { MATCH (x)-[r]-(y) RETURN y.n ORDER BY r.km LIMIT 2 } | ['a', 'c']      |
      | COLLECT { MATCH (x)-->(y) RETURN y.missing }                   | [null, null]    |
      | COLLECT { MATCH (x)-[:Unused]-(y) RETURN y }                   | []              |
      | COLLECT { MATCH (x)-[r]-() RETURN sum(r.km) }                  | [11]            |
      | COLLECT { RETURN x.n AS n UNION RETURN 'b' AS n }              | ['b']           |
      | COLLECT { RETURN COLLECT { RETURN x.n } }                      | [['b']]         |

  Scenario Outline: [3] EXISTS tells whether its body has a row, and is never null
    When executing query:
      """
      MATCH (x {n: 'b'})
      OPTIONAL MATCH (missing:Unused)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                                                     | value |
      | EXISTS { (missing)-->() }                                                      | false |
      | EXISTS { RETURN null }                                                         | true  |
      | EXISTS { MATCH (x)-->(y) RETURN y LIMIT 0 }                                    | false |
      | EXISTS { MATCH (x)-[:Unused]-() RETURN count(*) }                              | true  |
      | EXISTS { MATCH (x:Hub) UNION MATCH (x)-[:BUS]->() }                            | true  |
      | EXISTS { MATCH (x)-->(y) WITH count(y) AS ways WHERE ways = 2 MATCH (x:Stop) } | true  |
      | EXISTS { MATCH (x)-->(y) WITH count(y) AS ways MATCH (x:Hub) }                 | false |

  Scenario: [4] A subquery is a separate match, so it may use its outer MATCH's relationships
    When executing query:
      """
      MATCH (x)-[:BUS]->(y)
      RETURN x.n AS x, COUNT { (x)-[:BUS]->(y) } AS again
      """
    Then the result should be, in any order:
      | x   | again |
      | 'a' | 1     |
      | 'b' | 1     |
    And no side effects

  Scenario: [5] A subquery may be a grouping key, an aggregate's argument or a sort key
    When executing query:
      """
      MATCH (x:Stop)
      WITH x ORDER BY COUNT { (x)--() } DESC, x.n LIMIT 4
      RETURN COUNT { (x)--() } AS degree, sum(COUNT { (x)-->() }) AS outgoing
      """
    Then the result should be, in any order:
      | degree | outgoing |
      | 3      | 3        |
      | 2      | 2        |
    And no side effects

  Scenario: [6] Beside an aggregate, a subquery may use a grouping key
    When executing query:
      """
      MATCH (x:Hub)--()
      RETURN x AS hub, count(*) - COUNT { (x)-->() } AS incoming
      """
    Then the result should be, in any order:
      | hub                  | incoming |
      | (:Stop:Hub {n: 'c'}) | 2        |
    And no side effects

  Scenario: [7] A subquery sees the variable of a comprehension
    When executing query:
      """
      RETURN [name IN ['a', 'c', 'e'] | COUNT { ({n: name})-->() }] AS ways
      """
    Then the result should be, in any order:
      | ways      |
      | [2, 1, 0] |
    And no side effects

  Scenario: [8] A subquery sees the writes of earlier clauses
    When executing query:
      """
      CREATE (:Stop)
      RETURN COUNT { (:Stop) } AS stops
      """
    Then the result should be, in any order:
      | stops |
      | 6     |
    And the side effects should be:
      | +nodes | 1 |

  Scenario Outline: [9] Scopes and contents are checked
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                                   | detail                         |
      | RETURN COUNT { MATCH (x) } AS n, x                      | UndefinedVariable              |
      | WITH 1 AS x RETURN EXISTS { WITH 2 AS x RETURN x } AS y | VariableAlreadyBound           |
      | RETURN COUNT { CREATE () } AS n                         | InvalidClauseComposition       |
      | RETURN EXISTS { CALL { CREATE () } RETURN 1 } AS n      | InvalidClauseComposition       |
      | RETURN COLLECT { MATCH (x) } AS n                       | InvalidClauseComposition       |
      | RETURN COLLECT { RETURN 1, 2 } AS n                     | InvalidClauseComposition       |
      | MATCH (x) RETURN count(*) + COUNT { (x)-->() } AS n     | AmbiguousAggregationExpression |
      | RETURN 1 AS x LIMIT COUNT { () }                        | NonConstantExpression          |
