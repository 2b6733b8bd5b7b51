Feature: A query that fails leaves the graph as it was

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {n: 1})-[:T {n: 2}]->(:B {n: 0}), (a)-[:T {n: 3}]->(a)
      """

  Scenario Outline: [1] Every kind of write is undone
    When executing query:
      """
      MATCH (a:A)-[r]->(b:B)
      WITH a, r, b, b.n AS zero
      <update>
      WITH zero
      RETURN 1 / zero AS never
      """
    Then an ArithmeticError should be raised at runtime: DivisionByZero
    When executing control query:
      """
      MATCH (x)
      OPTIONAL MATCH (x)-[r]->(y)
      RETURN x, r, y.n AS y
      """
    Then the result should be, in any order:
      | x           | r           | y    |
      | (:A {n: 1}) | [:T {n: 2}] | 0    |
      | (:A {n: 1}) | [:T {n: 3}] | 1    |
      | (:B {n: 0}) | null        | null |

    Examples:
      | update                                        |
      | CREATE (b)-[:U]->(:C {n: 4})                  |
      | MERGE (c:C) ON CREATE SET a.n = 5             |
      | MERGE (a)-[s:T]->(b) ON MATCH SET s.n = 5     |
      | SET a.n = 5, a.n = 6, a.other = 7, r.n = null |
      | SET a = {other: 5}, r += {other: 6}           |
      | SET a:B:C, b:B                                |
      | REMOVE a:A:C, a.n, r.n                        |
      | DELETE r                                      |
      | DETACH DELETE a, b                            |
      | SET a.n = 5 REMOVE a:A DETACH DELETE a        |
      | CREATE (c:C)-[:U]->(a) DETACH DELETE c        |
      | FOREACH (i IN [1, 2] \| CREATE (a)-[:U]->())  |
      | CALL (a) { SET a.n = 5 CREATE (:C) }          |

  Scenario: [2] The rows before the one that fails are undone
    When executing query:
      """
      UNWIND [2, 1, 0] AS n
      WITH n ORDER BY n DESC
      CREATE (:C {n: 2 / n})
      """
    Then an ArithmeticError should be raised at runtime: DivisionByZero
    When executing control query:
      """
      MATCH (c:C) RETURN count(c) AS found
      """
    Then the result should be, in any order:
      | found |
      | 0     |

  Scenario: [3] A failure at the end of a query undoes it all
    When executing query:
      """
      MATCH (a:A), (b:B)
      SET a:C
      REMOVE a:A
      DELETE b
      """
    Then a ConstraintVerificationFailed should be raised at runtime: DeleteConnectedNode
    When executing control query:
      """
      RETURN COUNT { (:A)-->(:B) } AS kept, COUNT { (:B)<--() } AS back, COUNT { (:C) } AS added
      """
    Then the result should be, in any order:
      | kept | back | added |
      | 1    | 1    | 0     |
