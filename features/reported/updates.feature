# Each scenario has the shape of the public bug report that it credits, with data and a query of its own.
# The answers are model-derived, from the rules of the language.
Feature: Reported faults of updates

  # FalkorDB/FalkorDB#397: a crash.
  Scenario: [1] CREATE runs once for each row of a pattern that ends in a hop of length zero
    Given an empty graph
    And having executed:
      """
      CREATE (:Cart)-[:STOPS]->(:Inn {name: 'swan'})-[:FACES]->(:Green)
      """
    When executing query:
      """
      MATCH ()--(i:Inn)-[*0]-(i)
      CREATE stay = (:Guest)-[:SLEEPS]->(i)
      RETURN DISTINCT i.name AS inn, length(stay) AS hops
      """
    Then the result should be, in any order:
      | inn    | hops |
      | 'swan' | 1    |
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 2 |
      | +labels        | 1 |

  # neo4j/neo4j#13426: an internal error.
  Scenario: [2] One branch of a UNION merges, while the other reads a relationship in a property map
    Given an empty graph
    And having executed:
      """
      CREATE ({no: 1})-[:LEADS {no: 1}]->()-[:LEADS {no: 2}]->()
      """
    When executing query:
      """
      MATCH ()-[l]-()--()--()
      WHERE false
      UNWIND [1] AS once
      MATCH ({no: l.no})--(), ()--()
      RETURN 'read' AS branch
      UNION
      MERGE (:Quay)-[:A]->()<-[:B]-()-[:C]->()-[:D]->()<-[:E]-()-[:F]->()<-[:G]-()-[:H]->()-[:I]->()
      RETURN 'wrote' AS branch
      """
    Then the result should be, in any order:
      | branch  |
      | 'wrote' |
    And the side effects should be:
      | +nodes         | 10 |
      | +relationships | 9  |
      | +labels        | 1  |

  # apache/age#884: SET read an end of a merged relationship.
  Scenario: [3] SET reads the ends of the relationship that MERGE has just made
    Given an empty graph
    When executing query:
      """
      MERGE (:Kite {height: 30})-[t:TIED]->(:Post {height: 2})
      SET t.span = startNode(t).height - endNode(t).height
      RETURN t
      """
    Then the result should be, in any order:
      | t                  |
      | [:TIED {span: 28}] |
    And the side effects should be:
      | +nodes         | 2 |
      | +relationships | 1 |
      | +labels        | 2 |
      | +properties    | 3 |

  # apache/age#878: an internal error.
  Scenario: [4] MERGE takes a null test as a property's value
    Given an empty graph
    When executing query:
      """
      UNWIND [1, null, 2] AS reading
      MERGE (b:Bin {blank: (reading IS NULL)})
      RETURN reading, b.blank AS blank
      """
    Then the result should be, in any order:
      | reading | blank |
      | 1       | false |
      | null    | true  |
      | 2       | false |
    And the side effects should be:
      | +nodes      | 2 |
      | +labels     | 1 |
      | +properties | 2 |

  # apache/age#2528: a new node was said to be deleted.
  Scenario: [5] Each row's new node takes a relationship after WITH *
    Given an empty graph
    When executing query:
      """
      UNWIND [1, 2, 3] AS no
      CREATE (p:Pot {no: no})
      WITH *
      CREATE (p)<-[:COVERS]-(:Lid {no: no * 10})
      """
    Then the result should be empty
    And the side effects should be:
      | +nodes         | 6 |
      | +relationships | 3 |
      | +labels        | 2 |
      | +properties    | 6 |
    When executing control query:
      """
      MATCH (l:Lid)-[:COVERS]->(p:Pot)
      RETURN p.no AS pot, l.no AS lid
      """
    Then the result should be, in any order:
      | pot | lid |
      | 1   | 10  |
      | 2   | 20  |
      | 3   | 30  |

  # neo4j/neo4j#13185: a subquery gave a property of CREATE, after UNWIND.
  Scenario: [6] A subquery in a property of CREATE is evaluated for each row
    Given an empty graph
    And having executed:
      """
      CREATE (:Pen {tray: 1}), (:Pen {tray: 1})
      """
    When executing query:
      """
      UNWIND [1, 2] AS no
      CREATE (t:Tally {pens: COUNT { MATCH (p:Pen) WHERE p.tray = no }, used: EXISTS { MATCH (:Pen {tray: no}) }})
      RETURN no, t.pens AS pens, t.used AS used
      """
    Then the result should be, in any order:
      | no | pens | used  |
      | 1  | 2    | true  |
      | 2  | 0    | false |
    And the side effects should be:
      | +nodes      | 2 |
      | +labels     | 1 |
      | +properties | 4 |
