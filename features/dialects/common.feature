Feature: Edge cases on which the built-in dialects agree

  Scenario: [1] A null in a pattern matches nothing
    Given an empty graph
    And having executed:
      """
      CREATE (:Person {name: 'Nadime'}), (:Person)
      """
    When executing query:
      """
      MATCH (n:Person {name: null})
      RETURN n
      """
    Then the result should be, in any order:
      | n |
    And no side effects

  Scenario Outline: [2] Maps are equal by their keys and values, whatever the order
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
      | expression                  | value |
      | {name: null} = {}           | false |
      | {a: 1, b: 2} = {b: 2, a: 1} | true  |
      | {a: 1, a: 2} = {a: 2}       | true  |

  Scenario: [3] A null in a map sets no property
    Given an empty graph
    When executing query:
      """
      WITH {name: null} AS map
      CREATE (n)
      SET n = map
      RETURN n, n {.*} = map AS same
      """
    Then the result should be, in any order:
      | n  | same  |
      | () | false |
    And the side effects should be:
      | +nodes | 1 |

  Scenario: [4] A pattern with no variable gives empty records
    Given an empty graph
    And having executed:
      """
      CREATE (), ()
      """
    When executing query:
      """
      MATCH ()
      RETURN 1
      """
    Then the result should be, in any order:
      | 1 |
      | 1 |
      | 1 |
    And no side effects

  Scenario Outline: [5] A list of mixed items can be unwound again and again
    Given any graph
    When executing query:
      """
      UNWIND [[1, 2], 3] AS r
      <more>
      RETURN last
      """
    Then the result should be, in any order:
      | last |
      | 1    |
      | 2    |
      | 3    |
    And no side effects

    Examples:
      | more                                         |
      | UNWIND r AS last                             |
      | UNWIND r AS s UNWIND s AS t UNWIND t AS last |

  Scenario: [6] Two relationship lists share no relationship
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
    When executing query:
      """
      MATCH (x)-[r*]-(y)-[s*]-(z)
      RETURN x, y, z
      """
    Then the result should be, in any order:
      | x | y | z |
    And no side effects

  Scenario Outline: [7] Static errors
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                         | detail                          |
      | MATCH () RETURN *                             | NoVariablesInScope              |
      | MATCH (x)-[r]-(y)-[r]-(z) RETURN x, y, z      | RelationshipUniquenessViolation |
      | MATCH (x)-[r]-(y), (y)-[r]-(z) RETURN x, y, z | RelationshipUniquenessViolation |
      | RETURN 1 AS `0`, 0                            | ColumnNameConflict              |

  Scenario Outline: [8] A null subscript gives null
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
      | expression             | value |
      | [1, 2, 3][null]        | null  |
      | [1, 2, 3][null..4]     | null  |
      | {name: 'Nadime'}[null] | null  |
