Feature: What the items of one SET see

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {x: 1, y: 2})-[:T]->(:B {x: 3})
      """

  Scenario Outline: [1] An item may or may not see the writes of those before it
    When executing query:
      """
      MATCH (a:A), (b:B)
      SET <items>
      """
    Then the outcome should be one that the language allows

    Examples:
      | items                                |
      | a.x = a.y, a.y = a.x                 |
      | a.x = 0, a.x = a.x                   |
      | a += {x: a.y}, a += {y: a.x}         |
      | a = properties(b), b = properties(a) |

  Scenario Outline: [2] A row may or may not see another row's writes
    When executing query:
      """
      MATCH (a)--(b)
      SET <items>
      """
    Then the outcome should be one that the language allows

    Examples:
      | items            |
      | a.x = b.x        |
      | a.x = 7, b.x = 8 |

  Scenario: [3] No increment is lost
    When executing query:
      """
      MATCH (a:A)
      UNWIND [1, 2, 3] AS round
      SET a.x = a.x + 1
      RETURN DISTINCT a.x AS x
      """
    Then the result should be, in any order:
      | x |
      | 4 |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  @built-in-engines @dialect:sequential.yaml
  Scenario: [4] In sequence, each item sees those before it
    When executing query:
      """
      MATCH (a:A)
      SET a.x = a.y, a.y = a.x
      RETURN a.x AS x, a.y AS y
      """
    Then the result should be, in any order:
      | x | y |
      | 2 | 2 |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  @built-in-engines @dialect:simultaneous.yaml
  Scenario: [5] Simultaneous items see none of each other
    When executing query:
      """
      MATCH (a:A), (b:B)
      SET a.x = a.x + 1, b.x = b.x, a.x = a.x + 2
      RETURN a.x AS x
      """
    Then the result should be, in any order:
      | x |
      | 3 |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  @dialect:neo4j-5
  Scenario: [6] In Neo4j, adjacent items on one variable swap
    When executing query:
      """
      MATCH (a:A)
      SET a.x = a.y, a.y = a.x
      RETURN a.x AS x, a.y AS y
      """
    Then the result should be, in any order:
      | x | y |
      | 2 | 1 |
    And the side effects should be:
      | +properties | 2 |
      | -properties | 2 |

  Scenario: [7] A second SET sees the first
    When executing query:
      """
      MATCH (a:A)
      SET a.x = a.y
      SET a.y = a.x + 10
      RETURN a.x AS x, a.y AS y
      """
    Then the result should be, in any order:
      | x | y  |
      | 2 | 12 |
    And the side effects should be:
      | +properties | 2 |
      | -properties | 2 |
