@dialect:neo4j-5
Feature: The answers that Neo4j's dialects pin

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE ({one: 1})-[:T]->()
      """

  Scenario Outline: [1] A relationship that is named twice matches nothing
    When executing query:
      """
      MATCH <pattern>
      RETURN count(*) AS matches
      """
    Then the result should be, in any order:
      | matches |
      | 0       |
    And no side effects

    Examples:
      | pattern                |
      | ()-[r]-()-[r]-()       |
      | ()-[r]->(), ()-[r]->() |
      | ()-[r*]-()-[r*]-()     |

  Scenario Outline: [2] A disputed value has Neo4j's answer
    When executing query:
      """
      MATCH (n {one: 1})
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression             | value    |
      | {ant: 5} < {bee: null} | true     |
      | 1 IN n.one             | true     |
      | 2 IN n.one             | false    |
      | [x IN n.one]           | [1]      |
      | sqrt(-1)               | NaN      |
      | log(0)                 | -Inf     |
      | toString(1e20)         | '1.0E20' |
      | split('', ',')         | ['']     |
      | replace('ab', '', 'x') | 'xaxbx'  |

  Scenario: [3] Integers that are stored in a list with floats become floats
    When executing query:
      """
      CREATE (n {k: [1, 2.5]})
      RETURN n.k AS k
      """
    Then the result should be, in any order:
      | k          |
      | [1.0, 2.5] |
    And the side effects should be:
      | +nodes      | 1 |
      | +properties | 1 |
