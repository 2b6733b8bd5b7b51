# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of expressions

  # neo4j/neo4j#13006: an inequality and its negation were both false.
  Scenario: [1] NOT of an inequality with NaN is true
    Given an empty graph
    And having executed:
      """
      CREATE (:Dial {name: 'stuck', rise: 0.0, span: 0.0}), (:Dial {name: 'fine', rise: 1.0, span: 2.0}),
             (:Dial {name: 'blank'})
      """
    When executing query:
      """
      MATCH (d:Dial)
      WITH d.name AS dial, d.rise / d.span AS slope, 2.5 AS steepest
      RETURN dial, steepest >= slope AS gentle, NOT (steepest >= slope) AS negated
      """
    Then the result should be, in any order:
      | dial    | gentle | negated |
      | 'stuck' | false  | true    |
      | 'fine'  | true   | false   |
      | 'blank' | null   | null    |
    And no side effects

  # neo4j/neo4j#13473: an internal error.
  Scenario: [2] One boolean property may recur under nested XOR, OR and AND
    Given an empty graph
    And having executed:
      """
      CREATE (:Lamp {name: 'porch', lit: true}), (:Lamp {name: 'dock', lit: false}),
             (:Lamp {name: 'hall', lit: false}), (:Lamp {name: 'nook'})
      """
    When executing query:
      """
      MATCH (l:Lamp)
      WHERE ((((((l.name ENDS WITH 'k') OR ('ab' CONTAINS 'z')) XOR false) OR l.lit) XOR l.lit) AND NOT l.lit) XOR l.lit
      RETURN l.name AS lamp
      """
    Then the result should be, in any order:
      | lamp    |
      | 'porch' |
      | 'dock'  |
    And no side effects

  # memgraph/memgraph#3080: a crash.
  Scenario: [3] A comprehension of ids may follow another item of a list
    Given an empty graph
    And having executed:
      """
      CREATE (:Attic)
      """
    When executing query:
      """
      MATCH (g:Ghost)
      WITH collect(g) AS ghosts
      RETURN ['seen', [one IN ghosts | id(one)]] AS report
      """
    Then the result should be, in any order:
      | report       |
      | ['seen', []] |
    And no side effects

  # ArcadeData/arcadedb#5083: no rows.
  Scenario: [4] A simple CASE works as a filter
    Given an empty graph
    And having executed:
      """
      CREATE (:Pear {no: 1, state: 'ripe'}), (:Pear {no: 2, state: 'hard'}), (:Pear {no: 3})
      """
    When executing query:
      """
      MATCH (p:Pear)
      WHERE CASE p.state WHEN 'ripe' THEN true ELSE false END
      RETURN p.no AS pear
      """
    Then the result should be, in any order:
      | pear |
      | 1    |
    And no side effects
