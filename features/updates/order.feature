Feature: The order in which updates happen, and what each sees

  Scenario: [1] An item may see the writes of those before it
    Given an empty graph
    And having executed:
      """
      CREATE ({a: 1, b: 2})
      """
    When executing query:
      """
      MATCH (x)
      SET x.a = x.b, x.b = x.a + 10
      RETURN x
      """
    Then the outcome should be one that the language allows

  Scenario: [2] Each row sees the writes of the rows before it, and the next clause sees them all
    Given an empty graph
    And having executed:
      """
      CREATE ({total: 0})
      """
    When executing query:
      """
      MATCH (x)
      UNWIND [1, 2, 4] AS step
      SET x.total = x.total + step
      RETURN x.total AS total
      """
    Then the result should be, in any order:
      | total |
      | 7     |
      | 7     |
      | 7     |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario Outline: [3] A map is evaluated before any of it is written
    Given an empty graph
    And having executed:
      """
      CREATE ({a: 1, b: 2})
      """
    When executing query:
      """
      MATCH (x)
      SET x <operator> {a: x.b, b: x.a}
      RETURN x
      """
    Then the result should be, in any order:
      | x              |
      | ({a: 2, b: 1}) |
    And the side effects should be:
      | +properties | 2 |
      | -properties | 2 |

    Examples:
      | operator |
      | =        |
      | +=       |

  Scenario: [4] Setting an entity to itself keeps its properties
    Given an empty graph
    And having executed:
      """
      CREATE ({a: 1})
      """
    When executing query:
      """
      MATCH (x)
      SET x = x
      RETURN x
      """
    Then the result should be, in any order:
      | x        |
      | ({a: 1}) |
    And no side effects

  @built-in-engines
  Scenario: [5] CREATE makes the nodes left to right, and then the relationships
    Given an empty graph
    When executing query:
      """
      CREATE (a {n: 1})-[r:T {n: b.n + 1}]->(b {n: a.n + 1}), (c {n: r.n + 1})
      RETURN [a.n, b.n, r.n, c.n] AS numbers
      """
    Then the result should be, in any order:
      | numbers      |
      | [1, 2, 3, 4] |
    And the side effects should be:
      | +nodes         | 3 |
      | +relationships | 1 |
      | +properties    | 4 |

  Scenario: [6] An undirected MERGE creates rightwards, and matches either way
    Given an empty graph
    And having executed:
      """
      CREATE (:A), (:B)
      """
    When executing query:
      """
      MATCH (a:A), (b:B)
      MERGE (b)-[made:T]-(a)
      MERGE (a)-[found:T]-(b)
      RETURN startNode(made) AS start, made = found AS same
      """
    Then the result should be, in any order:
      | start | same |
      | (:B)  | true |
    And the side effects should be:
      | +relationships | 1 |

  Scenario: [7] A clause sees none of the writes of those after it
    Given an empty graph
    And having executed:
      """
      CREATE (:A), (:A)
      """
    When executing query:
      """
      UNWIND [1, 2] AS round
      MATCH (:A)
      CREATE (:A)
      WITH count(*) AS made
      MATCH (a:A)
      RETURN made, count(a) AS found
      """
    Then the result should be, in any order:
      | made | found |
      | 4    | 6     |
    And the side effects should be:
      | +nodes | 4 |

  Scenario: [8] A projected value is not changed by a later write
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1})
      """
    When executing query:
      """
      MATCH (x)
      WITH x, x.n AS before, properties(x) AS map
      SET x.n = 2
      RETURN before, map, x.n AS after
      """
    Then the result should be, in any order:
      | before | map    | after |
      | 1      | {n: 1} | 2     |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario: [9] LIMIT does not undo or spare the updates before it
    Given an empty graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS n
      CREATE (x)
      RETURN x LIMIT 0
      """
    Then the result should be, in any order:
      | x |
    And the side effects should be:
      | +nodes | 3 |

  Scenario: [10] An update takes the rows in the order of the ORDER BY just before it
    Given an empty graph
    And having executed:
      """
      CREATE ({text: ''})
      """
    When executing query:
      """
      MATCH (x)
      UNWIND ['b', 'c', 'a'] AS letter
      WITH x, letter ORDER BY letter DESC
      SET x.text = x.text + letter
      RETURN DISTINCT x.text AS text
      """
    Then the result should be, in any order:
      | text  |
      | 'cba' |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario: [11] With no ORDER BY, any row may write last
    Given an empty graph
    And having executed:
      """
      CREATE (:Target), (:Source {n: 1}), (:Source {n: 2})
      """
    When executing query:
      """
      MATCH (target:Target), (source:Source)
      SET target.n = source.n
      RETURN DISTINCT target.n IN [1, 2] AS either
      """
    Then the result should be, in any order:
      | either |
      | true   |
    And the side effects should be:
      | +properties | 1 |

  @built-in-engines
  Scenario: [12] A read may follow an update with no WITH between
    Given an empty graph
    When executing query:
      """
      CREATE (:A)
      MATCH (a:A)
      RETURN count(a) AS found
      """
    Then the result should be, in any order:
      | found |
      | 1     |
    And the side effects should be:
      | +nodes  | 1 |
      | +labels | 1 |

  Scenario Outline: [13] A property holds a scalar, or a list of scalars of one type
    Given an empty graph
    When executing query:
      """
      CREATE (x {p: <value>})
      RETURN x.p AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And the side effects should be:
      | +nodes      | 1 |
      | +properties | 1 |

    Examples:
      | value         |
      | []            |
      | [true, false] |
      | ['a', '']     |

  Scenario Outline: [14] No other value can be a property
    Given an empty graph
    When executing query:
      """
      CREATE (other)
      CREATE ({p: <value>})
      """
    Then a TypeError should be raised at runtime: InvalidPropertyType

    Examples:
      | value                                 |
      | {}                                    |
      | other                                 |
      | [null]                                |
      | [1, null]                             |
      | [1, 'a']                              |
      | [[1]]                                 |
      | [date('2020-01-01'), duration('P1D')] |
