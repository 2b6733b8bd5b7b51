Feature: The worked examples of the denotational semantics: clauses on tables
  Each relationship carries its number in those examples as the property `r`.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (n1:User {name: 'Alice'}), (n2:User {name: 'Bob'}), (n3:User:Admin {name: 'Charlie'}),
             (n4:Message {id: 22, text: 'Hello'}), (n5:Message {id: 25, text: 'World'}),
             (n1)-[:FOLLOWS {r: 1}]->(n2), (n2)-[:FOLLOWS {r: 2}]->(n1), (n2)-[:FOLLOWS {r: 3}]->(n3),
             (n3)-[:FOLLOWS {r: 4}]->(n1), (n1)-[:POSTED {r: 5}]->(n4), (n2)-[:POSTED {r: 6}]->(n5),
             (n5)-[:ANSWERS {r: 7}]->(n4)
      """

  Scenario: [1] WITH keeps, drops and computes columns
    When executing query:
      """
      MATCH (u1)-[p1:POSTED]->(m1)
      WITH u1, p1, m1.text AS t1
      RETURN u1.name AS u1, p1.r AS p1, t1
      """
    Then the result should be, in any order:
      | u1      | p1 | t1      |
      | 'Alice' | 5  | 'Hello' |
      | 'Bob'   | 6  | 'World' |
    And no side effects

  Scenario: [2] WHERE keeps the rows for which it is true
    When executing query:
      """
      MATCH (u1)-[p1:POSTED]->(m1)
      WITH u1, p1, m1.text AS t1
      WHERE t1 = 'Hello'
      RETURN *
      """
    Then the result should be, in any order:
      | p1               | t1      | u1                      |
      | [:POSTED {r: 5}] | 'Hello' | (:User {name: 'Alice'}) |
    And no side effects

  Scenario: [3] A table keeps equal records
    When executing query:
      """
      UNWIND [['Bob', 1], ['Alice', 999], ['Bob', 1]] AS record
      RETURN record[0] AS x, record[1] AS y
      """
    Then the result should be, in any order:
      | x       | y   |
      | 'Alice' | 999 |
      | 'Bob'   | 1   |
      | 'Bob'   | 1   |
    And no side effects

  Scenario: [4] A query starts from the table of one empty record
    When executing query:
      """
      RETURN count(*) AS records
      """
    Then the result should be, in any order:
      | records |
      | 1       |
    And no side effects

  @dialect:formal
  Scenario: [5] WITH * keeps every column, and an expression is named by its text
    When executing query:
      """
      UNWIND [[0, 1, 2], [1, 1, 1], [2, 1, 0]] AS record
      WITH record[0] AS a, record[1] AS b, record[2] AS c
      WITH *, a+b, a<c AS `order`
      RETURN a, b, c, `a+b`, `order`
      """
    Then the result should be, in any order:
      | a | b | c | a+b | order |
      | 0 | 1 | 2 | 1   | true  |
      | 1 | 1 | 1 | 2   | false |
      | 2 | 1 | 0 | 3   | false |
    And no side effects

  Scenario: [6] UNWIND gives a row for each item, none for an empty list, and one for any other value
    When executing query:
      """
      UNWIND [['Hello', 'World'], ['singleton'], 'not_a_list', []] AS list
      UNWIND list AS x
      RETURN list, x
      """
    Then the result should be, in any order:
      | list               | x            |
      | ['Hello', 'World'] | 'Hello'      |
      | ['Hello', 'World'] | 'World'      |
      | ['singleton']      | 'singleton'  |
      | 'not_a_list'       | 'not_a_list' |
    And no side effects

  Scenario Outline: [7] RETURN ends a query, and nothing else that only reads can
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                  | detail                   |
      | MATCH (a)              | InvalidClauseComposition |
      | MATCH (a) WITH a       | InvalidClauseComposition |
      | RETURN 1 AS a RETURN a | InvalidClauseComposition |

  Scenario: [8] UNION ALL is the union of bags
    When executing query:
      """
      MATCH (u)-[:FOLLOWS]->() RETURN u.name AS name
      UNION ALL
      MATCH (u:Admin) RETURN u.name AS name
      """
    Then the result should be, in any order:
      | name      |
      | 'Alice'   |
      | 'Bob'     |
      | 'Bob'     |
      | 'Charlie' |
      | 'Charlie' |
    And no side effects

  Scenario: [9] UNION is the union of sets
    When executing query:
      """
      MATCH (u)-[:FOLLOWS]->() RETURN u.name AS name
      UNION
      MATCH (u:Admin) RETURN u.name AS name
      """
    Then the result should be, in any order:
      | name      |
      | 'Alice'   |
      | 'Bob'     |
      | 'Charlie' |
    And no side effects

  # Bob follows two users, and Charlie one.
  Scenario: [10] Aggregation groups by the other items
    When executing query:
      """
      MATCH (a)-[r:FOLLOWS]->()
      WITH a.name AS b, count(r) AS c
      RETURN b, c
      """
    Then the result should be, in any order:
      | b         | c |
      | 'Alice'   | 1 |
      | 'Bob'     | 2 |
      | 'Charlie' | 1 |
    And no side effects

  Scenario: [11] Aggregation with no other item gives one row
    When executing query:
      """
      MATCH (a)-[r:FOLLOWS]->()
      WITH a.name AS b, count(r) AS c
      WITH max(c) AS d
      RETURN d
      """
    Then the result should be, in any order:
      | d |
      | 2 |
    And no side effects

  @dialect:formal
  Scenario: [12] ORDER BY passes its order to SKIP and LIMIT
    When executing query:
      """
      MATCH (a:User)
      ORDER BY a.name SKIP 1 LIMIT 1
      RETURN a.name AS b
      """
    Then the result should be, in any order:
      | b     |
      | 'Bob' |
    And no side effects

  @dialect:formal
  Scenario: [13] Either of two tied rows may be kept
    When executing query:
      """
      MATCH (a:User)
      ORDER BY a:Admin SKIP 1 LIMIT 1
      RETURN a.name IN ['Alice', 'Bob'] AS either
      """
    Then the result should be, in any order:
      | either |
      | true   |
    And no side effects

  Scenario: [14] Reading and updating mix
    When executing query:
      """
      MATCH (a:User)
      CREATE (a)-[:WORKS_ON]->(:Project)
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes         | 3 |
      | +relationships | 3 |
      | +labels        | 1 |
