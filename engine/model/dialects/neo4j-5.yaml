# Cypher 5, as Neo4j's manual describes it.
version: 1
rulings:
  repeated_relationship: no-rows
  repeated_relationship_list: no-rows
  standalone_paging: allowed
  set_items: by-variable
  disputed_values: neo4j
vocabulary: 2
lacks: [path-patterns, graphlets, property-existence, let, filter]
