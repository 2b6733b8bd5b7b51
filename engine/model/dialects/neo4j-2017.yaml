# Neo4j as it behaved in 2017, where it differs from the TCK.
version: 1
rulings:
  map_equality: nulls-equal
  unwind_non_list: static-error
  repeated_relationship_list: reuse
