@dialect:reachability
Feature: Conjunctive two-way regular path queries
  Textbook examples and exercises on path queries and logic. Each title is the query in
  their notation, and each scenario its Cypher. Each result lists, for every match, the names of its
  two ends.

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:person {n: 'a', surname: 'Codd'}), (b:person {n: 'b', surname: 'Vardi'}),
             (c:person {n: 'c', surname: 'Ulman'}), (d:person {n: 'd', surname: 'Ulman'}),
             (e:person {n: 'e', surname: 'Hull'}),
             (la:city {n: 'LosAngelos'}), (lille:city {n: 'Lille'}),
             (a)-[:friend]->(b), (b)-[:friend]->(c), (c)-[:friend]->(a), (c)-[:friend]->(d),
             (d)-[:friend]->(a), (e)-[:friend]->(a),
             (b)-[:address]->(la), (c)-[:address]->(la), (d)-[:address]->(lille)
      """

  Scenario: x friend y
    When executing query:
      """
      MATCH (x)-/:friend/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                |
      | ['ab', 'bc', 'ca', 'cd', 'da', 'ea'] |
    And no side effects

  Scenario: x friend+ y
    When executing query:
      """
      MATCH (x)-/:friend+/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                                                                                    |
      | ['aa', 'ab', 'ac', 'ad', 'ba', 'bb', 'bc', 'bd', 'ca', 'cb', 'cc', 'cd', 'da', 'db', 'dc', 'dd', 'ea', 'eb', 'ec', 'ed'] |
    And no side effects

  Scenario: x friend[person(_, 'Ulman', _)]/address y
    When executing query:
      """
      MATCH (x)-/:friend (:person {surname: 'Ulman'}) :address/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                     |
      | ['bLosAngelos', 'cLille'] |
    And no side effects

  Scenario: x friend+[person(_, 'Ulman', _)][address[city:'LosAngelos']] y
    When executing query:
      """
      PATH PATTERN in_los_angelos = (v) WHERE EXISTS { (v)-/:address (:city {n: 'LosAngelos'})/->() }
      MATCH (x)-/:friend+ (:person {surname: 'Ulman'}) ~in_los_angelos/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                          |
      | ['ac', 'bc', 'cc', 'dc', 'ec'] |
    And no side effects

  Scenario: x friend/friend y ∧ y friend/friend x
    When executing query:
      """
      MATCH (x)-/:friend :friend/->(y), (y)-/:friend :friend/->(x)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                    |
      | ['ac', 'bd', 'ca', 'db'] |
    And no side effects

  Scenario: x friend/friend + friend/friend/friend y
    When executing query:
      """
      MATCH (x)-/[:friend :friend] | [:friend :friend :friend]/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                                                                          |
      | ['aa', 'ac', 'ad', 'ba', 'bb', 'bd', 'ca', 'cb', 'cc', 'db', 'dc', 'eb', 'ec'] |
    And no side effects

  Scenario: ∃z. x address z ∧ z address⁻ y
    When executing query:
      """
      MATCH (x), (y)
      WHERE EXISTS { (x)-/:address/->(z)-/<:address/->(y) }
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs                          |
      | ['bb', 'bc', 'cb', 'cc', 'dd'] |
    And no side effects

  Scenario: x ε[address] y
    When executing query:
      """
      PATH PATTERN has_address = (v) WHERE EXISTS { (v)-/:address/->() }
      MATCH (x)-/~has_address/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs              |
      | ['bb', 'cc', 'dd'] |
    And no side effects

  Scenario Outline: Closures that no relation edge⁺ could express
    When executing query:
      """
      PATH PATTERN has_address = (v) WHERE EXISTS { (v)-/:address/->() }
      MATCH (x)-/<path>/->(y)
      WITH x.n + y.n AS pair ORDER BY pair
      RETURN collect(pair) AS pairs
      """
    Then the result should be, in any order:
      | pairs   |
      | <pairs> |
    And no side effects

    Examples:
      | query               | path                              | pairs                                             |
      | (friend[address])+  | [:friend ~has_address]+           | ['ab', 'ac', 'ad', 'bc', 'bd', 'cd']              |
      | (friend/friend)+    | ({n: 'e'}) [:friend :friend]+     | ['ea', 'eb', 'ec', 'ed']                          |
      | (friend + address)+ | ({n: 'e'}) [:friend \| :address]+ | ['eLille', 'eLosAngelos', 'ea', 'eb', 'ec', 'ed'] |
