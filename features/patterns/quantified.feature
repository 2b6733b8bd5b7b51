Feature: Quantified path patterns

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:Stop {n: 'a'}), (b:Stop {n: 'b'}), (c:Stop:Hub {n: 'c'}), (d:Stop {n: 'd'}),
             (e:Stop {n: 'e'}),
             (a)-[:RAIL {km: 1}]->(b), (b)-[:RAIL {km: 2}]->(c), (c)-[:RAIL {km: 3}]->(d),
             (a)-[:BUS {km: 9}]->(c), (b)-[:BUS {km: 8}]->(d)
      """

  Scenario Outline: [1] A quantifier bounds the repetitions
    When executing query:
      """
      MATCH ({n: 'a'}) (()-[:RAIL]->())<quantifier> (y)
      WITH y ORDER BY y.n
      RETURN collect(y.n) AS found
      """
    Then the result should be, in any order:
      | found   |
      | <found> |
    And no side effects

    Examples:
      | quantifier | found                |
      | +          | ['b', 'c', 'd']      |
      | *          | ['a', 'b', 'c', 'd'] |
      | {2}        | ['c']                |
      | {1,2}      | ['b', 'c']           |
      | {2,}       | ['c', 'd']           |
      | {,1}       | ['a', 'b']           |
      | {,}        | ['a', 'b', 'c', 'd'] |
      | {4,}       | []                   |

  Scenario: [2] A quantified relationship gives a row for each path, and its variable is a list
    When executing query:
      """
      MATCH ({n: 'a'})-[r]->+({n: 'd'})
      RETURN [each IN r | each.km] AS km
      """
    Then the result should be, in any order:
      | km        |
      | [1, 2, 3] |
      | [1, 8]    |
      | [9, 3]    |
    And no side effects

  Scenario: [3] Outside its group each variable is a list, in the order in which the pattern is written
    When executing query:
      """
      MATCH ({n: 'd'}) ((x)<-[r:RAIL]-(y)){3} ()
      RETURN [i IN x | i.n] AS x, [i IN r | i.km] AS r, [i IN y | i.n] AS y
      """
    Then the result should be, in any order:
      | x               | r         | y               |
      | ['d', 'c', 'b'] | [3, 2, 1] | ['c', 'b', 'a'] |
    And no side effects

  Scenario: [4] With no repetition the lists are empty, the ends are one node, and the inside is not tested
    When executing query:
      """
      MATCH p = (first {n: 'e'}) ((x:Unused)-[r]->(y))* (last)
      RETURN x, r, y, first = last AS same, length(p) AS length
      """
    Then the result should be, in any order:
      | x  | r  | y  | same | length |
      | [] | [] | [] | true | 0      |
    And no side effects

  Scenario: [5] With no repetition both outer node patterns hold of the one node
    When executing query:
      """
      MATCH (:Stop) (()-[:Unused]->())* (y:Hub)
      RETURN y.n AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'c' |
    And no side effects

  Scenario: [6] A group's WHERE holds for each repetition, and sees single elements
    When executing query:
      """
      MATCH ({n: 'a'}) ((x)-[r]->(y) WHERE r.km < 9 AND NOT y:Hub)+ (z)
      RETURN z.n AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'b' |
      | 'd' |
    And no side effects

  Scenario: [7] The last node of one repetition is the first of the next
    When executing query:
      """
      MATCH (s) ((:!Hub)-[:RAIL]->(:Stop)){2} (t)
      RETURN s.n AS s, t.n AS t
      """
    Then the result should be, in any order:
      | s   | t   |
      | 'a' | 'c' |
    And no side effects

  Scenario: [8] A group may hold several relationships
    When executing query:
      """
      MATCH (s) (()-[:RAIL]->(middle)-[:BUS]->())+ (t)
      RETURN s.n AS s, [i IN middle | i.n] AS middle, t.n AS t
      """
    Then the result should be, in any order:
      | s   | middle | t   |
      | 'a' | ['b']  | 'd' |
    And no side effects

  Scenario: [9] A node variable that a group repeats is one node in each repetition
    When executing query:
      """
      MATCH ({n: 'a'}) ((x)--()--(y)--(x))+ ()
      RETURN [i IN y | i.n] AS y
      """
    Then the result should be, in any order:
      | y     |
      | ['b'] |
      | ['c'] |
    And no side effects

  Scenario: [10] A group needs no node pattern beside it
    When executing query:
      """
      MATCH p = (()-[:BUS]->())+
      RETURN [i IN nodes(p) | i.n] AS stops
      """
    Then the result should be, in any order:
      | stops      |
      | ['a', 'c'] |
      | ['b', 'd'] |
    And no side effects

  Scenario: [11] One path matches two groups in as many ways as it can be cut
    When executing query:
      """
      MATCH ({n: 'a'}) (()-[r:RAIL]->())+ (()-[s:RAIL]->())* ({n: 'd'})
      RETURN size(r) AS r, size(s) AS s
      """
    Then the result should be, in any order:
      | r | s |
      | 1 | 2 |
      | 2 | 1 |
      | 3 | 0 |
    And no side effects

  Scenario Outline: [12] No relationship is used twice, by two repetitions or by another part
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
      | pattern                                        | matches |
      | ({n: 'a'})-[:BUS]-+()                          | 1       |
      | ({n: 'a'})-[:RAIL]->+(), ()-[{km: 2}]->()      | 1       |
      | ({n: 'a'})-[:RAIL]->+() MATCH ()-[{km: 2}]->() | 3       |

  Scenario: [13] A group's predicate may use a variable of an earlier clause
    When executing query:
      """
      UNWIND [1, 2] AS most
      MATCH ({n: 'a'})-[r WHERE r.km <= most]->+(y)
      RETURN most, y.n AS n
      """
    Then the result should be, in any order:
      | most | n   |
      | 1    | 'b' |
      | 2    | 'b' |
      | 2    | 'c' |
    And no side effects

  Scenario: [14] A group's predicate may use a node that is written before it
    When executing query:
      """
      MATCH (start {n: 'b'}) (()-[:RAIL]-(y) WHERE y.n > start.n)+ (z)
      RETURN z.n AS n
      """
    Then the result should be, in any order:
      | n   |
      | 'c' |
      | 'd' |
    And no side effects

  Scenario Outline: [15] A group's predicate may use an element that is written after it
    When executing query:
      """
      MATCH <pattern>
      RETURN z.n AS n
      """
    Then the result should be, in any order:
      | n     |
      | '<n>' |
    And no side effects

    Examples:
      | pattern                                                                            | n |
      | ({n: 'a'}) ((x)-[r:RAIL]->() WHERE r.km + 1 = last.km)+ ()-[last:RAIL]->(z)        | c |
      | ({n: 'a'})-[:RAIL {km: last.km - 7}]->+()-[last:BUS]->(z)                          | d |
      | ({n: 'a'}) (()-[:RAIL]->() WHERE z:Hub)+ (z)                                       | c |
      | ANY SHORTEST ({n: 'a'}) (()-->(y WHERE y = z OR NOT y:Hub)){2} (z WHERE NOT z:Hub) | d |

  Scenario: [16] The WHERE of the MATCH sees the lists
    When executing query:
      """
      MATCH ({n: 'a'})-[r]->+({n: 'd'})
      WHERE reduce(km = 0, each IN r | km + each.km) < 10
      RETURN size(r) AS hops
      """
    Then the result should be, in any order:
      | hops |
      | 2    |
      | 3    |
    And no side effects

  Scenario: [17] A failed OPTIONAL MATCH gives null, not an empty list
    When executing query:
      """
      MATCH (x {n: 'e'})
      OPTIONAL MATCH (x) ((u)-[r]->())+ (y)
      RETURN u, r, y
      """
    Then the result should be, in any order:
      | u    | r    | y    |
      | null | null | null |
    And no side effects

  @built-in-engines
  Scenario: [18] Parentheses with no quantifier keep single elements, and may name their part of the path
    When executing query:
      """
      MATCH p = ({n: 'a'})-[:RAIL]->() (q = (x)-[r]->(y) WHERE r.km > 2) (z)
      RETURN length(p) AS p, length(q) AS q, x.n AS x, z.n AS z
      """
    Then the result should be, in any order:
      | p | q | x   | z   |
      | 2 | 1 | 'b' | 'd' |
    And no side effects

  Scenario Outline: [19] What a quantified group may hold
    When executing query:
      """
      MATCH <pattern>
      RETURN 1
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | pattern               | detail                     |
      | ((x))+                | InvalidRelationshipPattern |
      | ((()-->())+ ()-->())+ | InvalidRelationshipPattern |
      | (()-->+())+           | InvalidRelationshipPattern |
      | (()-[*]->())+         | InvalidRelationshipPattern |
      | ()-[*]->+()           | InvalidRelationshipPattern |
      | (()-/:RAIL/->())+     | InvalidRelationshipPattern |

  Scenario Outline: [20] A quantified group's variables are its own
    When executing query:
      """
      MATCH <pattern>
      RETURN 1
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | pattern                  | detail                          |
      | (x) MATCH ((x)-->())+    | VariableAlreadyBound            |
      | (x) ((x)-->())+          | VariableAlreadyBound            |
      | ((x)-->())+ (x)          | VariableAlreadyBound            |
      | ((x)-->())+, ((x)-->())+ | VariableAlreadyBound            |
      | ((x)-->())+ MATCH (x)    | VariableTypeConflict            |
      | (()-[r]->()-[r]->())+    | RelationshipUniquenessViolation |

  Scenario: [21] A list has no properties
    When executing query:
      """
      MATCH ((x)-->())+
      RETURN x.n
      """
    Then a TypeError should be raised at compile time: InvalidArgumentType
