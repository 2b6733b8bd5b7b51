# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of projections and subqueries

  # RedisGraph/RedisGraph#2461: no rows.
  Scenario: [1] A scan that binds nothing still gives WITH a row for each node
    Given an empty graph
    And having executed:
      """
      CREATE (:Bead), (:Bead), ()
      """
    When executing query:
      """
      MATCH ()
      WITH 7 AS mark
      RETURN mark
      """
    Then the result should be, in any order:
      | mark |
      | 7    |
      | 7    |
      | 7    |
    And no side effects

  # memgraph/memgraph#343: the sum was null.
  Scenario: [2] The sum of no rows is 0 when a constant filter removed them
    Given an empty graph
    And having executed:
      """
      CREATE (:Coin {worth: 5})
      """
    When executing query:
      """
      MATCH (c)
      WHERE 2 = 3
      MATCH (c)
      RETURN sum(4) AS total
      """
    Then the result should be, in any order:
      | total |
      | 0     |
    And no side effects

  # ArcadeData/arcadedb#4189: different nodes were merged into one row.
  Scenario: [3] DISTINCT * keeps one row for each node
    Given an empty graph
    And having executed:
      """
      CREATE (a:Owl {no: 1}), (a)-[:HUNTS]->(), (a)-[:HUNTS]->(),
             (:Owl {no: 2})-[:HUNTS]->(), (:Owl {no: 3})-[:HUNTS]->()
      """
    When executing query:
      """
      MATCH (owl:Owl)-->()
      RETURN DISTINCT *
      """
    Then the result should be, in any order:
      | owl            |
      | (:Owl {no: 1}) |
      | (:Owl {no: 2}) |
      | (:Owl {no: 3}) |
    And no side effects

  # ArcadeData/arcadedb#444: no rows.
  Scenario: [4] WITH filters the rows of a hop by a prefix
    Given an empty graph
    And having executed:
      """
      CREATE (:Tea {name: 'sencha'})-[:GROWN]->(:Hill {name: 'Uji'}),
             (:Tea {name: 'assam'})-[:GROWN]->(:Hill {name: 'Tezpur'})
      """
    When executing query:
      """
      MATCH (t:Tea)-[g:GROWN]->(h:Hill)
      WITH t, h
      WHERE h.name STARTS WITH 'Te'
      RETURN t.name AS tea, h.name AS hill
      """
    Then the result should be, in any order:
      | tea     | hill     |
      | 'assam' | 'Tezpur' |
    And no side effects

  # ArcadeData/arcadedb#3877: no rows.
  Scenario: [5] A sorted page of WITH keeps both its columns
    Given an empty graph
    When executing query:
      """
      UNWIND [4, 9, 2, 7, 5] AS side
      WITH side, side * side AS area
      ORDER BY side DESC
      SKIP 2
      LIMIT 2
      RETURN side, area
      ORDER BY side
      """
    Then the result should be, in order:
      | side | area |
      | 4    | 16   |
      | 5    | 25   |
    And no side effects

  # ArcadeData/arcadedb#3858: the rows were grouped by what CASE read.
  Scenario: [6] A CASE inside an aggregate makes no grouping key
    Given an empty graph
    When executing query:
      """
      UNWIND [{sky: 'rain'}, {sky: 'sun'}, {sky: 'rain'}, {sky: 'fog'}] AS day
      RETURN count(day) AS days,
             sum(CASE WHEN day.sky = 'rain' THEN 3 ELSE 0 END) AS litres,
             count(CASE WHEN day.sky = 'sun' THEN 1 END) AS bright
      """
    Then the result should be, in any order:
      | days | litres | bright |
      | 4    | 6      | 1      |
    And no side effects

  # neo4j/neo4j#12673: only two outer rows were left.
  Scenario: [7] LIMIT after a nested UNION applies to each outer row on its own
    Given an empty graph
    And having executed:
      """
      CREATE (:Bell {no: 1}), (:Bell {no: 2}), (:Bell {no: 3}), (:Bell {no: 4})
      """
    When executing query:
      """
      MATCH (b:Bell)
      CALL {
        WITH b
        CALL {
          WITH b RETURN b.no * 10 AS pitch
          UNION
          WITH b RETURN 10 * b.no AS pitch
        }
        WITH pitch LIMIT 1
        RETURN pitch
      }
      RETURN b.no AS bell, pitch
      """
    Then the result should be, in any order:
      | bell | pitch |
      | 1    | 10    |
      | 2    | 20    |
      | 3    | 30    |
      | 4    | 40    |
    And no side effects

  # FalkorDB/FalkorDB#1322: a crash.
  Scenario: [8] A node that a subquery returns with DISTINCT stays bound in a later MATCH
    Given an empty graph
    And having executed:
      """
      CREATE (:Mask {no: 1}), (:Mask {no: 2})
      """
    When executing query:
      """
      OPTIONAL MATCH (m:Mask)
      WITH *
      CALL {
        WITH m
        RETURN DISTINCT m AS twin
      }
      MATCH (m), (twin)
      RETURN m.no AS mask, twin.no AS same
      """
    Then the result should be, in any order:
      | mask | same |
      | 1    | 1    |
      | 2    | 2    |
    And no side effects
