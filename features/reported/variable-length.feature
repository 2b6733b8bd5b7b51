# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of variable-length patterns

  # memgraph/memgraph#349: too many rows, on a graph with a loop.
  Scenario: [1] An undirected trail takes a loop in one way only
    Given an empty graph
    And having executed:
      """
      CREATE (a:Pole {name: 'a'})-[:WIRE]->(a), (a)-[:WIRE]->(:Pole {name: 'b'})-[:ROPE]->(:Pole {name: 'c'})
      """
    When executing query:
      """
      MATCH (x)-[wires:WIRE*..2]-(y)
      RETURN x.name AS origin, y.name AS goal
      """
    Then the result should be, in any order:
      | origin | goal |
      | 'a'    | 'a'  |
      | 'a'    | 'b'  |
      | 'a'    | 'b'  |
      | 'b'    | 'a'  |
      | 'b'    | 'a'  |
    And no side effects

  # memgraph/memgraph#2728: too many rows. The far shed is reached directly, or round the near loft either way.
  Scenario: [2] A range from zero shares no relationship with a cycle later in its chain
    Given an empty graph
    And having executed:
      """
      CREATE (:Gate)-[:PATH]->(near:Yard:Shed {name: 'near'})-[:PATH]->(far:Shed {name: 'far'}),
             (near)-[:LADDER]->(:Loft)-[:STAIR]->(near), (far)-[:LADDER]->(:Loft)-[:STAIR]->(far),
             (near)-[:DOOR {ajar: true}]->({name: 'lane'}), (near)-[:DOOR {ajar: false}]->({name: 'cellar'}),
             (far)-[:DOOR {ajar: true}]->({name: 'field'})
      """
    When executing query:
      """
      MATCH (:Gate)--(:Yard)-[*0..3]-(s:Shed)--(:Loft)-[:STAIR]->(s)-[:DOOR {ajar: true}]->(outside)
      RETURN s.name AS shed, outside.name AS place
      """
    Then the result should be, in any order:
      | shed   | place   |
      | 'near' | 'lane'  |
      | 'far'  | 'field' |
      | 'far'  | 'field' |
      | 'far'  | 'field' |
    And no side effects

  # memgraph/memgraph#2872: the two spellings gave different results.
  Scenario: [3] A length of exactly one matches what a plain hop does
    Given an empty graph
    And having executed:
      """
      CREATE (:Brook {name: 'a'})-[:FEEDS]->(l:Lake)<-[:FEEDS]-(:Brook {name: 'b'}),
             (:Brook {name: 'c'})-[:FEEDS]->(:Lake), (l)-[:FEEDS]->(l)
      """
    When executing query:
      """
      MATCH (x:Brook)-[:FEEDS*1..1]->(:Lake)-[:FEEDS*1..1]-(y)
      RETURN x.name AS brook, y.name AS other
      """
    Then the result should be, in any order:
      | brook | other |
      | 'a'   | 'b'   |
      | 'a'   | null  |
      | 'b'   | 'a'   |
      | 'b'   | null  |
    And no side effects

  # ArcadeData/arcadedb#3997: no rows.
  Scenario: [4] A trail may use relationships that an earlier clause collected
    Given an empty graph
    And having executed:
      """
      CREATE (:Spring)-[:FLOWS]->({name: 'beck'})-[:FLOWS]->({name: 'river'})
      """
    When executing query:
      """
      MATCH (s:Spring)-[f:FLOWS]->()
      WITH s, collect(f) AS outlets
      MATCH course = (s)-[:FLOWS*1..3]->(water)
      RETURN water.name AS name, length(course) AS hops, size(outlets) AS collected
      """
    Then the result should be, in any order:
      | name    | hops | collected |
      | 'beck'  | 1    | 1         |
      | 'river' | 2    | 1         |
    And no side effects

  # apache/age#874: an internal error.
  Scenario: [5] The property map of a trail may read the start of another part's relationship
    Given an empty graph
    And having executed:
      """
      CREATE (:Engine {gauge: 3})-[:PULLS]->(:Wagon {gauge: 5}),
             (:Depot)-[:TRACK {gauge: 3}]->({name: 'mill'})-[:TRACK {gauge: 3}]->({name: 'mine'})
                     -[:TRACK {gauge: 5}]->({name: 'port'})
      """
    When executing query:
      """
      MATCH ()-[p:PULLS]->(), (:Depot)-[*1..3 {gauge: startNode(p).gauge}]->(halt)
      RETURN halt.name AS name
      """
    Then the result should be, in any order:
      | name   |
      | 'mill' |
      | 'mine' |
    And no side effects

  # apache/age#1347: an internal error.
  Scenario: [6] The distinct nodes of a path tell whether it meets one twice
    Given an empty graph
    And having executed:
      """
      CREATE (c:Camp)-[:TRAIL {no: 1}]->(h:Hut)-[:TRAIL {no: 2}]->(c), (h)-[:TRAIL {no: 3}]->(:Peak)
      """
    When executing query:
      """
      MATCH hike = (:Camp)-[*2]-()
      UNWIND nodes(hike) AS place
      WITH hike, size(collect(DISTINCT place)) AS places
      WHERE places > length(hike)
      RETURN relationships(hike) AS legs
      """
    Then the result should be, in any order:
      | legs                                 |
      | [[:TRAIL {no: 1}], [:TRAIL {no: 3}]] |
      | [[:TRAIL {no: 2}], [:TRAIL {no: 3}]] |
    And no side effects

  # FalkorDB/FalkorDB#1548: a crash.
  Scenario: [7] The far end of a named path of fixed length must have both its labels
    Given an empty graph
    And having executed:
      """
      CREATE (m:Maid)-[:TELLS]->(:Earl),
             (:Cook:Spy)-[:TELLS]->(m), (:Cook)-[:TELLS]->(m), (:Cook)-[:TELLS]->(m), (:Spy)-[:TELLS]->(m)
      """
    When executing query:
      """
      MATCH rumour = (hearer)<-[*2]-(:Cook:Spy)
      RETURN rumour
      """
    Then the result should be, in any order:
      | rumour                                            |
      | <(:Earl)<-[:TELLS]-(:Maid)<-[:TELLS]-(:Cook:Spy)> |
    And no side effects
