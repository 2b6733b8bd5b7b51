# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of assorted kinds

  # neo4j/neo4j#12995: a filter dropped rows for which its condition was true.
  Scenario: [1] A filter reads the new value of a name that its WITH redefines
    Given an empty graph
    And having executed:
      """
      CREATE (:Well {depth: 2.0}), (:Well {depth: 3.0}), (:Well {depth: 0.5}), (:Well {depth: -4.0})
      """
    When executing query:
      """
      MATCH (w:Well)
      WITH -w.depth AS level WHERE level < 0
      WITH level * level AS level, -level AS drop WHERE level > drop
      RETURN level, drop
      """
    Then the result should be, in any order:
      | level | drop |
      | 4.0   | 2.0  |
      | 9.0   | 3.0  |
    And no side effects

  # neo4j/neo4j#4542: each pair came back in both directions.
  Scenario: [2] A relationship between two unwound nodes keeps its direction
    Given an empty graph
    And having executed:
      """
      CREATE (:Lake {name: 'upper'})-[:FEEDS]->(:Lake {name: 'middle'})-[:FEEDS]->(:Lake {name: 'lower'})
      """
    When executing query:
      """
      MATCH (l:Lake)
      WITH collect(DISTINCT l) AS lakes
      UNWIND lakes AS source
      UNWIND lakes AS sink
      MATCH (source)-[:FEEDS]->(sink)
      RETURN source.name AS above, sink.name AS below
      """
    Then the result should be, in any order:
      | above    | below    |
      | 'upper'  | 'middle' |
      | 'middle' | 'lower'  |
    And no side effects

  # neo4j/neo4j#13541: no rows.
  Scenario: [3] An equality on one end of a hop keeps its row under DISTINCT
    Given an empty graph
    And having executed:
      """
      CREATE (k:Kiln {heat: 900}), (j:Jug {litres: 1.5}), (k)-[:FIRED]->(j), (k)-[:FIRED]->(j),
             (:Kiln {heat: 700})-[:FIRED]->(:Jug {litres: 0.5})
      """
    When executing query:
      """
      MATCH (j:Jug)<-[f:FIRED]-(k:Kiln)
      WHERE k.heat = 900
      RETURN DISTINCT j.litres AS holds, k.heat AS heat, j.litres AS again
      """
    Then the result should be, in any order:
      | holds | heat | again |
      | 1.5   | 900  | 1.5   |
    And no side effects

  # memgraph/memgraph#2505: a crash.
  Scenario: [4] single() may range over a pattern comprehension in a filter
    Given an empty graph
    And having executed:
      """
      CREATE (:Hen {name: 'one'})-[:LAID]->(:Egg {grams: 60}), (:Hen {name: 'none'}),
             (:Egg {grams: 55})<-[:LAID]-(:Hen {name: 'two'})-[:LAID]->(:Egg {grams: 58})
      """
    When executing query:
      """
      MATCH (h:Hen)
      WHERE single(grams IN [(h)-[:LAID]->(e:Egg) | e.grams] WHERE grams > 50)
      RETURN h.name AS hen
      """
    Then the result should be, in any order:
      | hen   |
      | 'one' |
    And no side effects

  # memgraph/memgraph#1298: a crash.
  Scenario: [5] A node carried by WITH * may be a whole named path
    Given an empty graph
    And having executed:
      """
      CREATE (:Buoy {no: 1}), (:Buoy {no: 2})
      """
    When executing query:
      """
      MATCH (b:Buoy)
      WITH *
      MATCH spot = (b)
      RETURN b.no AS buoy, length(spot) AS hops
      """
    Then the result should be, in any order:
      | buoy | hops |
      | 1    | 0    |
      | 2    | 0    |
    And no side effects

  # memgraph/memgraph#3648: a crash.
  Scenario: [6] A subquery may filter on an id after WITH *
    Given an empty graph
    And having executed:
      """
      CREATE (:Key {no: 1}), (:Key {no: 2})
      """
    When executing query:
      """
      OPTIONAL MATCH (:Lock)-[:TAKES]-(:Key)
      CALL {
        MATCH (k:Key)
        WITH *
        WHERE k.no > 2 AND id(k) = 1
        RETURN count(k) AS keys
      }
      RETURN keys
      """
    Then the result should be, in any order:
      | keys |
      | 0    |
    And no side effects

  # FalkorDB/FalkorDB#2549: a wrong result.
  Scenario: [7] Two unnamed hops that meet after an UNWIND are different relationships
    Given an empty graph
    And having executed:
      """
      CREATE (:Bee {name: 'ada'})-[:VISITS]->(f:Bloom)<-[:VISITS]-(:Bee {name: 'bo'}),
             (:Bee {name: 'cy'})-[:VISITS]->(:Bloom)
      """
    When executing query:
      """
      MATCH (b:Bee)
      UNWIND ['am', 'pm'] AS shift
      MATCH (b)-->(bloom)<--(rival)
      RETURN b.name AS bee, shift
      """
    Then the result should be, in any order:
      | bee   | shift |
      | 'ada' | 'am'  |
      | 'ada' | 'pm'  |
      | 'bo'  | 'am'  |
      | 'bo'  | 'pm'  |
    And no side effects

  # FalkorDB/FalkorDB#1861: extra rows.
  Scenario: [8] A run of OPTIONAL MATCH clauses filters on what an earlier one found
    Given an empty graph
    And having executed:
      """
      CREATE (a:Farm {name: 'ash'})-[:OWNS {paid: true}]->(:Barn),
             (e:Farm {name: 'elm'})-[:OWNS {paid: false}]->(:Barn),
             (:Farm {name: 'oak'}), (:Vet {name: 'kim'}), (a)<-[:SERVES]-(:Mill)<-[:DRIVES]-(:Stream)
      """
    When executing query:
      """
      MATCH (f:Farm)
      OPTIONAL MATCH (f)-[deed:OWNS]->(:Barn)
      OPTIONAL MATCH (v:Vet) WHERE deed.paid
      OPTIONAL MATCH (f)<--(m:Mill)<--(s)
      RETURN DISTINCT deed.paid AS paid, v.name AS vet, s IS NOT NULL AS watered
      """
    Then the result should be, in any order:
      | paid  | vet   | watered |
      | true  | 'kim' | true    |
      | false | null  | false   |
      | null  | null  | false   |
    And no side effects

  # FalkorDB/FalkorDB#1327: a crash, when the query came from the browser.
  Scenario: [9] An empty line comment may follow a subquery
    Given an empty graph
    And having executed:
      """
      CREATE (:Flag {hue: 'red'}), (:Flag {hue: 'red'}), (:Flag {hue: 'blue'})
      """
    When executing query:
      """
      CALL {
        OPTIONAL MATCH (f:Flag)
        RETURN DISTINCT f.hue AS hue
      }
      //
      RETURN hue
      """
    Then the result should be, in any order:
      | hue    |
      | 'red'  |
      | 'blue' |
    And no side effects

  # RedisGraph/RedisGraph#2749: a node that starts no such path was returned.
  Scenario: [10] The hub of a star starts no undirected path of two hops
    Given an empty graph
    And having executed:
      """
      CREATE (h:Stop {name: 'hub'}), (h)-[:LINE]->(:Stop {name: 'east'}), (h)-[:LINE]->(:Stop {name: 'west'}),
             (h)<-[:LINE]-(:Stop {name: 'north'})
      """
    When executing query:
      """
      MATCH (origin)--(via)--(goal)
      RETURN DISTINCT origin.name AS stop
      """
    Then the result should be, in any order:
      | stop    |
      | 'east'  |
      | 'west'  |
      | 'north' |
    And no side effects

  # RedisGraph/RedisGraph#2744: each relationship was counted once.
  Scenario: [11] An undirected count has each relationship twice and each loop once
    Given an empty graph
    And having executed:
      """
      CREATE (a:Pole)-[:WIRE]->(b:Pole)-[:WIRE]->(:Pole), (a)-[:WIRE]->(a)
      """
    When executing query:
      """
      MATCH (near)-[wire]-(far)
      RETURN count(wire) AS ends
      """
    Then the result should be, in any order:
      | ends |
      | 5    |
    And no side effects

  # RedisGraph/RedisGraph#3221: the count changed when a filter read an inner node.
  Scenario: [12] Inner nodes that nothing reads still multiply the rows
    Given an empty graph
    And having executed:
      """
      CREATE (:Inn)<-[:ROAD]-(g:Gate), (t:Inn), (g)-[:ROAD]->(:Ford)-[:ROAD]->(t), (g)<-[:ROAD]-(:Ford)<-[:ROAD]-(t)
      """
    When executing query:
      """
      MATCH (:Inn)<--(:Gate)--(crossing:Ford)--(goal:Inn)
      RETURN count(goal) AS routes
      """
    Then the result should be, in any order:
      | routes |
      | 2      |
    And no side effects

  # kuzudb/kuzu#3909: true whenever the suffix was one character too long.
  Scenario: [13] A string does not end with a longer one
    Given an empty graph
    When executing query:
      """
      UNWIND ['at', 'cat', 'scat', 'mist', 'ascat'] AS tail
      RETURN tail, 'cat' ENDS WITH tail AS ends
      """
    Then the result should be, in any order:
      | tail    | ends  |
      | 'at'    | true  |
      | 'cat'   | true  |
      | 'scat'  | false |
      | 'mist'  | false |
      | 'ascat' | false |
    And no side effects

  # kuzudb/kuzu#4904: a crash.
  Scenario: [14] An empty list may be the grouping key of collect()
    Given an empty graph
    And having executed:
      """
      CREATE (:Pier)-[:FERRY {no: 4}]->(:Isle)
      """
    When executing query:
      """
      OPTIONAL MATCH (:Pier)-[f:FERRY]->(i)
      RETURN [] AS cancelled, collect(f) AS running
      """
    Then the result should be, in any order:
      | cancelled | running            |
      | []        | [[:FERRY {no: 4}]] |
    And no side effects

  # kuzudb/kuzu#1903: a crash on a large graph.
  Scenario: [15] A scan without a label carries thousands of whole nodes of several kinds
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 1100) AS i
      CREATE (:Book {no: i, title: 'volume ' + toString(i), lent: i % 2 = 0}), (:Shelf {no: -i, metres: i / 4.0})
      """
    When executing query:
      """
      MATCH (thing)
      WITH thing ORDER BY thing.no DESC
      SKIP 1099 LIMIT 2
      RETURN thing
      """
    Then the result should be, in any order:
      | thing                                           |
      | (:Book {no: 1, title: 'volume 1', lent: false}) |
      | (:Shelf {no: -1, metres: 0.25})                 |
    And no side effects

  # ArcadeData/arcadedb#3320: the query was accepted.
  Scenario: [16] WHERE needs a condition before the next clause
    Given an empty graph
    When executing query:
      """
      MATCH (o:Owl)
      WHERE
      RETURN o.name AS owl
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax

  # ArcadeData/arcadedb#3955: null in every row.
  @dialect:neo4j-5
  Scenario: [17] COUNT of a filtered pattern is an integer in every row
    Given an empty graph
    And having executed:
      """
      CREATE (:Vase {no: 1})-[:HOLDS]->(:Rose {hue: 'white'}), (:Vase {no: 2})-[:HOLDS]->(:Rose {hue: 'pink'}),
             (:Vase {no: 3})
      """
    When executing query:
      """
      MATCH (v:Vase)
      RETURN v.no AS vase, COUNT { (v)-[:HOLDS]->(r:Rose) WHERE r.hue = 'white' } AS white
      """
    Then the result should be, in any order:
      | vase | white |
      | 1    | 1     |
      | 2    | 0     |
      | 3    | 0     |
    And no side effects

  # ArcadeData/arcadedb#3876: no rows. The report is labelled invalid.
  Scenario: [18] The groups of a WITH may be sorted and paged
    Given an empty graph
    And having executed:
      """
      CREATE (:Pond {no: 1}), (:Duck)-[:ON]->(:Pond {no: 2})<-[:ON]-(:Duck), (:Pond {no: 3}),
             (:Duck)-[:ON]->(:Pond {no: 4}), (:Pond {no: 5})
      """
    When executing query:
      """
      MATCH (p:Pond)
      OPTIONAL MATCH (d:Duck)-[:ON]->(p)
      WITH p, count(d) AS ducks ORDER BY p.no DESC SKIP 1 LIMIT 3
      RETURN p.no AS pond, ducks ORDER BY pond
      """
    Then the result should be, in order:
      | pond | ducks |
      | 2    | 2     |
      | 3    | 0     |
      | 4    | 1     |
    And no side effects

  # apache/age#945: the count was 1.
  Scenario: [19] count(*) counts every match of an unnamed node
    Given an empty graph
    And having executed:
      """
      CREATE (:Coin), (:Coin), (:Coin), (:Purse)
      """
    When executing query:
      """
      MATCH (:Coin)
      RETURN count(*) AS coins
      """
    Then the result should be, in any order:
      | coins |
      | 3     |
    And no side effects

  # apache/age#2390: no rows.
  Scenario: [20] MATCH sees the nodes that its query created before a WITH
    Given an empty graph
    When executing query:
      """
      CREATE (first:Seed {no: 1}), (:Seed {no: 2}), (:Seed {no: 3})
      WITH first
      MATCH (s:Seed)
      RETURN first.no AS first, s.no AS seed
      """
    Then the result should be, in any order:
      | first | seed |
      | 1     | 1    |
      | 1     | 2    |
      | 1     | 3    |
    And the side effects should be:
      | +nodes      | 3 |
      | +labels     | 1 |
      | +properties | 3 |
