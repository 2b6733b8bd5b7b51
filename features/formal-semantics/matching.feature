Feature: The worked examples of the denotational semantics: matching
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

  Scenario: [1] A label selects nodes
    When executing query:
      """
      MATCH (u1:User)
      RETURN u1
      """
    Then the result should be, in any order:
      | u1                              |
      | (:User {name: 'Alice'})         |
      | (:User {name: 'Bob'})           |
      | (:User:Admin {name: 'Charlie'}) |
    And no side effects

  Scenario: [2] Two labels must both be there
    When executing query:
      """
      MATCH (u1:User:Admin)
      RETURN u1.name AS u1
      """
    Then the result should be, in any order:
      | u1        |
      | 'Charlie' |
    And no side effects

  Scenario: [3] A property selects nodes
    When executing query:
      """
      MATCH (u1 {id: 22})
      RETURN u1
      """
    Then the result should be, in any order:
      | u1                                 |
      | (:Message {id: 22, text: 'Hello'}) |
    And no side effects

  Scenario: [4] A directed pattern finds each relationship once
    When executing query:
      """
      MATCH ()-[p1]->()
      RETURN p1.r AS p1
      """
    Then the result should be, in any order:
      | p1 |
      | 1  |
      | 2  |
      | 3  |
      | 4  |
      | 5  |
      | 6  |
      | 7  |
    And no side effects

  Scenario: [5] A type selects relationships
    When executing query:
      """
      MATCH (u1)-[p1:POSTED]->(m1)
      RETURN u1.name AS u1, p1.r AS p1, m1.id AS m1
      """
    Then the result should be, in any order:
      | u1      | p1 | m1 |
      | 'Alice' | 5  | 22 |
      | 'Bob'   | 6  | 25 |
    And no side effects

  Scenario: [6] A table is a bag, so Bob appears once for each user he follows
    When executing query:
      """
      MATCH (u1)-[:FOLLOWS]->()
      RETURN u1.name AS u1
      """
    Then the result should be, in any order:
      | u1        |
      | 'Alice'   |
      | 'Bob'     |
      | 'Bob'     |
      | 'Charlie' |
    And no side effects

  Scenario: [7] A variable-length pattern uses no relationship twice
    When executing query:
      """
      MATCH (u1:Admin)-[l1:FOLLOWS*]->(m1)
      RETURN u1.name AS u1, [each IN l1 | each.r] AS l1, m1.name AS m1
      """
    Then the result should be, in any order:
      | u1        | l1        | m1        |
      | 'Charlie' | [4]       | 'Alice'   |
      | 'Charlie' | [4, 1]    | 'Bob'     |
      | 'Charlie' | [4, 1, 2] | 'Alice'   |
      | 'Charlie' | [4, 1, 3] | 'Charlie' |
    And no side effects

  Scenario: [8] An undirected pattern matches both ways
    When executing query:
      """
      MATCH (m1)-[:ANSWERS]-(m2)
      RETURN m1.id AS m1, m2.id AS m2
      """
    Then the result should be, in any order:
      | m1 | m2 |
      | 22 | 25 |
      | 25 | 22 |
    And no side effects

  Scenario: [9] A repeated node variable finds the cycles
    When executing query:
      """
      MATCH (u1)-[:FOLLOWS*]->(u1)
      RETURN u1.name AS u1
      """
    Then the result should be, in any order:
      | u1        |
      | 'Alice'   |
      | 'Alice'   |
      | 'Bob'     |
      | 'Bob'     |
      | 'Charlie' |
    And no side effects

  # Charlie follows only Alice, who posted 22.
  Scenario: [10] A path of two relationships
    When executing query:
      """
      MATCH (u1)-[:FOLLOWS]->()-[:POSTED]->(m1)
      RETURN u1.name AS u1, m1.id AS m1
      """
    Then the result should be, in any order:
      | u1        | m1 |
      | 'Alice'   | 25 |
      | 'Bob'     | 22 |
      | 'Charlie' | 22 |
    And no side effects

  Scenario: [11] A path of three relationships
    When executing query:
      """
      MATCH (u1)-[:FOLLOWS]->()-[:POSTED]->(m1)-[:ANSWERS]->({id: 22})
      RETURN u1.name AS u1, m1.id AS m1
      """
    Then the result should be, in any order:
      | u1      | m1 |
      | 'Alice' | 25 |
    And no side effects

  Scenario: [12] A second MATCH extends each row of the first, and drops those that it cannot
    When executing query:
      """
      MATCH (u1)-[:POSTED]->(m1)
      MATCH (u2)<-[:FOLLOWS]-(u1)-[:FOLLOWS]->(u3)
      RETURN u1.name AS u1, m1.id AS m1, u2.name AS u2, u3.name AS u3
      """
    Then the result should be, in any order:
      | u1    | m1 | u2        | u3        |
      | 'Bob' | 25 | 'Alice'   | 'Charlie' |
      | 'Bob' | 25 | 'Charlie' | 'Alice'   |
    And no side effects

  Scenario: [13] Pairs of disjoint paths from Bob to the first message
    When executing query:
      """
      MATCH (a {name: 'Bob'})-[*]->({id: 22})<-[*]-(a)
      RETURN count(*) AS pairs
      """
    Then the result should be, in any order:
      | pairs |
      | 12    |
    And no side effects

  Scenario: [14] A path satisfies a rigid pattern in one way
    When executing query:
      """
      MATCH (x {name: 'Alice'})-[:FOLLOWS*1..1]->(mid)-[:FOLLOWS*2..2]->(x)
      RETURN x.name AS x, mid.name AS mid
      """
    Then the result should be, in any order:
      | x       | mid   |
      | 'Alice' | 'Bob' |
    And no side effects

  Scenario: [15] A path may satisfy a flexible pattern in several ways
    When executing query:
      """
      MATCH p = (x {name: 'Alice'})-[:FOLLOWS*1..2]->(mid)-[:FOLLOWS*1..2]->(x)
      RETURN [each IN relationships(p) | each.r] AS path, mid.name AS mid
      """
    Then the result should be, in any order:
      | path      | mid       |
      | [1, 2]    | 'Bob'     |
      | [1, 3, 4] | 'Bob'     |
      | [1, 3, 4] | 'Charlie' |
    And no side effects

  Scenario Outline: [16] The sample patterns
    When executing query:
      """
      MATCH <pattern>
      RETURN count(*) AS matches
      """
    Then the result should be, in any order:
      | matches   |
      | <matches> |
    And no side effects

    Examples:
      | pattern                                         | matches |
      | ()                                              | 5       |
      | (:User)                                         | 3       |
      | ({name: 'Alice'})                               | 1       |
      | (a:User {name: 'Alice'})                        | 1       |
      | (:Admin)-[*..3]->()                             | 6       |
      | (:Admin)-[:FOLLOWS*3..]->()                     | 2       |
      | ()-[* {isNice: true}]->()                       | 0       |
      | (:Admin)-[:FOLLOWS*2..3]->(b)                   | 3       |
      | (a)<-[]->()-[{id: 220}]->()                     | 0       |
      | ({name: a.name})-[:FOLLOWS*]->(a)               | 5       |
      | ({name: 'Alice'})-[:POSTED]->()<-[:ANSWERS*]-() | 1       |
      | ()-[]->()-[*42..42]->(:User)                    | 0       |

  Scenario Outline: [17] Cypher-morphism holds across a tuple of patterns, and not across two clauses
    When executing query:
      """
      <matching>
      RETURN count(*) AS matches
      """
    Then the result should be, in any order:
      | matches   |
      | <matches> |
    And no side effects

    Examples:
      | matching                                      | matches |
      | MATCH ()-[:POSTED]->(), ()-[:POSTED]->()      | 2       |
      | MATCH ()-[:POSTED]->() MATCH ()-[:POSTED]->() | 4       |

  Scenario: [18] OPTIONAL MATCH pads with null the row that has no match
    When executing query:
      """
      MATCH (x)
      WHERE x.name = 'Bob' OR x.id = 22
      OPTIONAL MATCH (x)-[y:FOLLOWS]->()
      RETURN coalesce(x.name, x.text) AS x, y.r AS y
      """
    Then the result should be, in any order:
      | x       | y    |
      | 'Bob'   | 2    |
      | 'Bob'   | 3    |
      | 'Hello' | null |
    And no side effects

  Scenario: [19] The WHERE of an OPTIONAL MATCH applies before the padding
    When executing query:
      """
      MATCH (x:User)
      OPTIONAL MATCH (x)-[y:FOLLOWS]->(z)
      WHERE z:Admin
      RETURN x.name AS x, y.r AS y
      """
    Then the result should be, in any order:
      | x         | y    |
      | 'Alice'   | null |
      | 'Bob'     | 3    |
      | 'Charlie' | null |
    And no side effects
