# What Neo4j's checker is asked about: all but the extensions that Neo4j does not have.
version: 1
lacks: [path-patterns, graphlets]
