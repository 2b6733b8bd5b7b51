Feature: Path patterns: each construct
  Path patterns are a proposed change to Cypher that the openCypher community has not approved. Each
  result lists, for every match, the names of its two ends.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {n: 'a', k: 1}), (b:B {n: 'b', k: 2}), (c:A:B {n: 'c', k: 1}), (d {n: 'd'}),
             (a)-[:X {w: 1}]->(b), (b)-[:Y {w: 1}]->(c), (c)-[:X {w: 2}]->(d), (a)-[:Y]->(c)
      """

  Scenario Outline: A type, or any relationship
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern       | pairs                    |
      | (x)-/:X/->(y) | ['ab', 'cd']             |
      | (x)<-/:X/-(y) | ['ba', 'dc']             |
      | (x)-/:X/-(y)  | ['ab', 'ba', 'cd', 'dc'] |
      | (x)-/:Z/->(y) | []                       |
      | (x)-/-/->(y)  | ['ab', 'ac', 'bc', 'cd'] |

  Scenario Outline: A node predicate stays on its node
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                | pairs                    |
      | (x)-/()/->(y)          | ['aa', 'bb', 'cc', 'dd'] |
      | (x)-/(:A)/->(y)        | ['aa', 'cc']             |
      | (x)-/(:A:B)/->(y)      | ['cc']                   |
      | (x)-/(:A\|B)/->(y)     | ['aa', 'bb', 'cc']       |
      | (x)-/({k: 1})/->(y)    | ['aa', 'cc']             |
      | (x)-/({k: 1.0})/->(y)  | ['aa', 'cc']             |
      | (x)-/(:B {k: 1})/->(y) | ['cc']                   |
      | (x)-/({k: null})/->(y) | []                       |
      | (x)-/:X (:B) :Y/->(y)  | ['ac']                   |
      | (x)-/:X (:A) :Y/->(y)  | []                       |

  Scenario Outline: Sequence and alternative, which binds more tightly
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                  | pairs                    |
      | (x)-/:X :Y/->(y)         | ['ac']                   |
      | (x)-/:Y :X/->(y)         | ['ad', 'bd']             |
      | (x)-/:X \| :Y/->(y)      | ['ab', 'ac', 'bc', 'cd'] |
      | (x)-/:X :Y \| :X/->(y)   | ['ac']                   |
      | (x)-/:X [:Y \| :X]/->(y) | ['ac']                   |
      | (x)-/[:X :Y] \| :X/->(y) | ['ab', 'ac', 'cd']       |

  Scenario Outline: Repetition
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern             | pairs                                                                    |
      | (x)-/-*/->(y)       | ['aa', 'ab', 'ac', 'ac', 'ad', 'ad', 'bb', 'bc', 'bd', 'cc', 'cd', 'dd'] |
      | (x)-/-*../->(y)     | ['aa', 'ab', 'ac', 'ac', 'ad', 'ad', 'bb', 'bc', 'bd', 'cc', 'cd', 'dd'] |
      | (x)-/-+/->(y)       | ['ab', 'ac', 'ac', 'ad', 'ad', 'bc', 'bd', 'cd']                         |
      | (x)-/:X?/->(y)      | ['aa', 'ab', 'bb', 'cc', 'cd', 'dd']                                     |
      | (x)-/-*2../->(y)    | ['ac', 'ad', 'ad', 'bd']                                                 |
      | (x)-/-*2..2/->(y)   | ['ac', 'ad', 'bd']                                                       |
      | (x)-/-*..1/->(y)    | ['aa', 'ab', 'ac', 'bb', 'bc', 'cc', 'cd', 'dd']                         |
      | (x)-/:X*0..0/->(y)  | ['aa', 'bb', 'cc', 'dd']                                                 |
      | (x)-/-*3..2/->(y)   | []                                                                       |
      | (x)-/(:A)*3../->(y) | ['aa', 'cc']                                                             |
      | (x)-/[:Y :X]+/->(y) | ['ad', 'bd']                                                             |

  Scenario: The bounds of a repetition may be parameters
    Given parameters are:
      | least | 2 |
      | most  | 3 |
    When executing query:
      """
      MATCH (x)-/-*$least..$most/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                    |
      | ['ac', 'ad', 'ad', 'bd'] |
    And no side effects

  Scenario Outline: A group's properties hold for each of its relationships
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                        | pairs              |
      | (x)-/[-+ {w: 1}]/->(y)         | ['ab', 'ac', 'bc'] |
      | (x)-/[:Y :X {w: 1}]/->(y)      | []                 |
      | (x)-/[:Y {w: 1}] :X/->(y)      | ['bd']             |
      | (x)-/[{w: 2}]/->(y)            | ['cd']             |
      | (x)-/[[- {w: 1}] {w: 2}]/->(y) | []                 |
      | (x)-/[(:A) {w: 9}]/->(y)       | ['aa', 'cc']       |

  Scenario: A group's properties reach into a named predicate
    When executing query:
      """
      PATH PATTERN two = ()-->()-->()
      MATCH (x)-/[~two {w: 1}]/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['ac'] |
    And no side effects

  Scenario: A property predicate may use a variable that is already bound
    When executing query:
      """
      MATCH (x)
      MATCH (x)-/-+ ({k: x.k})/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ac', 'ac'] |
    And no side effects

  Scenario Outline: An empty group is any one relationship
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern          | pairs                    |
      | (x)-/[]/->(y)    | ['ab', 'ac', 'bc', 'cd'] |
      | (x)-/[] :X/->(y) | ['ad', 'bd']             |

  Scenario Outline: A path gives one row, however many ways it is derived
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern                  | pairs                                                                    |
      | (x)-/:X \| :X \| -/->(y) | ['ab', 'ac', 'bc', 'cd']                                                 |
      | (x)-/[-*]*/->(y)         | ['aa', 'ab', 'ac', 'ac', 'ad', 'ad', 'bb', 'bc', 'bd', 'cc', 'cd', 'dd'] |
      | (x)-/-* -*/->(y)         | ['aa', 'ab', 'ac', 'ac', 'ad', 'ad', 'bb', 'bc', 'bd', 'cc', 'cd', 'dd'] |
      | (x)-/:X? :X?/->(y)       | ['aa', 'ab', 'bb', 'cc', 'cd', 'dd']                                     |
      | (x)-/() \| (:A)/->(y)    | ['aa', 'bb', 'cc', 'dd']                                                 |

  Scenario: Path assignment binds the whole path
    When executing query:
      """
      MATCH p = ({n: 'a'})-/-* (:B)/->()-[:X]->()
      RETURN [node IN nodes(p) | node.n] AS nodes, [r IN relationships(p) | type(r)] AS types
      """
    Then the result should be, in any order:
      | nodes                | types           |
      | ['a', 'b', 'c', 'd'] | ['X', 'Y', 'X'] |
      | ['a', 'c', 'd']      | ['Y', 'X']      |
    And no side effects

  Scenario: OPTIONAL MATCH pads a row that has no path
    When executing query:
      """
      MATCH (x)
      OPTIONAL MATCH p = (x)-/:Y :X/->(y)
      RETURN x.n AS x, y.n AS y, length(p) AS length
      """
    Then the result should be, in any order:
      | x   | y    | length |
      | 'a' | 'd'  | 2      |
      | 'b' | 'd'  | 2      |
      | 'c' | null | null   |
      | 'd' | null | null   |
    And no side effects

  Scenario: EXISTS and COUNT take path patterns
    When executing query:
      """
      MATCH (x)
      RETURN x.n AS x, EXISTS { (x)-/:X :Y/->() } AS found, COUNT { (x)-/-+/->() } AS paths
      """
    Then the result should be, in any order:
      | x   | found | paths |
      | 'a' | true  | 5     |
      | 'b' | false | 2     |
      | 'c' | false | 1     |
      | 'd' | false | 0     |
    And no side effects
