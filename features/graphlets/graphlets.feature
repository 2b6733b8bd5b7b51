Feature: Graphlets
  A graphlet is a set of nodes and a set of relationships whose ends are among them. Graphlets are
  an implementation extension.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:A)-[:T {w: 1}]->(b:B)-[:T {w: 2}]->(c:C), (b)-[:T {w: 3}]->(d:D)
      """

  Scenario: The paths through a node intersect in it
    When executing query:
      """
      MATCH p = ()-->()
      RETURN agunion(p) AS ug, agintersection(p) AS ig
      """
    Then the result should be, in any order:
      | ug                                                                          | ig                   |
      | graphlet([(:A), (:B), (:C), (:D)], [[:T {w: 1}], [:T {w: 2}], [:T {w: 3}]]) | graphlet([(:B)], []) |
    And no side effects

  Scenario Outline: gunion takes nodes, relationships, paths and graphlets
    When executing query:
      """
      MATCH p = (a:A)-[r]->(b:B), q = (b)-[s]->(c:C)
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression              | result                                                   |
      | gunion(a, a)            | graphlet([(:A)], [])                                     |
      | gunion(a, b)            | graphlet([(:A), (:B)], [])                               |
      | gunion(r, r)            | graphlet([(:A), (:B)], [[:T {w: 1}]])                    |
      | gunion(p, p)            | graphlet([(:A), (:B)], [[:T {w: 1}]])                    |
      | gunion(c, r)            | graphlet([(:A), (:B), (:C)], [[:T {w: 1}]])              |
      | gunion(p, q)            | graphlet([(:A), (:B), (:C)], [[:T {w: 1}], [:T {w: 2}]]) |
      | gunion(gunion(a, c), s) | graphlet([(:A), (:B), (:C)], [[:T {w: 2}]])              |
      | gunion(a, null)         | null                                                     |

  Scenario Outline: gintersection keeps what both have
    When executing query:
      """
      MATCH p = (a:A)-[r]->(b:B), q = (b)-[s]->(c:C)
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                     | result                                |
      | gintersection(a, b)            | graphlet([], [])                      |
      | gintersection(r, s)            | graphlet([(:B)], [])                  |
      | gintersection(p, r)            | graphlet([(:A), (:B)], [[:T {w: 1}]]) |
      | gintersection(p, gunion(a, b)) | graphlet([(:A), (:B)], [])            |
      | gintersection(gunion(p, q), s) | graphlet([(:B), (:C)], [[:T {w: 2}]]) |
      | gintersection(null, p)         | null                                  |

  Scenario Outline: Graphlets are equal when their two sets are
    When executing query:
      """
      MATCH p = (a:A)-[r]->(b:B), q = (b)-[s]->(c:C)
      RETURN <expression> AS result
      """
    Then the result should be, in any order:
      | result   |
      | <result> |
    And no side effects

    Examples:
      | expression                  | result |
      | gunion(p, q) = gunion(s, r) | true   |
      | gunion(a, b) = gunion(r, r) | false  |
      | gunion(p, p) = p            | false  |
      | gunion(a, a) < gunion(a, b) | null   |

  Scenario: The aggregators group, and skip nulls
    When executing query:
      """
      MATCH (x)
      OPTIONAL MATCH (x)-[r]->()
      RETURN labels(x)[0] AS x, agunion(r) AS united, agintersection(r) AS common
      """
    Then the result should be, in any order:
      | x   | united                                                   | common                                |
      | 'A' | graphlet([(:A), (:B)], [[:T {w: 1}]])                    | graphlet([(:A), (:B)], [[:T {w: 1}]]) |
      | 'B' | graphlet([(:B), (:C), (:D)], [[:T {w: 2}], [:T {w: 3}]]) | graphlet([(:B)], [])                  |
      | 'C' | null                                                     | null                                  |
      | 'D' | null                                                     | null                                  |
    And no side effects

  Scenario: The aggregators give null for no rows
    When executing query:
      """
      MATCH (x:Missing)
      RETURN agunion(x) AS united, agintersection(x) AS common
      """
    Then the result should be, in any order:
      | united | common |
      | null   | null   |
    And no side effects

  Scenario: A path and its reverse are one graphlet
    When executing query:
      """
      MATCH p = ()--()
      RETURN count(DISTINCT p) AS paths, count(DISTINCT gunion(p, p)) AS graphlets
      """
    Then the result should be, in any order:
      | paths | graphlets |
      | 6     | 3         |
    And no side effects

  Scenario: Graphlets sort after paths and before strings
    When executing query:
      """
      MATCH p = (a:A)-[r]->(b:B), q = (b)-[s]->(c:C)
      UNWIND [['string', 'x'], ['graphlet', gunion(a, a)], ['path', p]] AS item
      WITH item ORDER BY item[1]
      RETURN collect(item[0]) AS kinds
      """
    Then the result should be, in any order:
      | kinds                          |
      | ['path', 'graphlet', 'string'] |
    And no side effects

  Scenario Outline: Other values are refused
    When executing query:
      """
      MATCH (a:A)
      UNWIND [1, a] AS x
      RETURN <call> AS result
      """
    Then a TypeError should be raised at runtime: *

    Examples:
      | call                |
      | gunion(a, x)        |
      | gintersection(x, a) |
      | agunion(x)          |
      | agintersection(x)   |

  Scenario: A graphlet is no property value
    When executing query:
      """
      MATCH (a:A)
      SET a.part = gunion(a, a)
      """
    Then a TypeError should be raised at runtime: InvalidPropertyType
