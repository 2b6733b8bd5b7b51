Feature: Comparing, ordering and grouping values

  Scenario Outline: [1] An integer and a float compare by their exact values
    Given any graph
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                    | value |
      | 9007199254740992 = 9007199254740992.0         | true  |
      | 9007199254740993 = 9007199254740992.0         | false |
      | 9007199254740993 > 9007199254740992.0         | true  |
      | 9007199254740992.0 < 9007199254740993         | true  |
      | -9007199254740993 < -9007199254740992.0       | true  |
      | 9223372036854775807 < 9223372036854775808.0   | true  |
      | 9223372036854775807 = 9223372036854775808.0   | false |
      | -9223372036854775808 = -9223372036854775808.0 | true  |
      | 9223372036854775807 < 1.0 / 0.0               | true  |
      | 0 = -0.0                                      | true  |
      | -1 < -0.5                                     | true  |
      | 9007199254740993 IN [9007199254740992.0]      | false |
      | [9007199254740993] = [9007199254740992.0]     | false |
      | {k: 1} = {k: 1.0}                             | true  |

  Scenario: [2] They sort by their exact values
    Given any graph
    When executing query:
      """
      UNWIND [9007199254740993, 9007199254740994.0, 9007199254740992.0, 9007199254740991] AS n
      RETURN n ORDER BY n
      """
    Then the result should be, in order:
      | n                  |
      | 9007199254740991   |
      | 9007199254740992.0 |
      | 9007199254740993   |
      | 9007199254740994.0 |
    And no side effects

  Scenario Outline: [3] They group by their exact values
    Given any graph
    When executing query:
      """
      UNWIND <values> AS n
      RETURN count(DISTINCT n) AS different
      """
    Then the result should be, in any order:
      | different   |
      | <different> |
    And no side effects

    Examples:
      | values                                       | different |
      | [9007199254740992, 9007199254740992.0]       | 1         |
      | [9007199254740993, 9007199254740992.0]       | 2         |
      | [9223372036854775807, 9223372036854775808.0] | 2         |
      | [0, 0.0, -0.0]                               | 1         |
      | [0.0 / 0.0, 0.0 / 0.0]                       | 1         |
      | [[1, null], [1.0, null], {k: 1}, {k: 1.0}]   | 2         |

  Scenario: [4] A property matches by its exact value
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 9007199254740992}), ({n: 9007199254740993})
      """
    When executing query:
      """
      MATCH (x {n: 9007199254740992.0})
      RETURN x.n AS n
      """
    Then the result should be, in any order:
      | n                |
      | 9007199254740992 |
    And no side effects

  Scenario: [5] Either of two equivalent values may be kept
    Given any graph
    When executing query:
      """
      UNWIND [1, 1.0] AS n
      WITH DISTINCT n
      RETURN n = 1 AS one
      """
    Then the result should be, in any order:
      | one  |
      | true |
    And no side effects

  Scenario Outline: [6] Two nodes, relationships, paths or maps are in some order
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->(:B), (:C)-[:T]->(:D)
      """
    When executing query:
      """
      MATCH p = (a:A)-[r]->(), q = (c:C)-[s]->()
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                          | value |
      | a < c XOR c < a                     | true  |
      | r < s XOR s < r                     | true  |
      | p < q XOR q < p                     | true  |
      | {k: 1} < {j: 2} XOR {j: 2} < {k: 1} | true  |
      | a < a                               | false |
      | a <= a                              | true  |
      | a < r                               | null  |
      | id(a) = id(c)                       | false |

  Scenario Outline: [7] Some values cannot be compared
    Given any graph
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                         | value |
      | duration('P1D') < duration('P2D')  | null  |
      | duration('P1D') <= duration('P2D') | null  |
      | 1 <= 'a'                           | null  |

  Scenario: [8] Graphlets are equal when their sets are, and sort between paths and date-times
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->(:B)
      """
    When executing query:
      """
      MATCH p = (a)-[r]->(b)
      UNWIND [[3, datetime('2020-01-01T00:00Z')], [2, gunion(a, b)], [1, p]] AS pair
      RETURN pair[0] AS place, gunion(r, r) = gunion(p, a) AS same, gunion(a, a) < gunion(a, b) AS less
      ORDER BY pair[1]
      """
    Then the result should be, in order:
      | place | same | less |
      | 1     | true | null |
      | 2     | true | null |
      | 3     | true | null |
    And no side effects

  Scenario Outline: [9] A string predicate on any other value is null
    Given any graph
    And parameters are:
      | one | 1 |
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression           | value |
      | $one STARTS WITH '1' | null  |
      | '1' CONTAINS $one    | null  |
      | $one =~ '1'          | null  |
      | '1' =~ $one          | null  |
      | null =~ '.*'         | null  |
      | 1 IN null            | null  |

  Scenario: [10] A regular expression filters rows, and may come from one
    Given any graph
    When executing query:
      """
      UNWIND ['ab', 'abc', 'Ab', null] AS text
      UNWIND ['a.', '(?i)a.'] AS pattern
      WITH * WHERE text =~ pattern
      RETURN text, pattern
      """
    Then the result should be, in any order:
      | text | pattern  |
      | 'ab' | 'a.'     |
      | 'ab' | '(?i)a.' |
      | 'Ab' | '(?i)a.' |
    And no side effects

  Scenario Outline: [11] Some comparisons may be null
    Given any graph
    When executing query:
      """
      RETURN coalesce(<expression>, <otherwise>) AS value
      """
    Then the result should be, in any order:
      | value       |
      | <otherwise> |
    And no side effects

    Examples:
      | expression                         | otherwise |
      | duration('P1D') <= duration('P1D') | true      |
      | [0.0 / 0.0] < [1.0]                | false     |

  @built-in-engines
  Scenario: [12] A path is not the list of its nodes and relationships
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH p = (a)-[r]->(b)
      RETURN p = [a, r, b] AS same
      """
    Then the result should be, in any order:
      | same  |
      | false |
    And no side effects
