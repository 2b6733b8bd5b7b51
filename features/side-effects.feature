Feature: Side effects are the difference between the graphs before and after a query

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:Pier {name: 'north'})
      """

  Scenario: A label that another node already has is not added
    When executing query:
      """
      CREATE (:Pier:Ruin)
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes  | 1 |
      | +labels | 1 |

  Scenario: A changed property is removed and added
    When executing query:
      """
      MATCH (p:Pier) SET p.name = 'south'
      """
    Then the result should be empty
    And the side effects should be:
      | +properties | 1 |
      | -properties | 1 |

  Scenario: A write that the same query undoes is not seen
    When executing query:
      """
      MATCH (p:Pier) SET p.depth = 3 REMOVE p.depth
      """
    Then the result should be empty
    And no side effects
