Feature: What can be done with a deleted node or relationship

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:A {n: 1})-[:T {n: 2}]->(:B {n: 3})
      """

  Scenario: [1] A node cannot be deleted while it has a relationship
    When executing query:
      """
      MATCH (a:A)
      DELETE a
      """
    Then a ConstraintVerificationFailed should be raised at runtime: DeleteConnectedNode

  Scenario: [2] One DELETE may name the node before its relationship, and anything twice
    When executing query:
      """
      MATCH (a:A)-[r]->()
      DELETE a, r, a, r, null
      """
    Then the result should be empty
    And the side effects should be:
      | -nodes         | 1 |
      | -relationships | 1 |
      | -labels        | 1 |
      | -properties    | 2 |

  Scenario: [3] If a later clause deletes the relationship, the query may fail or succeed
    When executing query:
      """
      MATCH (a:A)-[r]->()
      DELETE a
      WITH r
      DELETE r
      """
    Then the outcome should be one that the language allows

  Scenario Outline: [4] Its properties and labels cannot be read, and it takes no new relationship
    When executing query:
      """
      MATCH (a:A)-[r]->(b)
      DETACH DELETE a
      <use>
      """
    Then an EntityNotFound should be raised at runtime: DeletedEntityAccess

    Examples:
      | use                  |
      | RETURN a.n           |
      | RETURN r.n           |
      | RETURN a['n']        |
      | RETURN labels(a)     |
      | RETURN properties(a) |
      | RETURN a {.*}        |
      | CREATE (a)-[:U]->(b) |

  Scenario Outline: [5] Its identity, type and ends can be read, and it matches no pattern
    When executing query:
      """
      MATCH (a:A)-[r]->(b)
      WITH a, r, b, id(a) AS before
      DETACH DELETE a
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And the side effects should be:
      | -nodes         | 1 |
      | -relationships | 1 |
      | -labels        | 1 |
      | -properties    | 2 |

    Examples:
      | expression           | value |
      | id(a) = before       | true  |
      | type(r)              | 'T'   |
      | startNode(r) = a     | true  |
      | endNode(r).n         | 3     |
      | count(a)             | 1     |
      | COUNT { (a)--() }    | 0     |
      | COUNT { ()-[r]->() } | 0     |
      | COUNT { (b)--() }    | 0     |

  Scenario: [6] It may be returned
    When executing query:
      """
      MATCH (a:A)-[r]->()
      DETACH DELETE a
      RETURN a, r
      """
    Then the outcome should be one that the language allows

  Scenario Outline: [7] Writing to it, or asking for its keys, fails or finds nothing there
    When executing query:
      """
      MATCH (a:A)-[r]->(b)
      DETACH DELETE a
      <use>
      """
    Then the outcome should be one that the language allows

    Examples:
      | use             |
      | RETURN keys(r)  |
      | SET a.n = 5     |
      | SET r += {n: 5} |
      | SET a:C         |
      | REMOVE a.n      |
