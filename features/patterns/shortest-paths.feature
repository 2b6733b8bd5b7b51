Feature: shortestPath and allShortestPaths

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario: [1] allShortestPaths gives each path of the least length
    When executing query:
      """
      MATCH p = allShortestPaths(({n: 'a'})-[*]->({n: 'd'}))
      RETURN [i IN nodes(p) | i.n] AS stops
      """
    Then the result should be, in any order:
      | stops           |
      | ['a', 'b', 'd'] |
      | ['a', 'c', 'd'] |
    And no side effects

  Scenario: [2] shortestPath gives one of them
    When executing query:
      """
      MATCH p = shortestPath(({n: 'a'})-[*]->({n: 'd'}))
      RETURN [i IN nodes(p) | i.n] IN [['a', 'b', 'd'], ['a', 'c', 'd']] AS shortest
      """
    Then the result should be, in any order:
      | shortest |
      | true     |
    And no side effects

  Scenario: [3] There is one path for each pair of ends
    When executing query:
      """
      MATCH (x {n: 'a'}), (y WHERE y <> x)
      MATCH p = shortestPath((x)-[*]->(y))
      RETURN y.n AS n, length(p) AS length
      """
    Then the result should be, in any order:
      | n   | length |
      | 'b' | 1      |
      | 'c' | 1      |
      | 'd' | 2      |
    And no side effects

  Scenario Outline: [4] The types, direction and bounds limit the search
    When executing query:
      """
      MATCH (x {n: '<from>'}), (y {n: '<to>'})
      OPTIONAL MATCH p = shortestPath((x)<relationship>(y))
      RETURN length(p) AS length
      """
    Then the result should be, in any order:
      | length   |
      | <length> |
    And no side effects

    Examples:
      | from | relationship   | to | length |
      | a    | -[:RAIL*]->    | d  | 3      |
      | a    | -[:RAIL*..2]-> | d  | null   |
      | a    | -[:BUS*]-      | d  | null   |
      | d    | -[*]->         | a  | null   |
      | d    | <-[*]-         | a  | 2      |
      | d    | -[*]-          | a  | 2      |
      | a    | -[*]-          | e  | null   |
      | a    | -->            | b  | 1      |
      | a    | -->            | d  | null   |

  Scenario: [5] The relationship variable is the list along the path
    When executing query:
      """
      MATCH shortestPath(({n: 'd'})<-[r:RAIL*]-({n: 'a'}))
      RETURN [each IN r | each.km] AS km
      """
    Then the result should be, in any order:
      | km        |
      | [3, 2, 1] |
    And no side effects

  Scenario Outline: [6] A WHERE about the path chooses among longer paths too
    When executing query:
      """
      MATCH p = <function>(({n: 'a'})-[r*]->({n: 'd'}))
      WHERE <predicate>
      RETURN [i IN nodes(p) | i.n] AS stops
      """
    Then the result should be, in any order:
      | stops   |
      | <stops> |
    And no side effects

    Examples:
      | function         | predicate                        | stops                |
      | shortestPath     | length(p) > 2                    | ['a', 'b', 'c', 'd'] |
      | shortestPath     | all(each IN r WHERE each.km < 5) | ['a', 'b', 'c', 'd'] |
      | shortestPath     | none(i IN nodes(p) WHERE i:Hub)  | ['a', 'b', 'd']      |
      | allShortestPaths | size(r) <> 2 AND 1 < 2           | ['a', 'b', 'c', 'd'] |
      | allShortestPaths | any(i IN nodes(p) WHERE i:Hub)   | ['a', 'c', 'd']      |

  Scenario: [7] Such a WHERE may use another part of the MATCH
    When executing query:
      """
      MATCH p = shortestPath(({n: 'a'})-[*]->({n: 'd'})), (avoided WHERE avoided.n IN ['b', 'c'])
      WHERE NOT avoided IN nodes(p)
      RETURN avoided.n AS avoided, [i IN nodes(p) | i.n] AS stops
      """
    Then the result should be, in any order:
      | avoided | stops           |
      | 'b'     | ['a', 'c', 'd'] |
      | 'c'     | ['a', 'b', 'd'] |
    And no side effects

  Scenario: [8] A WHERE after WITH only filters what was chosen
    When executing query:
      """
      MATCH p = shortestPath(({n: 'a'})-[*]->({n: 'd'}))
      WITH p
      WHERE length(p) > 2
      RETURN p
      """
    Then the result should be, in any order:
      | p |
    And no side effects

  Scenario Outline: [9] From a node to itself, the shortest path is its shortest cycle unless it may be empty
    When executing query:
      """
      MATCH (x {n: '<stop>'})
      OPTIONAL MATCH p = ANY SHORTEST (x)-[<length>]-(x)
      RETURN length(p) AS found
      """
    Then the result should be, in any order:
      | found   |
      | <found> |
    And no side effects

    Examples:
      | stop | length | found |
      | a    | *      | 3     |
      | a    | *0..   | 0     |
      | e    | *      | null  |
      | e    | *0..   | 0     |

  Scenario Outline: [10] As expressions they give a path or null, and a list of paths
    When executing query:
      """
      MATCH (a {n: 'a'}), (d {n: 'd'}), (e {n: 'e'})
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                           | value |
      | length(shortestPath((a)-[*]->(d)))   | 2     |
      | shortestPath((a)-[*]-(e))            | null  |
      | size(allShortestPaths((a)-[*]->(d))) | 2     |
      | allShortestPaths((a)-[*]-(e))        | []    |

  Scenario: [11] Parallel relationships are different shortest paths
    Given having executed:
      """
      MATCH (d {n: 'd'}), (e {n: 'e'})
      CREATE (d)-[:BUS {km: 4}]->(e), (d)-[:BUS {km: 5}]->(e)
      """
    When executing query:
      """
      MATCH allShortestPaths(({n: 'c'})-[r*]->({n: 'e'}))
      RETURN [each IN r | each.km] AS km
      """
    Then the result should be, in any order:
      | km     |
      | [3, 4] |
      | [3, 5] |
    And no side effects
