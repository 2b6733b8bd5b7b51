Feature: Map projection, reduce and CASE

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:Book {title: 'Dune', year: 1965})-[:BY {share: 1}]->(:Author {name: 'Frank'})
      """

  Scenario Outline: [1] A map projection builds a map from a node, a relationship or a map
    When executing query:
      """
      MATCH (book)-[by]->(author)
      WITH *, {a: 1, b: null} AS map, 7 AS seven, null AS nothing
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                             | value                                 |
      | book {.title}                          | {title: 'Dune'}                       |
      | book {.*}                              | {title: 'Dune', year: 1965}           |
      | book {}                                | {}                                    |
      | book {.missing}                        | {missing: null}                       |
      | book {seven, next: book.year + 1}      | {seven: 7, next: 1966}                |
      | book {.year, author: author {.name}}   | {year: 1965, author: {name: 'Frank'}} |
      | book {names: [(book)-->(x) \| x.name]} | {names: ['Frank']}                    |
      | by {.*}                                | {share: 1}                            |
      | map {.*}                               | {a: 1, b: null}                       |
      | nothing {.a, b: 1}                     | null                                  |
      | book {.year}.year                      | 1965                                  |

  Scenario Outline: [2] Named selectors override all properties, and later ones earlier ones
    When executing query:
      """
      MATCH (book:Book)
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression               | value                    |
      | book {.*, year: 0}       | {title: 'Dune', year: 0} |
      | book {year: 0, .year}    | {year: 1965}             |
      | book {.year, year: null} | {year: null}             |

  Scenario: [3] A map projection with no alias is named after its variable
    When executing query:
      """
      MATCH (book:Book)
      WITH book {.title, .year}
      RETURN book {.year}
      """
    Then the result should be, in any order:
      | book         |
      | {year: 1965} |
    And no side effects

  Scenario: [4] A map projection may hold an aggregate, if its variable is a grouping key
    When executing query:
      """
      MATCH (book)-->(author)
      RETURN book, book {.year, authors: collect(author.name)} AS summary
      """
    Then the result should be, in any order:
      | book                                | summary                          |
      | (:Book {title: 'Dune', year: 1965}) | {year: 1965, authors: ['Frank']} |
    And no side effects

  Scenario Outline: [5] reduce folds a list from the left
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                                              | value     |
      | reduce(total = 0, n IN [1, 2, 3] \| total + n)                          | 6         |
      | reduce(digits = 0, n IN [1, 2, 3] \| digits * 10 + n)                   | 123       |
      | reduce(list = [], n IN [1, 2, 3] \| [n] + list)                         | [3, 2, 1] |
      | reduce(total = 7, n IN [] \| total + n)                                 | 7         |
      | reduce(total = 7, n IN null \| total + n)                               | null      |
      | reduce(total = 0, n IN [1, null, 3] \| total + n)                       | null      |
      | reduce(first = null, n IN [null, 2, 3] \| coalesce(first, n))           | 2         |
      | reduce(total = 0, n IN [1, 0.5] \| total + n)                           | 1.5       |
      | reduce(t = 0, l IN [[1, 2], [3]] \| t + reduce(t = 0, n IN l \| t + n)) | 6         |

  Scenario: [6] The variables of reduce hide others only in its step
    When executing query:
      """
      WITH 100 AS total, [1, 2] AS n
      RETURN reduce(total = total, n IN n | total + n) AS folded, total, n
      """
    Then the result should be, in any order:
      | folded | total | n      |
      | 103    | 100   | [1, 2] |
    And no side effects

  Scenario: [7] reduce may start from aggregates
    When executing query:
      """
      UNWIND [1, 2, 3] AS n
      RETURN reduce(product = count(*), each IN collect(n) | product * each) AS value
      """
    Then the result should be, in any order:
      | value |
      | 18    |
    And no side effects

  Scenario Outline: [8] A CASE with an operand takes the first arm with an equal value
    When executing query:
      """
      RETURN <expression> AS value
      """
    Then the result should be, in any order:
      | value   |
      | <value> |
    And no side effects

    Examples:
      | expression                                            | value   |
      | CASE 2 WHEN 1, 2 THEN 'low' WHEN 2, 3 THEN 'high' END | 'low'   |
      | CASE 4 WHEN 1, 2 THEN 'low' END                       | null    |
      | CASE 1.0 WHEN null, 1 THEN 'one' END                  | 'one'   |
      | CASE null WHEN null THEN 'null' ELSE 'other' END      | 'other' |

  Scenario: [9] Keys, labels and a pattern comprehension come in any order
    When executing query:
      """
      MATCH (book:Book)
      RETURN keys(book) AS keys, [(book)-[*0..]->(x) | size(keys(x))] AS sizes
      """
    Then the result should be (ignoring element order for lists):
      | keys              | sizes  |
      | ['title', 'year'] | [1, 2] |
    And no side effects

  Scenario Outline: [10] Scopes are checked
    When executing query:
      """
      <query>
      """
    Then a SyntaxError should be raised at compile time: <detail>

    Examples:
      | query                                                | detail                         |
      | RETURN reduce(t = 0, n IN [1] \| t + n) + t          | UndefinedVariable              |
      | RETURN reduce(t = n, n IN [1] \| t)                  | UndefinedVariable              |
      | RETURN reduce(t = 0, n IN [1] \| t + count(*))       | InvalidAggregation             |
      | WITH {} AS map RETURN map {missing}                  | UndefinedVariable              |
      | WITH 1 AS one RETURN one {.a}                        | InvalidArgumentType            |
      | MATCH (x) RETURN x {.year, all: count(*)} AS summary | AmbiguousAggregationExpression |
