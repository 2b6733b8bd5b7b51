Feature: The clauses that Cypher 5 and Cypher 25 added

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {k: 1})-[:T]->(:B {k: 2})
      """

  Scenario: [1] FINISH returns nothing, and keeps the writes
    When executing query:
      """
      MATCH (n)
      SET n.seen = true
      FINISH
      """
    Then the result should be empty
    And the side effects should be:
      | +properties | 2 |

  Scenario: [2] INSERT creates
    When executing query:
      """
      INSERT (n:C&D {k: 3})-[:T]->()
      RETURN n
      """
    Then the result should be, in any order:
      | n             |
      | (:C:D {k: 3}) |
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 1 |
      | +labels        | 2 |
      | +properties    | 1 |

  Scenario: [3] OPTIONAL CALL pads a row for which its subquery gives none
    When executing query:
      """
      MATCH (n)
      OPTIONAL CALL (n) { MATCH (n)-->(m) RETURN m.k AS next }
      RETURN n.k AS k, next
      """
    Then the result should be, in any order:
      | k | next |
      | 1 | 2    |
      | 2 | null |
    And no side effects

  Scenario: [4] LET adds variables, and keeps those in scope
    When executing query:
      """
      MATCH (n)
      LET double = n.k * 2, one = 1
      RETURN n.k AS k, double + one AS odd
      """
    Then the result should be, in any order:
      | k | odd |
      | 1 | 3   |
      | 2 | 5   |
    And no side effects

  Scenario: [5] FILTER drops the row that the WHERE of an OPTIONAL MATCH would pad
    When executing query:
      """
      MATCH (n)
      OPTIONAL MATCH (n)-->(m)
      FILTER m.k = 2
      RETURN n.k AS k
      """
    Then the result should be, in any order:
      | k |
      | 1 |
    And no side effects

  Scenario: [6] SET and REMOVE take a computed key
    When executing query:
      """
      MATCH (n:A)
      SET n['k' + n.k] = true
      REMOVE n[toLower('K')]
      RETURN n
      """
    Then the result should be, in any order:
      | n               |
      | (:A {k1: true}) |
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario Outline: [7] These forms are refused before the query runs
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time

    Examples:
      | query                               |
      | FINISH RETURN 1 AS x                |
      | INSERT (:C:D)                       |
      | INSERT p = (:C)                     |
      | MATCH (n) LET n = 1 RETURN n        |
      | MATCH (n) LET c = count(*) RETURN c |
