Feature: Variables that are bound before a pattern uses them

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario Outline: [1] Null matches nothing
    When executing query:
      """
      WITH null AS x
      MATCH <pattern>
      RETURN count(*) AS matches
      """
    Then the result should be, in any order:
      | matches |
      | 0       |
    And no side effects

    Examples:
      | pattern        |
      | (x)            |
      | (x)-->()       |
      | ()-[x]->()     |
      | ()-[x*0..]->() |

  Scenario Outline: [2] A value of the wrong type is an error at run time, if it is not known before
    Given parameters are:
      | x | 1 |
    When executing query:
      """
      WITH $x AS x
      MATCH <pattern>
      RETURN x
      """
    Then a TypeError should be raised at runtime: InvalidArgumentType

    Examples:
      | pattern     |
      | (x)-->()    |
      | ()-[x]->()  |
      | ()-[x*]->() |

  Scenario: [3] A bound relationship still takes part in Cypher-morphism
    When executing query:
      """
      MATCH ()-[r:BUS]->()
      MATCH ()-[r]->(), ()-[s:BUS]->()
      RETURN r.km AS r, s.km AS s
      """
    Then the result should be, in any order:
      | r | s |
      | 8 | 9 |
      | 9 | 8 |
    And no side effects

  Scenario Outline: [4] A bound list must be walked in its order
    When executing query:
      """
      MATCH ()-[one {km: 1}]->()-[two {km: 2}]->()
      WITH <list> AS list
      MATCH (x)-[list*]-(y)
      RETURN x.n AS x, y.n AS y
      """
    Then the result should be, in any order:
      | x     | y     |
      | '<x>' | '<y>' |
    And no side effects

    Examples:
      | list       | x | y |
      | [one, two] | a | c |
      | [two, one] | c | a |

  Scenario: [5] The braces of a path pattern use only earlier clauses' variables
    When executing query:
      """
      MATCH (x)-/[:RAIL {km: x.km}]+/->(y)
      RETURN y
      """
    Then a SyntaxError should be raised at compile time: UndefinedVariable

  Scenario Outline: [6] A named path pattern cannot depend on itself through a WHERE
    When executing query:
      """
      <definitions>
      MATCH (x)-/~s/->() RETURN x
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | definitions                                                                     | detail                     |
      | PATH PATTERN s = (v) WHERE NOT EXISTS { (v)-/~s/->() }                          | InvalidRelationshipPattern |
      | PATH PATTERN s = (v) WHERE EXISTS { (v)-/~t/->() } PATH PATTERN t = ()-/~s/->() | InvalidRelationshipPattern |
      | PATH PATTERN t = ()-->()                                                        | UndefinedVariable          |
      | PATH PATTERN s = ()-->() PATH PATTERN s = ()<--()                               | VariableAlreadyBound       |
      | PATH PATTERN s = (v) WHERE v = x                                                | UndefinedVariable          |

  Scenario Outline: [7] A value of the wrong type may be an error even where nothing would match
    When executing query:
      """
      MATCH (stop:Hub)
      WITH stop.n AS x
      MATCH <pattern>
      RETURN other
      """
    Then the outcome should be one that the language allows

    Examples:
      | pattern              |
      | (other:None)<--(x)   |
      | (other:None)-[x]->() |
