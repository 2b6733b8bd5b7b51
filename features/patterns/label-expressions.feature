Feature: Label expressions

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (none {n: 0}), (a:A {n: 1}), (b:B {n: 2}), (ab:A:B {n: 3}), (c:C {n: 4}), (:A:B:C {n: 5}),
             (none)-[:X {n: 1}]->(a), (a)-[:Y {n: 2}]->(b), (b)-[:Z {n: 3}]->(ab)
      """

  Scenario Outline: [1] A node pattern takes a label expression
    When executing query:
      """
      MATCH (x<labels>)
      WITH x ORDER BY x.n
      RETURN collect(x.n) AS found
      """
    Then the result should be, in any order:
      | found   |
      | <found> |
    And no side effects

    Examples:
      | labels     | found              |
      | :A&B       | [3, 5]             |
      | :A\|B      | [1, 2, 3, 5]       |
      | :!A        | [0, 2, 4]          |
      | :!!A       | [1, 3, 5]          |
      | :%         | [1, 2, 3, 4, 5]    |
      | :!%        | [0]                |
      | :%&!A      | [2, 4]             |
      | :A&!A      | []                 |
      | :A\|!A     | [0, 1, 2, 3, 4, 5] |
      | :A&B\|C    | [3, 4, 5]          |
      | :A&(B\|C)  | [3, 5]             |
      | :!A&B      | [2]                |
      | :!(A&B)    | [0, 1, 2, 4]       |
      | :!Unused   | [0, 1, 2, 3, 4, 5] |
      | :C\|Unused | [4, 5]             |

  Scenario Outline: [2] A relationship has exactly one type
    When executing query:
      """
      MATCH ()-[r<types>]->()
      WITH r ORDER BY r.n
      RETURN collect(r.n) AS found
      """
    Then the result should be, in any order:
      | found   |
      | <found> |
    And no side effects

    Examples:
      | types    | found     |
      | :X\|Y    | [1, 2]    |
      | :X\|X    | [1]       |
      | :X&Y     | []        |
      | :X&X     | [1]       |
      | :!X      | [2, 3]    |
      | :!X&!Z   | [2]       |
      | :!(X\|Y) | [3]       |
      | :%       | [1, 2, 3] |
      | :!%      | []        |
      | :!Unused | [1, 2, 3] |

  Scenario: [3] IS may stand for the colon
    When executing query:
      """
      MATCH (x IS A|B)-[r IS !Y]->()
      RETURN x.n AS x, r.n AS r
      """
    Then the result should be, in any order:
      | x | r |
      | 2 | 3 |
    And no side effects

  Scenario Outline: [4] A label expression is a predicate on a node or a relationship, and null on null
    When executing query:
      """
      MATCH (x {n: 1})-[r]->()
      OPTIONAL MATCH (missing:Unused)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression | value |
      | x:A\|C     | true  |
      | x:A&B      | false |
      | x:!B       | true  |
      | x:%        | true  |
      | r:X\|Y     | true  |
      | r:!Y       | false |
      | missing:!A | null  |
      | missing:%  | null  |

  Scenario: [5] A bound node is tested against each of its patterns
    When executing query:
      """
      MATCH (x:A), (x:!C)
      MATCH (x:B|C)
      RETURN x.n AS n
      """
    Then the result should be, in any order:
      | n |
      | 3 |
    And no side effects

  Scenario: [6] A label expression holds for each repetition
    When executing query:
      """
      MATCH ({n: 0})-[:!Z]->+(y)
      RETURN y.n AS n
      """
    Then the result should be, in any order:
      | n |
      | 1 |
      | 2 |
    And no side effects

  Scenario: [7] A new node takes labels joined by an ampersand
    When executing query:
      """
      CREATE (x:D&E)
      RETURN x
      """
    Then the result should be, in any order:
      | x      |
      | (:D:E) |
    And the side effects should be:
      | +nodes  | 1 |
      | +labels | 2 |

  Scenario Outline: [8] Nothing else can be created
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query               | detail                   |
      | CREATE (:A\|B)      | UnexpectedSyntax         |
      | CREATE (:!A)        | UnexpectedSyntax         |
      | MERGE (:%)          | UnexpectedSyntax         |
      | CREATE ()-[:!X]->() | NoSingleRelationshipType |
      | MERGE ()-[:X&Y]->() | NoSingleRelationshipType |
