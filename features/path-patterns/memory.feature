@dialect:reachability
Feature: Path patterns compared to regular expressions with binding
  Each row of the proposal's table. The data value is the property r. Each result lists, for every
  match, the names of its two ends.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (p:P {n: 'p', r: 1}), (q {n: 'q', r: 2}), (s {n: 's', r: 1}), (t:P {n: 't', r: 2}),
             (p)-[:a]->(q), (q)-[:a]->(s), (s)-[:a]->(p), (p)-[:b]->(q), (q)-[:b]->(t)
      """

  Scenario Outline: Expressions without assignment
    When executing query:
      """
      MATCH <pattern>
      WITH v.n + w.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | row   | pattern                        | pairs                                                  |
      | ε     | (v)-/()/-(w)                   | ['pp', 'qq', 'ss', 'tt']                               |
      | a     | (v)-/:b/->(w)                  | ['pq', 'qt']                                           |
      | a⁻    | (v)-/<:b/->(w)                 | ['qp', 'tq']                                           |
      | α · β | (v)-/:b :a/->(w)               | ['ps']                                                 |
      | α ∪ β | (v)-/:a \| :b/->(w)            | ['pq', 'qs', 'qt', 'sp']                               |
      | α⁺    | (v)-/:a+/->(w)                 | ['pp', 'pq', 'ps', 'qp', 'qq', 'qs', 'sp', 'sq', 'ss'] |
      | α[c]  | (v)-/:b+/->(w) WHERE w.r = v.r | ['qt']                                                 |

  Scenario: An assignment holds for one repetition of its predicate
    When executing query:
      """
      PATH PATTERN alpha_scope = (v)-/-/->(w) WHERE v.r <= w.r
      MATCH (v)-/~alpha_scope+/->(w)
      WITH v.n + w.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                |
      | ['pq', 'pt', 'qt', 'sp', 'sq', 'st'] |
    And no side effects

  Scenario: A predicate does not see the variables of one that refers to it
    When executing query:
      """
      PATH PATTERN inner = (w) WHERE w.r = v.r
      PATH PATTERN outer = (v)-/:a ~inner/->()
      MATCH (x)-/~outer/->()
      RETURN x
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable
