//! The semantics of Cypher, rule by rule.
