# Known failures. `cydiff gate --update-baseline` rewrites this file and keeps each `reason`.
# For a scenario that fails in a different way each time, write `failure: any`.
version: 1
scenarios_tested: 3
scenarios:
  'f.feature: gives a row twice':
    reason: ticket 1
    failure: extra rows (09c66e6e)
  'f.feature: throws':
    reason: ticket 2
    failure: the query raised an error
campaign: cydiff 0.1.0, seed 1, dialect 43a6f7f4
findings:
  'unexpected-error: ORDER BY (IllegalStateException)':
    reason: ticket 3
    query: RETURN 0 AS a ORDER BY 0 DESC
    cases: 1 2 8 12 27 39 50 56 58 73 74 77 80 89 90
  'wrong-answer: DISTINCT':
    reason: ticket 4
    query: UNWIND [0, 0] AS a RETURN DISTINCT 0 AS b
    cases: 62 91
  'wrong-answer: OPTIONAL MATCH':
    reason: ticket 5
    query: OPTIONAL MATCH () RETURN 0 AS a
    cases: '75'
