@dialect:reachability
Feature: Path patterns compared to GXPath
  Each row of the proposal's table but the complement of a path, which it cannot express. The data
  value is the property r. Each result lists, for every match, the names of its two ends.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (p:P {n: 'p', r: 1}), (q {n: 'q', r: 2}), (s {n: 's', r: 1}), (t:P {n: 't', r: 2}),
             (p)-[:a]->(q), (q)-[:a]->(s), (s)-[:a]->(p), (p)-[:b]->(q), (q)-[:b]->(t)
      """

  Scenario Outline: Path expressions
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
      | row   | pattern            | pairs                                                        |
      | ε     | (v)-/()/-(w)       | ['pp', 'qq', 'ss', 'tt']                                     |
      | _     | (v)-/-/->(w)       | ['pq', 'qs', 'qt', 'sp']                                     |
      | a     | (v)-/:a/->(w)      | ['pq', 'qs', 'sp']                                           |
      | a⁻    | (v)-/<:a/->(w)     | ['ps', 'qp', 'sq']                                           |
      | α*    | (v)-/:a*/->(w)     | ['pp', 'pq', 'ps', 'qp', 'qq', 'qs', 'sp', 'sq', 'ss', 'tt'] |
      | α · β | (v)-/:a :b/->(w)   | ['pt', 'sq']                                                 |
      | α ∪ β | (v)-/:a\|:b/->(w)  | ['pq', 'qs', 'qt', 'sp']                                     |
      | α^n,m | (v)-/:a*4..5/->(w) | ['pq', 'ps', 'qp', 'qs', 'sp', 'sq']                         |

  Scenario Outline: Path expressions that need a named predicate
    When executing query:
      """
      PATH PATTERN named = <definition>
      MATCH (x)-/~named/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | row   | definition                                   | pairs                          |
      | [φ]   | (v) WHERE v.r = 1                            | ['pp', 'ss']                   |
      | α=    | (v)-/:a+/->(w) WHERE v.r = w.r               | ['pp', 'ps', 'qq', 'sp', 'ss'] |
      | α≠    | (v)-/:a+/->(w) WHERE v.r <> w.r              | ['pq', 'qp', 'qs', 'sq']       |
      | α ∩ β | (v)-/:a/->(w) WHERE EXISTS { (v)-/:b/->(w) } | ['pq']                         |

  Scenario Outline: Node predicates
    When executing query:
      """
      PATH PATTERN named = <definition>
      MATCH (x)-/~named/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | row     | definition                                                         | pairs              |
      | ⟨α⟩     | (v) WHERE EXISTS { (v)-/:b/->() }                                  | ['pp', 'qq']       |
      | ¬φ      | (v) WHERE NOT v:P                                                  | ['qq', 'ss']       |
      | φ ∧ ψ   | (v) WHERE v.r = 1 AND v:P                                          | ['pp']             |
      | φ ∨ ψ   | (v) WHERE v.r = 1 OR v:P                                           | ['pp', 'ss', 'tt'] |
      | c=      | (v) WHERE v.r = 2                                                  | ['qq', 'tt']       |
      | c≠      | (v) WHERE v.r <> 2                                                 | ['pp', 'ss']       |
      | ⟨α = β⟩ | (v) WHERE EXISTS { (v)-/:a/->(w), (v)-/:b/->(y) WHERE w.r = y.r }  | ['pp']             |
      | ⟨α ≠ β⟩ | (v) WHERE EXISTS { (v)-/:a/->(w), (v)-/:b/->(y) WHERE w.r <> y.r } | ['qq']             |
