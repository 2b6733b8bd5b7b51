Feature: Path patterns: directions
  The proposal's examples and equivalences of direction, and the rulings on what it leaves loose.
  Each result lists, for every match, the names of its two ends.

  Scenario Outline: An override flips the relationships of a group, not their order
    Given an empty graph
    And having executed:
      """
      CREATE (p {n: 'p'}), (q {n: 'q'}), (r {n: 'r'}), (s {n: 's'}), (t {n: 't'}), (u {n: 'u'}),
             (v {n: 'v'}), (w {n: 'w'}),
             (p)-[:a]->(q), (r)-[:b]->(q), (s)-[:c]->(r), (s)-[:d]->(t), (u)-[:c]->(q),
             (v)-[:b]->(u), (v)-[:d]->(w)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['pt'] |
    And no side effects

    Examples:
      | pattern                                  |
      | (x)-/:a <[:b :c] :d/->(y)                |
      | (x)-/:a/->()<-/:b :c/-()-/:d/->(y)       |
      | (x)-[:a]->()<-[:b]-()<-[:c]-()-[:d]->(y) |

  Scenario Outline: An override may allow either direction
    Given an empty graph
    And having executed:
      """
      CREATE (p {n: 'p'}), (q {n: 'q'}), (r {n: 'r'}), (s {n: 's'}), (t {n: 't'}), (u {n: 'u'}),
             (p)-[:a]->(q), (q)-[:b]->(r), (s)-[:b]->(q), (r)-[:c]->(t), (s)-[:c]->(u)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['pt', 'pu'] |
    And no side effects

    Examples:
      | pattern                        |
      | (x)-/:a <:b> :c/->(y)          |
      | (x)-/:a/->()-/:b/-()-/:c/->(y) |

  Scenario Outline: Six spellings of either direction
    Given an empty graph
    And having executed:
      """
      CREATE (p {n: 'p'}), (q {n: 'q'}),
             (p)-[:a]->(q)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['pq', 'qp'] |
    And no side effects

    Examples:
      | pattern          |
      | (x)-/:a/-(y)     |
      | (x)-/<:a>/-(y)   |
      | (x)-/<:a>/->(y)  |
      | (x)<-/<:a>/-(y)  |
      | (x)<-/<:a>/->(y) |
      | (x)<-/:a/->(y)   |

  Scenario Outline: Either direction is all rightwards or all leftwards
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (a)-[:X]->(d), (e)-[:Y]->(d)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['ac'] |
    And no side effects

    Examples:
      | pattern                             |
      | (x)-/<[:X :Y]>/->(y)                |
      | (x)-/[<[:X :Y]] \| [[:X :Y]>]/->(y) |
      | (x)-/:X :Y/-(y)                     |

  Scenario: Each step may be given either direction
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (a)-[:X]->(d), (e)-[:Y]->(d)
      """
    When executing query:
      """
      MATCH (x)-/<:X> <:Y>/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ac', 'ae'] |
    And no side effects

  Scenario Outline: The innermost override wins
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (a)-[:X]->(d), (e)-[:Y]->(d)
      """
    When executing query:
      """
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['ae'] |
    And no side effects

    Examples:
      | pattern              |
      | (x)-/:X <:Y/->(y)    |
      | (x)-/<[:X> :Y]/->(y) |
      | (x)<-/:X> :Y/-(y)    |
      | (x)<-/[:X <:Y]>/-(y) |

  Scenario Outline: A predicate is mirrored whole against its declared direction
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}), (f {n: 'f'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (d)-[:Y]->(e), (e)-[:X]->(f)
      """
    When executing query:
      """
      PATH PATTERN alpha = ()-[:X]->()-[:Y]->()
      PATH PATTERN beta = ()<-[:Y]-()<-[:X]-()
      PATH PATTERN gamma = ()-/[:X :Y]> | <[:Y :X]/-()
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs  |
      | ['ac'] |
    And no side effects

    Examples:
      | pattern           |
      | (x)-/~alpha/->(y) |
      | (y)<-/~alpha/-(x) |
      | (y)<-/~beta/-(x)  |
      | (x)-/~beta/->(y)  |

  Scenario Outline: A predicate with no direction matches both ways, as does a reference with none
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}), (f {n: 'f'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (d)-[:Y]->(e), (e)-[:X]->(f)
      """
    When executing query:
      """
      PATH PATTERN alpha = ()-[:X]->()-[:Y]->()
      PATH PATTERN beta = ()<-[:Y]-()<-[:X]-()
      PATH PATTERN gamma = ()-/[:X :Y]> | <[:Y :X]/-()
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs        |
      | ['ac', 'ca'] |
    And no side effects

    Examples:
      | pattern                      |
      | (x)-/~gamma/->(y)            |
      | (x)<-/~gamma/-(y)            |
      | (x)-/~gamma/-(y)             |
      | (x)-/~alpha/-(y)             |
      | (x)-/~alpha> \| <~alpha/-(y) |
      | (x)-/<~beta \| ~beta>/-(y)   |
      | (x)-/~beta/-(y)              |

  Scenario Outline: A predicate with arrows both ways counts as declared rightwards
    Given an empty graph
    And having executed:
      """
      CREATE (a {n: 'a'}), (b {n: 'b'}), (c {n: 'c'}), (d {n: 'd'}), (e {n: 'e'}),
             (a)-[:X]->(b), (b)-[:Y]->(c), (a)-[:X]->(d), (e)-[:Y]->(d)
      """
    When executing query:
      """
      PATH PATTERN meet = ()-[:X]->()<-[:Y]-()
      PATH PATTERN loose = ()-[:X]-()-[:Y]-()
      MATCH <pattern>
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | pattern           | pairs                    |
      | (x)-/~meet/->(y)  | ['ae']                   |
      | (x)<-/~meet/-(y)  | ['ea']                   |
      | (x)-/~loose/->(y) | ['ac', 'ae', 'ca', 'ea'] |
