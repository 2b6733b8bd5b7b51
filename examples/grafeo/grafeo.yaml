# Grafeo 0.5.44, from `cydiff probe`, with more gaps added: it gives null for a function that it lacks,
# which a probe takes for a fault. Paths and temporal values are gaps of src/values.rs.
version: 1
rulings:
  repeated_relationship: no-rows
  repeated_relationship_list: no-rows
  standalone_paging: allowed
  morphism: walks
vocabulary: 2
lacks: [
  procedures, named-paths, label-expressions, quantified-paths, path-selectors, case-alternatives,
  temporal, collect-subquery, path-patterns, graphlets, type-predicates, normalization-predicates,
  concatenation, extended-case, round-precision, trim-characters, trim-from, split-delimiters,
  dynamic-properties, finish, insert, optional-call, let, filter, relationship-indexes, transactions,
]
lacks_functions: [
  btrim, character_length, cot, haversin, isEmpty, isNaN, valueType, toBooleanList, toBooleanOrNull,
  toFloatList, toFloatOrNull, toIntegerList, toIntegerOrNull, toStringList, toStringOrNull,
]
lacks_forms: [where-in-node, exists-query, count-query]
