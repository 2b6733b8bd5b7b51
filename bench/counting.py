"""Queries that count patterns on the graphs of people. Both engines get the same text."""

KNOWS = "-[:KNOWS]->"
TWO_HOPS = f"MATCH (a:Person){KNOWS}(b:Person){KNOWS}(c:Person)"
COUNT = "RETURN count(*) AS n"

COUNTING = {
    "Scan, filter, count": f"MATCH (p:Person) WHERE p.age > 50 {COUNT}",
    "Two hops, count": f"{TWO_HOPS} {COUNT}",
    "Two hops, filtered": f"{TWO_HOPS} WHERE a.age < c.age {COUNT}",
    "Directed triangles": f"{TWO_HOPS}{KNOWS}(a) {COUNT}",
    "Up to three hops from a node": f"MATCH (:Person {{id: 1}})-[:KNOWS*1..3]->(:Person) {COUNT}",
    "Group by age": "MATCH (p:Person) RETURN p.age AS age, count(*) AS n ORDER BY age",
    "Order and limit": "MATCH (p:Person) RETURN p.name AS name ORDER BY p.age DESC, p.id LIMIT 10",
    # The shapes of LDBC's LSQB. The ages keep a walk from taking one relationship twice.
    "Chain of three": f"{TWO_HOPS}{KNOWS}(d:Person) {COUNT}",
    "Chain of four": (
        f"{TWO_HOPS}{KNOWS}(d:Person){KNOWS}(e:Person) WHERE a.age < 25 AND d.age > 72 {COUNT}"
    ),
    "Star": f"{TWO_HOPS}, (b){KNOWS}(d:Person) WHERE c.age < 40 AND d.age >= 40 {COUNT}",
    "Transitive triangles": f"{TWO_HOPS}, (a){KNOWS}(c) {COUNT}",
    "Optional edge": (
        f"MATCH (a:Person){KNOWS}(b:Person) OPTIONAL MATCH (b){KNOWS}(c:Person) {COUNT}"
    ),
    "Negated edge": f"{TWO_HOPS} WHERE NOT EXISTS {{ MATCH (a){KNOWS}(c) }} {COUNT}",
}

REACHABILITY = f"MATCH (:Person {{id: 1}})-/:KNOWS*/->(other) {COUNT}"
