# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of fixed-length patterns

  # kuzudb/kuzu#850: the right number of rows, with the wrong nodes.
  Scenario: [1] A cycle of two hops binds the nodes that lie on it
    Given an empty graph
    And having executed:
      """
      CREATE (a:Town {name: 'ash'})-[:ROAD]->(b:Town {name: 'bay'})-[:ROAD]->(a),
             (c:Town {name: 'cove'})-[:ROAD]->(d:Town {name: 'dale'})-[:ROAD]->(c),
             (b)-[:ROAD]->(c)
      """
    When executing query:
      """
      MATCH (x:Town)-[:ROAD]->(y:Town), (y)-[:ROAD]->(x)
      RETURN x.name AS here, y.name AS there
      """
    Then the result should be, in any order:
      | here   | there  |
      | 'ash'  | 'bay'  |
      | 'bay'  | 'ash'  |
      | 'cove' | 'dale' |
      | 'dale' | 'cove' |
    And no side effects

  # kuzudb/kuzu#3606: matches were lost, and others made up.
  Scenario: [2] A cycle of three hops may start with a loop, and stay on its node or leave it
    Given an empty graph
    And having executed:
      """
      CREATE (h:Hub {name: 'hub'}), (h)-[:SPIN]->(h), (h)-[:SPIN]->(h), (h)-[:SPIN]->(h),
             (h)-[:SPIN]->(:Rim {name: 'rim'})-[:SPOKE]->(h),
             (h)-[:SPIN]->(:Rim {name: 'tyre'})
      """
    When executing query:
      """
      MATCH (x)-->(x)-->(y)-->(x)
      RETURN y.name AS via, count(*) AS cycles
      """
    Then the result should be, in any order:
      | via   | cycles |
      | 'hub' | 6      |
      | 'rim' | 3      |
    And no side effects

  # kuzudb/kuzu#2701: an internal error.
  Scenario: [3] A part that is a lone node adds nothing when another part binds that node
    Given an empty graph
    And having executed:
      """
      CREATE (p:Pump {name: 'pump'})-[:PIPE]->(p),
             (p)-[:PIPE]->(t:Tank {name: 'tank'})-[:PIPE]->(d:Drain {name: 'drain'}),
             (p)-[:PIPE]->(d)
      """
    When executing query:
      """
      MATCH (x), (y)-->(y), (y)-->(x)
      RETURN y.name AS source, x.name AS target
      """
    Then the result should be, in any order:
      | source | target  |
      | 'pump' | 'tank'  |
      | 'pump' | 'drain' |
    And no side effects

  # kuzudb/kuzu#1727: a relationship was matched twice.
  Scenario: [4] An undirected hop between two different labels matches a relationship once
    Given an empty graph
    And having executed:
      """
      CREATE (:Key {no: 1})-[:FITS]->(:Door {no: 2}), (:Key {no: 3})<-[:FITS]-(:Door {no: 4})
      """
    When executing query:
      """
      MATCH (k:Key)-[:FITS]-(d:Door)
      RETURN k.no AS opener, d.no AS door
      """
    Then the result should be, in any order:
      | opener | door |
      | 1      | 2    |
      | 3      | 4    |
    And no side effects

  # kuzudb/kuzu#3024: a filter added rows.
  Scenario: [5] A filter only removes rows when several parts join the same two nodes
    Given an empty graph
    And having executed:
      """
      CREATE (p:Port), (i:Isle {piers: 4}), (j:Isle {piers: 5}),
             (p)-[:FERRY]->(i), (p)-[:CABLE]->(i), (i)-[:FERRY]->(p),
             (p)-[:FERRY]->(j), (p)-[:CABLE]->(j), (j)-[:FERRY]->(p)
      """
    When executing query:
      """
      MATCH (x:Port)-->(y), (x)-->(y:Isle)--(x)
      WHERE y.piers = 4
      RETURN y.piers AS piers
      """
    Then the result should be, in any order:
      | piers |
      | 4     |
      | 4     |
    And no side effects

  # kuzudb/kuzu#450: a crash, on a far larger graph.
  Scenario: [6] A scan reads a string from each of several thousand nodes
    Given an empty graph
    And having executed:
      """
      UNWIND range(1, 5000) AS i
      CREATE (:Berth {deck: CASE WHEN i % 5 = 0 THEN 'upper' ELSE 'lower' END})
      """
    When executing query:
      """
      MATCH (b:Berth)
      RETURN b.deck AS deck, count(*) AS berths
      """
    Then the result should be, in any order:
      | deck    | berths |
      | 'upper' | 1000   |
      | 'lower' | 4000   |
    And no side effects

  # kuzudb/kuzu#3569: the count changed from run to run.
  Scenario: [7] A node is counted once whether it passes one side of OR or both
    Given an empty graph
    And having executed:
      """
      CREATE (:Shop {code: 'q7', lit: true}), (:Shop {code: 'z1', lit: false}),
             (:Stall {code: 'q7'}), (:Kiosk {lit: true}), (:Kiosk)
      """
    When executing query:
      """
      MATCH (s)
      WHERE s.code = 'q7' OR s.lit = true
      RETURN count(*) AS sellers
      """
    Then the result should be, in any order:
      | sellers |
      | 3       |
    And no side effects

  # memgraph/memgraph#1068: the count depended on how the parts were written.
  Scenario: [8] All parts of a pattern hold together, with a label that only the last one gives
    Given an empty graph
    And having executed:
      """
      CREATE (w:Well)-[:PIPE]->(:Tank)-[:PIPE]->(t:Tap), (w)-[:PIPE]->(t),
             (:Ox)-[:PULLS]->(c:Cart), (:Silo:Full)-[:FILLS]->(c), (:Silo)-[:FILLS]->(c)
      """
    When executing query:
      """
      MATCH (:Well)-[p]->(:Tank), (:Ox)-->(c)<-[f]-(s:Silo), (:Tap)-[:PIPE*..3]-(:Well), (s:Full)
      RETURN count(*) AS matches
      """
    Then the result should be, in any order:
      | matches |
      | 1       |
    And no side effects

  # ArcadeData/arcadedb#819: equal rows were merged.
  Scenario: [9] The start of a hop is returned once for each relationship
    Given an empty graph
    And having executed:
      """
      CREATE (h:Hen {no: 1}), (h)-[:LAID]->(:Egg), (h)-[:LAID]->(:Egg), (h)-[:LAID]->(:Egg), (:Hen {no: 2})
      """
    When executing query:
      """
      MATCH (hen:Hen)-[:LAID]->(egg)
      RETURN hen
      """
    Then the result should be, in any order:
      | hen            |
      | (:Hen {no: 1}) |
      | (:Hen {no: 1}) |
      | (:Hen {no: 1}) |
    And no side effects

  # ArcadeData/arcadedb#314: no rows.
  Scenario: [10] Each of two unconnected nodes is picked by its own equality
    Given an empty graph
    And having executed:
      """
      CREATE (:Sock {hue: 'red'}), (:Sock {hue: 'teal'}), (:Sock {hue: 'grey'})
      """
    When executing query:
      """
      MATCH (one), (other)
      WHERE one.hue = 'teal' AND other.hue = 'red'
      RETURN one, other
      """
    Then the result should be, in any order:
      | one                   | other                |
      | (:Sock {hue: 'teal'}) | (:Sock {hue: 'red'}) |
    And no side effects

  # ArcadeData/arcadedb#87: an internal error.
  Scenario: [11] A filtered relationship is returned whole beside its node
    Given an empty graph
    And having executed:
      """
      CREATE (l:Lot {no: 8}), (:Buyer {no: 1})-[:BID {coins: 30}]->(l), (:Buyer {no: 2})-[:BID {coins: 10}]->(l),
             (:Buyer {no: 3})-[:BID {coins: 50}]->(:Lot {no: 9})
      """
    When executing query:
      """
      MATCH (:Lot {no: 8})<-[bid:BID]-(buyer)
      WHERE bid.coins > 20
      RETURN bid, buyer
      """
    Then the result should be, in any order:
      | bid                | buyer            |
      | [:BID {coins: 30}] | (:Buyer {no: 1}) |
    And no side effects

  # ArcadeData/arcadedb#5071: every relationship of the type was counted.
  Scenario: [12] A lone count(*) heeds the property map of the hop's start
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {no: 4})-[:TRAM]->(b:Stop {no: 5})-[:TRAM]->(c:Stop {no: 6})-[:TRAM]->(a), (a)-[:TRAM]->(c)
      """
    When executing query:
      """
      MATCH (s:Stop {no: 4})-[:TRAM]->(:Stop)
      RETURN count(*) AS lines
      """
    Then the result should be, in any order:
      | lines |
      | 2     |
    And no side effects

  # ArcadeData/arcadedb#4109: the predicate was true. openCypher refuses the query.
  @dialect:neo4j-5
  Scenario: [13] A pattern predicate that names one relationship twice is false
    Given an empty graph
    And having executed:
      """
      CREATE (:Raft {no: 1})-[:TOWS]->(:Raft {no: 2})<-[:TOWS]-(:Raft {no: 3})
      """
    When executing query:
      """
      MATCH (x:Raft)-[t:TOWS]->()
      WHERE (x)-[t:TOWS]->()<-[t:TOWS]-()
      RETURN x.no AS raft
      """
    Then the result should be empty
    And no side effects

  # apache/age#883: an internal error.
  Scenario: [14] A match by property is repeated for each row of an anonymous scan
    Given an empty graph
    And having executed:
      """
      CREATE ({teeth: 12, name: 'small'}), ({teeth: 40, name: 'large'}), ()
      """
    When executing query:
      """
      MATCH ()
      MATCH (cog {teeth: 12})
      RETURN cog.name AS name
      """
    Then the result should be, in any order:
      | name    |
      | 'small' |
      | 'small' |
      | 'small' |
    And no side effects

  # FalkorDB/FalkorDB#774: a wrong result.
  Scenario: [15] Nodes that WITH passes on stay bound beside a long chain
    Given an empty graph
    And having executed:
      """
      CREATE (:Wheel {no: 1})-[:BELT {no: 10}]->(:Wheel {no: 2}),
             (w:Wheel {no: 3})-[:BELT {no: 20}]->(w),
             ()-[:LINK]->()-[:LINK]->()-[:LINK]->()-[:LINK]->()-[:LINK]->()-[:LINK]->()
      """
    When executing query:
      """
      MATCH (x)-->(y)
      WITH x, y
      WHERE true
      MATCH (a)-[r1]->(b)-[r2]->(c)-[r3]->(d)-[r4]->(e)-[r5]->(f)-[r6]->(g), (x)-[belt]->(y)
      WHERE x.no = 1 AND y.no = 2 AND belt.no = 20
      RETURN x.no AS driver, y.no AS driven
      """
    Then the result should be empty
    And no side effects
    When executing query:
      """
      MATCH (x)-->(y)
      WITH x, y
      WHERE true
      MATCH (a)-[r1]->(b)-[r2]->(c)-[r3]->(d)-[r4]->(e)-[r5]->(f)-[r6]->(g), (x)-[belt]->(y)
      WHERE x.no = 1 AND y.no = 2 AND belt.no = 10
      RETURN x.no AS driver, y.no AS driven
      """
    Then the result should be, in any order:
      | driver | driven |
      | 1      | 2      |
    And no side effects

  # FalkorDB/FalkorDB#756: a crash.
  Scenario: [16] A second long pattern may walk back over the relationships of the first
    Given an empty graph
    And having executed:
      """
      CREATE (first:Hour)-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->(half),
             (half)-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->()-[:TICK]->(first)
      """
    When executing query:
      """
      MATCH (a)-[r1]->(b)-[r2]->(c)-[r3]->(d),
            (d)-[r4]->(e)-[r5]->(f)-[r6]->(g)-[r7]->(h)-[r8]->(i)-[r9]->(j)-[r10]->(k)-[r11]->(l)-[r12]->(a)
      WHERE true
      MATCH (l)<-[s1]-(k)<-[s2]-(j)<-[s3]-(i)<-[s4]-(h)<-[s5]-(g)<-[s6]-(f)<-[s7]-(e)<-[s8]-(d)<-[s9]-(c)<-[s10]-(b),
            (b)<-[s11]-(a)
      RETURN count(*) AS matches, count(DISTINCT a) AS origins
      """
    Then the result should be, in any order:
      | matches | origins |
      | 12      | 12      |
    And no side effects

  # colliery-io/graphqlite#61: the property map was ignored.
  Scenario: [17] A pattern's property map reads an entry of an unwound map
    Given an empty graph
    And having executed:
      """
      CREATE (:Spice {jar: 'j1', name: 'mace'}), (:Spice {jar: 'j2', name: 'dill'}), (:Spice {jar: 'j3', name: 'sage'})
      """
    When executing query:
      """
      UNWIND [{jar: 'j3'}, {jar: 'j9'}, {jar: 'j1'}] AS wanted
      MATCH (s:Spice {jar: wanted.jar})
      RETURN wanted.jar AS jar, s.name AS spice
      """
    Then the result should be, in any order:
      | jar  | spice  |
      | 'j3' | 'sage' |
      | 'j1' | 'mace' |
    And no side effects
