# The denotational semantics, where it differs from the TCK.
version: 1
rulings:
  unwind_null: one-row
  repeated_relationship_list: no-rows
  unaliased_with: named-by-text
  standalone_paging: allowed
