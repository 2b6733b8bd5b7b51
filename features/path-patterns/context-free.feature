Feature: Named path predicates as a context-free grammar
  Each row of the proposal's table, and recursion, which means the least fixed point. The graph
  spells aabb. Each result lists, for every match, the names of its two ends.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (p {n: 'p'}), (q {n: 'q'}), (r {n: 'r'}), (s {n: 's'}), (t {n: 't'}),
             (p)-[:a]->(q), (q)-[:a]->(r), (r)-[:b]->(s), (s)-[:b]->(t)
      """

  Scenario Outline: Productions
    When executing query:
      """
      PATH PATTERN A = ()-/<body>/->()
      MATCH (x)-/~A/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | production | body     | pairs                                            |
      | A → ε      | ()       | ['pp', 'qq', 'rr', 'ss', 'tt']                   |
      | A → a      | :a       | ['pq', 'qr']                                     |
      | A → α \| β | :a \| :b | ['pq', 'qr', 'rs', 'st']                         |
      | A → α β    | :a :b    | ['qs']                                           |
      | A → α*     | :a*      | ['pp', 'pq', 'pr', 'qq', 'qr', 'rr', 'ss', 'tt'] |

  Scenario Outline: Recursion
    When executing query:
      """
      PATH PATTERN A = ()-/<body>/->()
      MATCH (x)-/~A/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | production      | body                  | pairs              |
      | A → a A b \| ab | [:a ~A :b] \| [:a :b] | ['pt', 'qs']       |
      | A → A a \| a    | [~A :a] \| :a         | ['pq', 'pr', 'qr'] |
      | A → A A \| b    | [~A ~A] \| :b         | ['rs', 'rt', 'st'] |
      | A → A \| a      | ~A \| :a              | ['pq', 'qr']       |
      | A → A           | ~A                    | []                 |
      | A → a A         | :a ~A                 | []                 |

  Scenario: Mutual recursion, before its definition
    When executing query:
      """
      PATH PATTERN even = ()-/() | [- ~odd]/->()
      PATH PATTERN odd = ()-/- ~even/->()
      MATCH (x)-/~odd/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                |
      | ['pq', 'ps', 'qr', 'qt', 'rs', 'st'] |
    And no side effects

  Scenario: A recursive predicate is mirrored whole
    When executing query:
      """
      PATH PATTERN A = ()-/:a ~A? :b/->()
      MATCH (x)<-/~A/-(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['sq', 'tp'] |
    And no side effects

  Scenario: A predicate's WHERE holds at each level of its recursion
    When executing query:
      """
      PATH PATTERN A = ()-/- ~A?/->() WHERE length(A) < 3
      MATCH (x)-/~A/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                      |
      | ['pq', 'pr', 'qr', 'qs', 'rs', 'rt', 'st'] |
    And no side effects

  Scenario: A predicate's variables are its own
    When executing query:
      """
      PATH PATTERN A = (y)-[:b]->(x)
      MATCH (x)-/~A/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['rs', 'st'] |
    And no side effects

  Scenario: A predicate must be defined
    When executing query:
      """
      MATCH (x)-/~missing/->()
      RETURN x
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

  Scenario: A predicate is defined once
    When executing query:
      """
      PATH PATTERN A = ()-->()
      PATH PATTERN A = ()<--()
      MATCH (x)-/~A/->()
      RETURN x
      """
    Then a SyntaxError should be raised at compile time: VariableAlreadyBound

  Scenario: Recursion cannot pass through WHERE, where it may have no least fixed point
    When executing query:
      """
      PATH PATTERN A = (v) WHERE NOT EXISTS { (v)-/~A/->() }
      MATCH (x)-/~A/->()
      RETURN x
      """
    Then a SyntaxError should be raised at compile time: InvalidRelationshipPattern
