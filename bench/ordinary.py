"""Queries that return, group and sort values on the market graph. Both engines get the same text.

Ladybug matches walks, and Cypher trails. Wherever a walk could take one relationship twice, a
predicate rules that out. Each result has one order, so that the answers can be compared.
"""

KNOWS = "MATCH (a:Person)-[k:KNOWS]->(b:Person)"
TWO_HOPS = "MATCH (a:Person)-[k:KNOWS]->(b:Person)-[l:KNOWS]->(c:Person)"
BOUGHT = "MATCH (p:Person)-[b:BOUGHT]->(g:Product)"
WORKS = "MATCH (p:Person)-[w:WORKS_AT]->(c:Company)"

# The evaluator was profiled on these.
ORDINARY = {
    "Same string, one hop": f"{KNOWS} WHERE a.city = b.city RETURN count(*) AS n",
    "Same string, two hops": (
        f"{TWO_HOPS} WHERE a.country = c.country AND a.id <> c.id RETURN count(*) AS n"
    ),
    "Order of strings": f"{KNOWS} WHERE a.name < b.name RETURN count(*) AS n",
    "Join on a string": (
        "MATCH (p:Person), (c:Company) WHERE p.city = c.seat AND p.age < 30"
        " RETURN c.industry AS industry, count(*) AS n ORDER BY industry"
    ),
    "Group by a string": (
        "MATCH (p:Person) RETURN p.city AS city, count(*) AS n, avg(p.score) AS score ORDER BY city"
    ),
    "Group by two strings": (
        f"{BOUGHT} RETURN p.country AS country, g.category AS category, sum(b.paid) AS paid"
        " ORDER BY country, category"
    ),
    "Group by a CASE": (
        f"{BOUGHT} RETURN CASE WHEN p.age < 30 THEN 'young' WHEN p.age < 60 THEN 'middle'"
        " ELSE 'old' END AS band, count(*) AS n, avg(b.rating) AS rating ORDER BY band"
    ),
    "Distinct strings": f"{KNOWS} RETURN count(DISTINCT b.name) AS n",
    "Distinct strings by group": (
        f"{BOUGHT} RETURN g.category AS category, count(DISTINCT p.city) AS n ORDER BY category"
    ),
    "Arithmetic on a hop": (
        f"{BOUGHT} RETURN sum(b.quantity * g.price - b.paid) AS discount,"
        " max(b.paid / b.quantity) AS dearest"
    ),
    "Filter on relationships": (
        f"{KNOWS} WHERE k.since >= 2015 AND k.weight > 0.5 AND b.active"
        " RETURN count(*) AS n, avg(k.weight) AS weight"
    ),
    "Compare two relationships": (
        f"{TWO_HOPS} WHERE k.since < l.since RETURN avg(k.weight * l.weight) AS weight"
    ),
    "Best customers": (
        f"{BOUGHT} RETURN p.id AS id, p.name AS name, sum(b.quantity) AS n"
        " ORDER BY n DESC, id LIMIT 20"
    ),
    "Largest purchases": (
        f"{BOUGHT} WHERE b.channel = 'web' RETURN p.name AS buyer, g.name AS product,"
        " b.paid AS paid ORDER BY paid DESC, buyer, product LIMIT 25"
    ),
    "Sorted listing": (
        f"{WORKS} WHERE p.age < 25 RETURN c.name AS company, p.name AS name, w.salary AS salary"
        " ORDER BY company, name, salary"
    ),
    "Text search": (
        f"{BOUGHT} WHERE g.name CONTAINS 'ka' AND p.city STARTS WITH 'B'"
        " RETURN toUpper(b.channel) AS channel, count(*) AS n ORDER BY channel"
    ),
    "Mutual friends": (
        f"{KNOWS}-[l:KNOWS]->(a) RETURN a.country AS country, count(*) AS n ORDER BY country"
    ),
    "Three types": (
        f"{BOUGHT}<-[:MAKES]-(c:Company) WHERE p.country = c.country"
        " RETURN c.industry AS industry, sum(b.paid) AS paid ORDER BY industry"
    ),
    "Recommendation": (
        "MATCH (a:Person {id: 7})-[:KNOWS]->(:Person)-[:KNOWS]->(:Person)-[:BOUGHT]->(g:Product)"
        " RETURN g.name AS name, count(*) AS n ORDER BY n DESC, name LIMIT 10"
    ),
    "Aggregate twice": (
        f"{KNOWS} WITH a, count(*) AS friends WHERE friends > 8"
        " MATCH (a)-[w:WORKS_AT]->(c:Company)"
        " RETURN c.industry AS industry, avg(w.salary) AS salary, max(friends) AS most"
        " ORDER BY industry"
    ),
}
