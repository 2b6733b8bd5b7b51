Feature: The ALL, ANY and SHORTEST prefixes
  From a to d there are two paths of length 2, and one of length 3.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario Outline: [1] A selector keeps some of the paths between two ends
    When executing query:
      """
      MATCH p = <selector> ({n: 'a'})-->+({n: 'd'})
      WITH length(p) AS length ORDER BY length
      RETURN collect(length) AS lengths
      """
    Then the result should be, in any order:
      | lengths   |
      | <lengths> |
    And no side effects

    Examples:
      | selector          | lengths   |
      | ALL               | [2, 2, 3] |
      | ALL PATHS         | [2, 2, 3] |
      | ANY 3             | [2, 2, 3] |
      | ANY 9 PATHS       | [2, 2, 3] |
      | ANY SHORTEST      | [2]       |
      | ALL SHORTEST      | [2, 2]    |
      | SHORTEST 1        | [2]       |
      | SHORTEST 2        | [2, 2]    |
      | SHORTEST 3 PATHS  | [2, 2, 3] |
      | SHORTEST GROUP    | [2, 2]    |
      | SHORTEST 1 GROUPS | [2, 2]    |
      | SHORTEST 2 GROUPS | [2, 2, 3] |

  Scenario Outline: [2] ANY keeps that many different paths for each pair of ends
    When executing query:
      """
      MATCH p = <selector> ({n: 'a'})-->+(y)
      RETURN y.n AS n, count(*) AS rows, count(DISTINCT p) AS paths
      """
    Then the result should be, in any order:
      | n   | rows   | paths  |
      | 'b' | 1      | 1      |
      | 'c' | <most> | <most> |
      | 'd' | <most> | <most> |
    And no side effects

    Examples:
      | selector | most |
      | ANY      | 1    |
      | ANY 2    | 2    |

  Scenario: [3] A parameter may give the count
    Given parameters are:
      | count | 2 |
    When executing query:
      """
      MATCH p = SHORTEST $count ({n: 'a'})-->+({n: 'c'})
      RETURN length(p) AS length
      """
    Then the result should be, in any order:
      | length |
      | 1      |
      | 2      |
    And no side effects

  Scenario Outline: [4] Predicates inside the pattern apply before the selection
    When executing query:
      """
      MATCH p = ANY SHORTEST <pattern>
      RETURN length(p) AS length
      """
    Then the result should be, in any order:
      | length |
      | 3      |
    And no side effects

    Examples:
      | pattern                                            |
      | ({n: 'a'})-[r WHERE r.km < 5]->+({n: 'd'})         |
      | ({n: 'a'}) (()-[r]->() WHERE r.km < 5)+ ({n: 'd'}) |
      | (({n: 'a'})-[r]->+({n: 'd'}) WHERE size(r) > 2)    |
      | (q = ({n: 'a'})-->+({n: 'd'}) WHERE length(q) > 2) |
      | ({n: 'a'})-->+({n: 'b'})-->+(:Hub)-->+({n: 'd'})   |

  Scenario: [5] The WHERE of the MATCH applies after the selection
    When executing query:
      """
      MATCH p = ALL SHORTEST ({n: 'a'})-->+({n: 'd'})
      WHERE length(p) > 2
      RETURN p
      """
    Then the result should be, in any order:
      | p |
    And no side effects

  @built-in-engines
  Scenario: [6] Cypher-morphism with another part applies after the selection
    When executing query:
      """
      MATCH ()-[{km: 9}]->(), p = ALL SHORTEST ({n: 'a'})-->+({n: 'c'})
      RETURN p
      """
    Then the result should be, in any order:
      | p |
    And no side effects

  Scenario: [7] A node bound by an earlier clause limits the paths before the selection
    When executing query:
      """
      MATCH (via {n: 'b'})
      MATCH p = ALL SHORTEST ({n: 'a'})-->+(via)-->+(:Hub)
      RETURN [i IN nodes(p) | i.n] AS stops
      """
    Then the result should be, in any order:
      | stops           |
      | ['a', 'b', 'c'] |
    And no side effects

  Scenario: [8] Inner nodes do not divide the paths
    When executing query:
      """
      MATCH ANY SHORTEST ({n: 'a'})-->(via)-->({n: 'd'})
      RETURN count(*) AS rows
      """
    Then the result should be, in any order:
      | rows |
      | 1    |
    And no side effects

  Scenario: [9] Each incoming row has its own selection
    When executing query:
      """
      UNWIND [3, 3, 9] AS most
      MATCH p = ANY SHORTEST ({n: 'a'})-[r WHERE r.km <= most]->+({n: 'd'})
      RETURN most, length(p) AS length
      """
    Then the result should be, in any order:
      | most | length |
      | 3    | 3      |
      | 3    | 3      |
      | 9    | 2      |
    And no side effects

  Scenario: [10] The empty path is the shortest from a node to itself
    When executing query:
      """
      MATCH p = SHORTEST 2 GROUPS (x {n: 'a'})--*(x)
      RETURN length(p) AS length
      """
    Then the result should be, in any order:
      | length |
      | 0      |
      | 3      |
      | 3      |
    And no side effects

  Scenario: [11] A selector works in OPTIONAL MATCH and in a subquery
    When executing query:
      """
      MATCH (x WHERE x.n IN ['a', 'e'])
      OPTIONAL MATCH p = ANY SHORTEST (x)-->+({n: 'd'})
      RETURN x.n AS n, length(p) AS length, COUNT { MATCH ALL SHORTEST (x)-->+({n: 'd'}) } AS paths
      """
    Then the result should be, in any order:
      | n   | length | paths |
      | 'a' | 2      | 2     |
      | 'e' | null   | 0     |
    And no side effects

  Scenario Outline: [12] A pattern cannot test the path that is still to be selected, and nothing is created by selection
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                                | detail            |
      | MATCH p = ANY (x WHERE length(p) > 1)-->+() RETURN p | UndefinedVariable |
      | CREATE ANY (x)-[:T]->()                              | UnexpectedSyntax  |
