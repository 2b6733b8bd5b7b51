# The TCK first, then the adopted proposals, the formal semantics, and what Neo4j documents.
version: 1
rulings:
  map_equality: ternary
  unwind_null: no-rows
  unwind_non_list: one-row
  repeated_relationship_list: error
  unaliased_with: error
  standalone_paging: error
  morphism: trails
  paths: trails
  repeated_relationship: error
  set_items: open
  disputed_values: open
