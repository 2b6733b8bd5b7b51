@built-in-engines
Feature: Dialects that a file describes

  @dialect:walks.yaml
  Scenario Outline: [1] Under walks, one MATCH may use a relationship twice
    Given an empty graph
    And having executed:
      """
      CREATE ()-[:T]->()
      """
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
      | pattern          | matches |
      | ()--()--()       | 2       |
      | ()-->(), ()-->() | 1       |
      | ()-[*1..3]-()    | 6       |
      | (()--()){2}      | 2       |

  @dialect:no-extensions.yaml
  Scenario Outline: [2] A feature or a function that the dialect lacks is refused before the query runs
    Given an empty graph
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                            | detail             |
      | FOREACH (x IN [] \| CREATE ())   | UnsupportedFeature |
      | CALL { RETURN 1 AS x } RETURN x  | UnsupportedFeature |
      | RETURN COUNT { () } AS x         | UnsupportedFeature |
      | RETURN COLLECT { RETURN 1 } AS x | UnsupportedFeature |
      | MATCH (a)-/:T/->() RETURN a      | UnsupportedFeature |
      | MATCH (a) RETURN agunion(a) AS g | UnsupportedFeature |
      | RETURN HaverSin(0) AS x          | UnsupportedFeature |

  @dialect:no-extensions.yaml
  Scenario: [3] What is defined in terms of a lacking feature is still there
    Given an empty graph
    And having executed:
      """
      CREATE (:A)-[:T]->({n: 1})
      """
    When executing query:
      """
      MATCH (a:A)
      RETURN [(a)-->(b) | b.n] AS found
      """
    Then the result should be, in any order:
      | found |
      | [1]   |
    And no side effects
