Feature: What Neo4j's static checks refuse or take, where the TCK is silent

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {k: 1})-[:T]->(:B)
      """

  Scenario Outline: [1] These forms are refused before the query runs
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time

    Examples:
      | query                                        |
      | MATCH (a)-->{5,1}(b) RETURN a                |
      | MATCH (a)-->{0}(b) RETURN a                  |
      | MATCH SHORTEST 0 (a)-->+(b) RETURN a         |
      | MATCH ((a)-->(b))* RETURN a                  |
      | MATCH p = shortestPath(()) RETURN p          |
      | RETURN COLLECT { MATCH (b) RETURN * } AS all |
      | RETURN exists(2 * 3) AS found                |
      | CALL { RETURN 0 } RETURN 1 AS one            |

  Scenario: [2] A pattern comprehension may name its path as an outer one is named
    When executing query:
      """
      MATCH p = (a)-->(b)
      RETURN [p = (b)<--() | length(p)] AS lengths
      """
    Then the result should be, in any order:
      | lengths |
      | [1]     |
    And no side effects

  Scenario: [3] CREATE takes a pattern in parentheses
    When executing query:
      """
      CREATE ((a)-[:T]->(b))
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 1 |

  Scenario: [4] Whether a null has a property is null
    When executing query:
      """
      OPTIONAL MATCH (x:None)
      RETURN exists(x.k) AS found
      """
    Then the result should be, in any order:
      | found |
      | null  |
    And no side effects

  Scenario Outline: [5] What only Neo4j refuses may be answered or refused
    When executing query:
      """
      <query>
      """
    Then the outcome should be one that the language allows

    Examples:
      | query                                        |
      | MATCH (a)-[*]->(), ()-->+(b) RETURN a.k AS k |
      | MATCH (a:A:B), (b:!A) RETURN a.k AS k        |
      | RETURN CASE WHEN [1] THEN 1 END AS one       |
