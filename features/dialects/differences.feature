Feature: Edge cases on which the built-in dialects differ

  @dialect:opencypher
  Scenario: [1] Two maps with a null under one key may or may not be equal
    Given any graph
    When executing query:
      """
      RETURN {name: null} = {name: null} AS same
      """
    Then the result should be, in any order:
      | same |
      | null |
    And no side effects

  @dialect:formal
  Scenario: [2] Two maps with a null under one key may or may not be equal
    Given any graph
    When executing query:
      """
      RETURN {name: null} = {name: null} AS same
      """
    Then the result should be, in any order:
      | same |
      | null |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [3] Two maps with a null under one key are equal
    Given any graph
    When executing query:
      """
      RETURN {name: null} = {name: null} AS same
      """
    Then the result should be, in any order:
      | same |
      | true |
    And no side effects

  @dialect:opencypher
  Scenario: [4] UNWIND null gives no row
    Given any graph
    When executing query:
      """
      UNWIND null AS x
      RETURN x
      """
    Then the result should be, in any order:
      | x |
    And no side effects

  @dialect:formal
  Scenario: [5] UNWIND null gives one row
    Given any graph
    When executing query:
      """
      UNWIND null AS x
      RETURN x
      """
    Then the result should be, in any order:
      | x    |
      | null |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [6] UNWIND null gives no row
    Given any graph
    When executing query:
      """
      UNWIND null AS x
      RETURN x
      """
    Then the result should be, in any order:
      | x |
    And no side effects

  @dialect:opencypher
  Scenario: [7] Unwinding an integer gives it
    Given any graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS r
      UNWIND r AS s
      RETURN s
      """
    Then the result should be, in any order:
      | s |
      | 1 |
      | 2 |
      | 3 |
    And no side effects

  @dialect:formal
  Scenario: [8] Unwinding an integer gives it
    Given any graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS r
      UNWIND r AS s
      RETURN s
      """
    Then the result should be, in any order:
      | s |
      | 1 |
      | 2 |
      | 3 |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [9] Unwinding an integer is a type error
    Given any graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS r
      UNWIND r AS s
      RETURN s
      """
    Then a SyntaxError should be raised at compile time: InvalidArgumentType

  @dialect:neo4j-2017
  Scenario: [10] Unwinding an integer gives it if its type is not known beforehand
    Given any graph
    When executing query:
      """
      UNWIND [[1, 2], 3] AS r
      UNWIND r AS s
      UNWIND s AS t
      RETURN t AS s
      """
    Then the result should be, in any order:
      | s |
      | 1 |
      | 2 |
      | 3 |
    And no side effects

  @dialect:opencypher @built-in-engines
  Scenario: [11] A repeated relationship list is an error
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1})-[:T]->({n: 2})
      """
    When executing query:
      """
      MATCH (x)-[r*]-(y)-[r*]-(z)
      RETURN x.n AS x, y.n AS y, z.n AS z
      """
    Then a SyntaxError should be raised at compile time: RelationshipUniquenessViolation

  @dialect:formal
  Scenario: [12] A repeated relationship list matches nothing
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1})-[:T]->({n: 2})
      """
    When executing query:
      """
      MATCH (x)-[r*]-(y)-[r*]-(z)
      RETURN x.n AS x, y.n AS y, z.n AS z
      """
    Then the result should be, in any order:
      | x | y | z |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [13] A repeated relationship list walks the same relationships again
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1})-[:T]->({n: 2})
      """
    When executing query:
      """
      MATCH (x)-[r*]-(y)-[r*]-(z)
      RETURN x.n AS x, y.n AS y, z.n AS z
      """
    Then the result should be, in any order:
      | x | y | z |
      | 1 | 2 | 1 |
      | 2 | 1 | 2 |
    And no side effects

  @dialect:opencypher
  Scenario: [14] An expression with no alias in WITH is an error
    Given any graph
    When executing query:
      """
      WITH 1 AS a, 2 AS b
      WITH a + b
      RETURN *
      """
    Then a SyntaxError should be raised at compile time: NoExpressionAlias

  @dialect:formal
  Scenario: [15] An expression with no alias in WITH is named by its text
    Given any graph
    When executing query:
      """
      WITH 1 AS a, 2 AS b
      WITH a + b
      RETURN *
      """
    Then the result should be, in any order:
      | a + b |
      | 3     |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [16] An expression with no alias in WITH is an error
    Given any graph
    When executing query:
      """
      WITH 1 AS a, 2 AS b
      WITH a + b
      RETURN *
      """
    Then a SyntaxError should be raised at compile time: NoExpressionAlias

  @dialect:opencypher @built-in-engines
  Scenario: [17] Paging straight after MATCH is an error
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1}), ({n: 2}), ({n: 3})
      """
    When executing query:
      """
      MATCH (a)
      ORDER BY a.n DESC LIMIT 1
      RETURN a.n AS n
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax

  @dialect:formal
  Scenario: [18] Paging straight after MATCH is allowed
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1}), ({n: 2}), ({n: 3})
      """
    When executing query:
      """
      MATCH (a)
      ORDER BY a.n DESC LIMIT 1
      RETURN a.n AS n
      """
    Then the result should be, in any order:
      | n |
      | 3 |
    And no side effects

  @dialect:neo4j-2017
  Scenario: [19] Paging straight after MATCH is an error
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1}), ({n: 2}), ({n: 3})
      """
    When executing query:
      """
      MATCH (a)
      ORDER BY a.n DESC LIMIT 1
      RETURN a.n AS n
      """
    Then a SyntaxError should be raised at compile time: UnexpectedSyntax

  @dialect:formal
  Scenario: [20] A repeated relationship list can be empty
    Given an empty graph
    And having executed:
      """
      CREATE ({n: 1})-[:T]->({n: 2})
      """
    When executing query:
      """
      MATCH (x)-[r*0..]-(y)-[r*0..]-(z)
      RETURN x.n AS x, r, z.n AS z
      """
    Then the result should be, in any order:
      | x | r  | z |
      | 1 | [] | 1 |
      | 2 | [] | 2 |
    And no side effects
