"""More queries on the market graph, under the rules of `ordinary.py`.

They were written after the evaluator was profiled. Tuning to them would spoil what they show.
"""

from ordinary import BOUGHT, KNOWS, TWO_HOPS, WORKS

MAKES = "MATCH (c:Company)-[:MAKES]->(g:Product)"

FRESH = {
    "Friends abroad": (
        f"{KNOWS} WHERE a.country <> b.country AND k.since > 2000"
        " RETURN b.country AS country, count(*) AS n ORDER BY country"
    ),
    "Strings in order over two hops": (
        f"{TWO_HOPS} WHERE a.city < c.city AND b.age < 40 RETURN count(*) AS n"
    ),
    "Friends in one role": (
        f"{KNOWS}, (a)-[v:WORKS_AT]->(:Company), (b)-[w:WORKS_AT]->(:Company)"
        " WHERE v.role = w.role RETURN v.role AS role, avg(k.weight) AS weight ORDER BY role"
    ),
    "Rivals in one city": (
        "MATCH (c:Company), (d:Company) WHERE c.seat = d.seat AND c.founded < d.founded"
        " RETURN c.industry AS industry, count(*) AS n ORDER BY industry"
    ),
    "Pay by role and industry": (
        f"{WORKS} RETURN w.role AS role, c.industry AS industry, avg(w.salary) AS mean,"
        " max(w.salary) AS most ORDER BY role, industry"
    ),
    "Price bands": (
        f"{BOUGHT} RETURN CASE WHEN b.paid > g.price THEN 'above' ELSE 'below' END AS band,"
        " b.channel AS channel, sum(b.quantity) AS n ORDER BY band, channel"
    ),
    "Buyers by channel": (
        f"{BOUGHT} WHERE b.quantity >= 5 RETURN b.channel AS channel,"
        " count(DISTINCT p.name) AS buyers, count(DISTINCT g.name) AS products ORDER BY channel"
    ),
    "Weighted age gap": (
        f"{KNOWS} WHERE a.score > b.score"
        " RETURN sum(k.weight * (a.age - b.age) * (a.age - b.age)) / sum(k.weight) AS gap"
    ),
    "Unrated purchases": (
        f"{BOUGHT} WHERE b.rating IS NULL AND NOT p.active"
        " RETURN g.category AS category, min(b.paid) AS least ORDER BY category"
    ),
    "Friends before the job": (
        f"{KNOWS}-[w:WORKS_AT]->(c:Company) WHERE k.since < w.since AND w.salary > 30000.0"
        " RETURN c.country AS country, sum(w.salary * k.weight) AS total ORDER BY country"
    ),
    "Revenue of makers": (
        f"{MAKES}<-[b:BOUGHT]-(:Person) RETURN c.id AS id, c.name AS name,"
        " sum(b.paid * b.quantity) AS revenue ORDER BY revenue DESC LIMIT 10"
    ),
    "Strongest ties": (
        f"{KNOWS} WHERE a.city = b.city RETURN a.name AS one, b.name AS other,"
        " k.weight AS weight ORDER BY weight DESC LIMIT 50"
    ),
    "Range of each maker": (
        f"{MAKES} WITH c, count(DISTINCT g.category) AS kinds, avg(g.price) AS price"
        " WHERE kinds >= 5 RETURN c.seat AS seat, max(price) AS price ORDER BY seat"
    ),
    "Staff with no old friend": (
        f"{WORKS} WHERE c.founded < 1950"
        " AND NOT EXISTS { MATCH (p)-[k:KNOWS]->(:Person) WHERE k.since < 1995 }"
        " RETURN w.role AS role, count(*) AS n ORDER BY role"
    ),
    "Catalogue page": (
        "MATCH (g:Product) WHERE g.price < 20.0 AND g.name ENDS WITH 'a'"
        " RETURN g.category AS category, g.name AS name, g.price AS price"
        " ORDER BY category, name, price SKIP 100 LIMIT 100"
    ),
}
