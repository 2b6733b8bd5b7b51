Feature: Path patterns: the proposal's examples
  Each query is the proposal's own, on a small graph that also holds near misses. Each result lists,
  for every match, the names of its two ends.

  Scenario Outline: The empty path expression is any one relationship
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}),
             (a)-[:T]->(b), (b)-[:U]->(b)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs              |
      | ['ab', 'ba', 'bb'] |
    And no side effects

    Examples:
      | pattern      |
      | (x)-//-(y)   |
      | (x)-/-/-(y)  |
      | (x)-/[]/-(y) |
      | (x)--(y)     |

  Scenario Outline: A pattern matching a path of length 0
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}),
             (a)-[:T]->(b)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['aa', 'bb'] |
    And no side effects

    Examples:
      | pattern              |
      | (x)-/()/-(y)         |
      | (x), (y) WHERE x = y |

  Scenario: Someone loved by someone hated by someone you know, transitively
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}), (f {n: 'f'}),
             (g {n: 'g'}), (h {n: 'h'}),
             (a)-[:KNOWS]->(b), (b)-[:HATES]->(c), (c)-[:LOVES]->(d), (c)-[:KNOWS]->(e),
             (e)-[:HATES]->(f), (f)-[:LOVES]->(g), (b)-[:LOVES]->(h)
      """
    When executing query:
      """
      MATCH (you)-/[:KNOWS :HATES]+ :LOVES/->(someone)
      WITH you.n + someone.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs              |
      | ['ad', 'ag', 'cg'] |
    And no side effects

  Scenario: Directions for different parts of the pattern
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}), (f {n: 'f'}),
             (a)-[:KNOWS]->(b), (c)-[:HATES]->(b), (c)-[:LOVES]->(d), (b)-[:HATES]->(e),
             (e)-[:LOVES]->(f)
      """
    When executing query:
      """
      MATCH (you)-/[:KNOWS <:HATES]+ :LOVES/->(someone)
      WITH you.n + someone.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['ad'] |
    And no side effects

  Scenario: A chain of unreciprocated lovers
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:LOVES]->(b), (b)-[:LOVES]->(c), (c)-[:LOVES]->(b), (c)-[:LOVES]->(d),
             (d)-[:LOVES]->(e)
      """
    When executing query:
      """
      PATH PATTERN unreciprocated_love = (a)-[:LOVES]->(b)
        WHERE NOT EXISTS { (b)-[:LOVES]->(a) }
      MATCH (you)-/~unreciprocated_love*/->(someone)
      WITH you.n + someone.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                  |
      | ['aa', 'ab', 'bb', 'cc', 'cd', 'ce', 'dd', 'de', 'ee'] |
    And no side effects

  Scenario: Friends of friends that are not haters
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:KNOWS]->(b), (b)-[:KNOWS]->(c), (a)-[:KNOWS]->(d), (d)-[:KNOWS]->(e),
             (d)-[:HATES]->(a)
      """
    When executing query:
      """
      PATH PATTERN not_a_hater = (x)
        WHERE NOT EXISTS { (x)-[:HATES]->() }
      MATCH (you)-/:KNOWS ~not_a_hater :KNOWS/-(friend_of_friendly_friend)
      WITH you.n + friend_of_friendly_friend.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ac', 'ca'] |
    And no side effects

  Scenario Outline: Chains of co-authorship, in any direction since the pattern is symmetrical
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (p:Book {n: 'p'}),
             (q:Book {n: 'q'}), (r:Song {n: 'r'}),
             (a)-[:AUTHORED]->(p), (b)-[:AUTHORED]->(p), (b)-[:AUTHORED]->(q),
             (c)-[:AUTHORED]->(q), (c)-[:AUTHORED]->(r), (d)-[:AUTHORED]->(r)
      """
    When executing query:
      """
      PATH PATTERN co_author = (a)-[:AUTHORED]->(:Book)<-[:AUTHORED]-(b)
      MATCH <pattern>
      WITH you.n + someone.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                                          |
      | ['aa', 'ab', 'ac', 'ba', 'bb', 'bc', 'ca', 'cb', 'cc', 'dd', 'pp', 'qq', 'rr'] |
    And no side effects

    Examples:
      | pattern                        |
      | (you)-/~co_author*/-(someone)  |
      | (you)-/~co_author*/->(someone) |
      | (you)<-/~co_author*/-(someone) |

  Scenario: Every second node in the path has label A
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {n: 'a'}), (b {n: 'b'}), (c:A {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (f {n: 'f'}),
             (a)-[:T]->(b), (b)-[:T]->(c), (c)-[:T]->(d), (d)-[:T]->(e), (e)-[:T]->(f)
      """
    When executing query:
      """
      PATH PATTERN a_and_other = (:A)--()
      MATCH (a)-/ [~a_and_other -]* | [- ~a_and_other]* /-(b)
      WITH a.n + b.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                                                |
      | ['aa', 'ac', 'ae', 'bb', 'bd', 'ca', 'cc', 'ce', 'db', 'dd', 'ea', 'ec', 'ee', 'ff'] |
    And no side effects

  Scenario: At least two instances of an X linked to a Y
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b:X {n: 'b'}), (c:Y {n: 'c'}), (d:X {n: 'd'}), (e:Y {n: 'e'}),
             (f {n: 'f'}),
             (a)-[:T]->(b), (b)-[:T]->(c), (c)-[:T]->(d), (d)-[:T]->(e), (e)-[:T]->(f)
      """
    When executing query:
      """
      MATCH (a)-/-* (:X)-(:Y) -* (:X)-(:Y) -*/-(b)
      WITH a.n + b.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                    |
      | ['ae', 'af', 'be', 'bf'] |
    And no side effects

  Scenario: Pairs of nodes with no such path between them
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}),
             (a)-[:X]->(b), (b)-[:Y]->(c)
      """
    When executing query:
      """
      MATCH (a), (b)
      WHERE NOT EXISTS { (a)-/:X+/-(b) }
      WITH a.n + b.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                      |
      | ['aa', 'ac', 'bb', 'bc', 'ca', 'cb', 'cc'] |
    And no side effects

  Scenario Outline: Every node differs from the first, with the predicate's name as its path
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a', foo: 1}), (b {n: 'b', foo: 2}), (c {n: 'c', foo: 1}),
             (d {n: 'd', foo: 3}),
             (a)-[:X]->(b), (b)-[:X]->(c), (c)-[:X]->(d)
      """
    When executing query:
      """
      PATH PATTERN some_pattern = ()-/:X+/->()
      PATH PATTERN different_from_first = (first)-/~some_pattern/<arrow>()
        WHERE all(n IN nodes(different_from_first) WHERE n = first OR n.foo <> first.foo)
      MATCH (x)-/~different_from_first/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | arrow | pairs                                                        |
      | -     | ['ab', 'ad', 'ba', 'bc', 'bd', 'cb', 'cd', 'da', 'db', 'dc'] |
      | ->    | ['ab', 'bc', 'bd', 'cd']                                     |

  Scenario: Cousins at any distance
    Given an empty graph
    And having executed:
      """
      CREATE (g {n: 'g'}), (p {n: 'p'}), (q {n: 'q'}), (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}),
             (p)-[:PARENT]->(g), (q)-[:PARENT]->(g), (a)-[:PARENT]->(p), (b)-[:PARENT]->(p),
             (c)-[:PARENT]->(q)
      """
    When executing query:
      """
      PATH PATTERN cousin = ()-/:PARENT> [ ~cousin | ()] <:PARENT/-()
      MATCH (me)-/~cousin/-(my_cousin)
      RETURN me.n AS me, collect(my_cousin.n) AS cousins
      """
    Then the result should be (ignoring element order for lists):
      | me  | cousins    |
      | 'a' | ['b', 'c'] |
      | 'b' | ['a', 'c'] |
      | 'c' | ['a', 'b'] |
      | 'p' | ['q']      |
      | 'q' | ['p']      |
    And no side effects

  @dialect:reachability
  Scenario: Under reachability, one is one's own cousin
    Given an empty graph
    And having executed:
      """
      CREATE (g {n: 'g'}), (p {n: 'p'}), (q {n: 'q'}), (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}),
             (p)-[:PARENT]->(g), (q)-[:PARENT]->(g), (a)-[:PARENT]->(p), (b)-[:PARENT]->(p),
             (c)-[:PARENT]->(q)
      """
    When executing query:
      """
      PATH PATTERN cousin = ()-/:PARENT> [ ~cousin | ()] <:PARENT/-()
      MATCH (me)-/~cousin/-(my_cousin)
      WITH me.n + my_cousin.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                                          |
      | ['aa', 'ab', 'ac', 'ba', 'bb', 'bc', 'ca', 'cb', 'cc', 'pp', 'pq', 'qp', 'qq'] |
    And no side effects
