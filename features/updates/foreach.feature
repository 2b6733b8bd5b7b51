Feature: FOREACH

  Scenario: [1] The body runs once for each row and item, and the table stays as it is
    Given an empty graph
    When executing query:
      """
      UNWIND [0, 2, 3] AS copies
      FOREACH (copy IN range(1, copies) | CREATE (:Copy))
      RETURN copies
      """
    Then the result should be, in any order:
      | copies |
      | 0      |
      | 2      |
      | 3      |
    And the side effects should be:
      | +nodes  | 5 |
      | +labels | 1 |

  Scenario: [2] Items go in the list's order, each seeing the writes before it
    Given an empty graph
    And having executed:
      """
      CREATE ({text: ''})
      """
    When executing query:
      """
      MATCH (x)
      FOREACH (letter IN ['a', 'b', 'c'] | SET x.text = x.text + letter SET x.text = x.text + '.')
      RETURN x.text AS text
      """
    Then the result should be, in any order:
      | text     |
      | 'a.b.c.' |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario: [3] MERGE finds what an earlier item made
    Given an empty graph
    When executing query:
      """
      FOREACH (n IN [1, 2, 1, 1] | MERGE (x {n: n}) ON CREATE SET x.seen = 1 ON MATCH SET x.seen = x.seen + 1)
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes      | 2 |
      | +properties | 4 |
    When executing control query:
      """
      MATCH (x) RETURN x
      """
    Then the result should be, in any order:
      | x                 |
      | ({n: 1, seen: 3}) |
      | ({n: 2, seen: 1}) |

  Scenario Outline: [4] Null is no item, and any other value that is not a list is one
    Given an empty graph
    And parameters are:
      | list | <list> |
    When executing query:
      """
      FOREACH (item IN $list | CREATE ())
      WITH 1 AS one
      RETURN COUNT { () } AS made
      """
    Then the result should be, in any order:
      | made   |
      | <made> |

    Examples:
      | list         | made |
      | null         | 0    |
      | []           | 0    |
      | [null]       | 1    |
      | 7            | 1    |
      | [[1, 2], []] | 2    |

  Scenario: [5] FOREACH nests, and a clause of the body sees the variables of those before it
    Given an empty graph
    When executing query:
      """
      FOREACH (i IN [1, 2] | CREATE (x {n: i}) FOREACH (j IN range(1, i) | CREATE (x)-[:T {n: j}]->(x)))
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 3 |
      | +properties    | 5 |

  Scenario: [6] The list is evaluated before the body changes what it came from
    Given an empty graph
    And having executed:
      """
      CREATE ({list: [1, 2]})
      """
    When executing query:
      """
      MATCH (x)
      FOREACH (item IN x.list | SET x.list = x.list + item * 10)
      RETURN x.list AS list
      """
    Then the result should be, in any order:
      | list           |
      | [1, 2, 10, 20] |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario: [7] The body can remove and delete
    Given an empty graph
    And having executed:
      """
      CREATE (:Old {n: 1})-[:T]->(:Old {n: 2})-[:T]->(:Old {n: 3})
      """
    When executing query:
      """
      MATCH p = ({n: 1})-[*2]->()
      FOREACH (r IN relationships(p) | DELETE r)
      FOREACH (x IN nodes(p) | REMOVE x:Old, x.n)
      """
    Then the result should be empty
    And the side effects should be:
      | -relationships | 2 |
      | -labels        | 1 |
      | -properties    | 3 |

  Scenario: [8] A CASE makes an update conditional
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1}), ({n: 2})
      """
    When executing query:
      """
      MATCH (x)
      FOREACH (once IN CASE WHEN x.n > 1 THEN [1] ELSE [] END | SET x:Big)
      RETURN x
      """
    Then the result should be, in any order:
      | x             |
      | ({n: 1})      |
      | (:Big {n: 2}) |
    And the side effects should be:
      | +labels | 1 |

  Scenario Outline: [9] The body only updates, and its variables end with it
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                       | detail                   |
      | FOREACH (i IN [1] \| CREATE (x)) RETURN x   | UndefinedVariable        |
      | FOREACH (i IN [1] \| CREATE ()) RETURN i    | UndefinedVariable        |
      | FOREACH (i IN [1] \| MATCH (x) SET x.n = i) | InvalidClauseComposition |
      | FOREACH (i IN collect(1) \| CREATE ())      | InvalidAggregation       |
