# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of OPTIONAL MATCH

  # FalkorDB/FalkorDB#2215: a wrong result.
  Scenario: [1] A filter on WITH * drops rows that an optional pattern of two parts made or padded
    Given an empty graph
    And having executed:
      """
      CREATE (c:Crew), (c)-[:SAILS {days: 3}]->(:Boat), (c)-[:SAILS {days: 5}]->(:Boat),
             (c)-[:SAILS {days: 7}]->(:Boat),
             (:Rope)-[:HOLDS]->(:Mast)-[:HOLDS]->(:Sail),
             (:Pole)-[:FLIES {days: 3}]->(:Flag {width: 9}), (:Pole)-[:FLIES {days: 5}]->(:Flag {width: 1})
      """
    When executing query:
      """
      MATCH (:Crew)-[s:SAILS]->()
      WITH s.days AS days
      OPTIONAL MATCH ()<--(:Mast)<--(), (flag:Flag)<-[f:FLIES]-()
      WHERE f.days = days
      WITH *
      WHERE flag.width >= 4
      RETURN days, flag.width AS width
      """
    Then the result should be, in any order:
      | days | width |
      | 3    | 9     |
    And no side effects

  # FalkorDB/FalkorDB#2544: a wrong result.
  Scenario: [2] An optional pattern pads each row that follows collect(), UNWIND and MATCH
    Given an empty graph
    And having executed:
      """
      CREATE (:Oven {no: 1}), (:Oven {no: 2}),
             (:Baker)-[:KNEADS {mins: 15}]->(:Dough)-[:RESTS]->(:Tray {no: 6})
      """
    When executing query:
      """
      MATCH (o:Oven)
      WITH collect(o.no) AS ovens
      UNWIND [1, 2] AS batch
      MATCH (:Baker)-[k:KNEADS]->(:Dough)
      WITH batch, k.mins AS mins
      OPTIONAL MATCH (x)-->(t:Tray)<--(y)
      WHERE t.no <= t.no
      RETURN batch, mins, t.no AS tray
      """
    Then the result should be, in any order:
      | batch | mins | tray |
      | 1     | 15   | null |
      | 2     | 15   | null |
    And no side effects

  # FalkorDB/FalkorDB#2218: a wrong result.
  Scenario: [3] Each group of an optional match is joined with two later patterns
    Given an empty graph
    And having executed:
      """
      CREATE (v:Vine {line: 1}), (v)-[:BEARS]->(:Grape {grams: 4}), (v)-[:BEARS]->(:Grape {grams: 6}),
             (:Vine {line: 2}),
             (:Cask {name: 'oak', litres: 5})<-[:FILLS]-(:Press {litres: 9})-[:FILLS]->(:Vat {name: 'tin'}),
             (:Press {litres: 8})-[:FILLS]->(:Vat {name: 'clay'})
      """
    When executing query:
      """
      MATCH (v:Vine)
      OPTIONAL MATCH (v)-->(g:Grape)
      WITH v.line AS line, max(g.grams) AS heaviest
      WHERE line >= line
      MATCH (x)<--(p:Press)-->(y)
      MATCH (c:Cask)
      WHERE c.litres < p.litres
      RETURN line, heaviest, x.name AS one, y.name AS other
      """
    Then the result should be, in any order:
      | line | heaviest | one   | other |
      | 1    | 6        | 'oak' | 'tin' |
      | 1    | 6        | 'tin' | 'oak' |
      | 2    | null     | 'oak' | 'tin' |
      | 2    | null     | 'tin' | 'oak' |
    And no side effects

  # FalkorDB/FalkorDB#2545: a wrong result.
  Scenario: [4] DISTINCT merges unwound rows after two optional patterns
    Given an empty graph
    And having executed:
      """
      CREATE (:Keeper {grade: 5}),
             (a:Weir {no: 1})-[:FEEDS {flow: 2}]->(:Basin), (:Tug)-[:WAITS {mins: 8}]->(a), (:Barge)-[:ENTERS]->(a),
             (b:Weir {no: 2})-[:FEEDS {flow: 2}]->(:Basin), (:Tug)-[:WAITS {mins: 9}]->(b)
      """
    When executing query:
      """
      MATCH (k:Keeper), (w:Weir)-[f:FEEDS]->(b)
      UNWIND [f.flow, 2, 3] AS depth
      OPTIONAL MATCH ()-->(w)-->(b), (w)<-[t:WAITS]-(:Tug)
      WHERE k.grade >= f.flow
      OPTIONAL MATCH (h:Heron)<--()
      RETURN DISTINCT w.no AS weir, depth, t.mins AS mins, h.name AS heron
      """
    Then the result should be, in any order:
      | weir | depth | mins | heron |
      | 1    | 2     | 8    | null  |
      | 1    | 3     | 8    | null  |
      | 2    | 2     | null | null  |
      | 2    | 3     | null | null  |
    And no side effects

  # FalkorDB/FalkorDB#2550: a wrong result, on a graph of one relationship.
  Scenario: [5] An unconnected optional pattern of two hops needs two relationships
    Given an empty graph
    And having executed:
      """
      CREATE (:Moth {name: 'luna'})-[:SEEKS {hour: 23}]->(:Lamp)
      """
    When executing query:
      """
      MATCH (:Moth)-[s:SEEKS]->()
      OPTIONAL MATCH (x)-->(y)<--(z)
      RETURN s.hour AS hour, z.name AS rival
      """
    Then the result should be, in any order:
      | hour | rival |
      | 23   | null  |
    And no side effects

  # FalkorDB/FalkorDB#1353: a crash.
  Scenario: [6] Two optional paths may each be a lone bound node
    Given an empty graph
    And having executed:
      """
      CREATE (:Nut)-[:FITS]->(:Bolt)
      """
    When executing query:
      """
      OPTIONAL MATCH (x)-[:FITS]-(y)
      OPTIONAL MATCH far = (y), near = (x)
      RETURN near, far
      """
    Then the result should be, in any order:
      | near      | far       |
      | <(:Nut)>  | <(:Bolt)> |
      | <(:Bolt)> | <(:Nut)>  |
    And no side effects

  # apache/age#328: no rows.
  Scenario: [7] An optional pattern from a node that id() picked is counted by group
    Given an empty graph
    And having executed:
      """
      CREATE (oak:Trunk {name: 'oak'}), (oak)-[:FORKS]->({name: 'stub'}),
             (oak)-[:FORKS]->({name: 'low'})-[:FORKS]->(),
             (oak)-[:FORKS]->(high {name: 'high'}), (high)-[:FORKS]->(), (high)-[:FORKS]->(),
             (:Trunk {name: 'elm'})-[:FORKS]->({name: 'bent'})-[:FORKS]->()
      """
    When executing query:
      """
      MATCH (oak:Trunk {name: 'oak'})
      WITH id(oak) AS wanted
      MATCH (t:Trunk)
      WHERE id(t) = wanted
      WITH t
      OPTIONAL MATCH (t)-[:FORKS]->(b)-[f:FORKS]-()
      WITH t, b, count(f) AS twigs
      WHERE twigs < 2
      RETURN b.name AS bough, twigs
      """
    Then the result should be, in any order:
      | bough | twigs |
      | 'low' | 1     |
    And no side effects

  # ArcadeData/arcadedb#5137: the test was false inside CASE.
  Scenario: [8] CASE sees whether an optional relationship was found
    Given an empty graph
    And having executed:
      """
      CREATE (:Boat {no: 1})-[:MOORED]->(:Buoy), (:Boat {no: 2})
      """
    When executing query:
      """
      MATCH (b:Boat)
      OPTIONAL MATCH (b)-[m:MOORED]->()
      WITH b, CASE WHEN m IS NOT NULL THEN 'fast' ELSE 'adrift' END AS state
      RETURN b.no AS boat, state
      """
    Then the result should be, in any order:
      | boat | state    |
      | 1    | 'fast'   |
      | 2    | 'adrift' |
    And no side effects
