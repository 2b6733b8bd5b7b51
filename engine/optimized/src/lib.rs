//! An optimizing Cypher evaluator.
