# An engine with nothing beyond the openCypher grammar, and without one of its functions.
version: 1
lacks: [foreach, call-subquery, count-subquery, collect-subquery, path-patterns, graphlets]
lacks_functions: [haversin]
