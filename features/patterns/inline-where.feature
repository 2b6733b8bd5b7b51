Feature: WHERE inside a pattern

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario: [1] A node's or a relationship's predicate filters the matches
    When executing query:
      """
      MATCH (x:Stop WHERE x.n < 'c')-[r WHERE r.km > 1]->(y WHERE NOT y:Hub)
      RETURN x.n AS x, y.n AS y
      """
    Then the result should be, in any order:
      | x   | y   |
      | 'b' | 'd' |
    And no side effects

  Scenario: [2] A predicate may use a variable that is written after it
    When executing query:
      """
      MATCH (x)-[r WHERE r.km > s.km]->(y)-[s]->(z)
      RETURN x.n AS x, y.n AS y, z.n AS z
      """
    Then the result should be, in any order:
      | x   | y   | z   |
      | 'a' | 'c' | 'd' |
    And no side effects

  Scenario: [3] A predicate may use a variable of another part, or of an earlier clause
    When executing query:
      """
      WITH 'e' AS last
      MATCH (x WHERE x.n > hub.n AND x.n <> last), (hub:Hub)
      RETURN x.n AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'd' |
    And no side effects

  Scenario: [4] A predicate that is null drops the match
    When executing query:
      """
      MATCH (x WHERE x.missing <> 1)
      RETURN x
      """
    Then the result should be, in any order:
      | x |
    And no side effects

  Scenario: [5] In OPTIONAL MATCH a failed predicate gives nulls
    When executing query:
      """
      MATCH (x WHERE x.n IN ['a', 'c'])
      OPTIONAL MATCH (x WHERE NOT x:Hub)-[r:RAIL]->(y)
      RETURN x.n AS x, y.n AS y
      """
    Then the result should be, in any order:
      | x   | y    |
      | 'a' | 'b'  |
      | 'c' | null |
    And no side effects

  Scenario Outline: [6] Patterns in expressions take predicates too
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
      | expression                           | value |
      | [(x)-[r WHERE r.km > 5]->(y) \| y.n] | ['d'] |
      | EXISTS { (x)-->(y WHERE y.n = 'a') } | false |
      | COUNT { (x)--(y WHERE y.n <> 'c') }  | 2     |

  Scenario: [7] A predicate may hold a subquery
    When executing query:
      """
      MATCH (x WHERE NOT EXISTS { (x)--() })
      RETURN x.n AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'e' |
    And no side effects

  Scenario Outline: [8] Where a predicate cannot stand
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                      | detail                     |
      | MATCH ()-[r* WHERE r.km > 1]->() RETURN r  | InvalidRelationshipPattern |
      | CREATE (x WHERE x.n = 1)                   | UnexpectedSyntax           |
      | MERGE ()-[r:T WHERE r.n = 1]->()           | UnexpectedSyntax           |
      | MATCH (x WHERE count(*) > 1) RETURN x      | InvalidAggregation         |
      | MATCH (x WHERE y.n = 1) MATCH (y) RETURN x | UndefinedVariable          |
