# Path patterns as the theory of path queries reads them: pairs of nodes that a walk joins.
version: 1
rulings:
  paths: reachability
