# The gate on our own optimized evaluator. `cydiff init` writes a file with every key explained.
version: 1

gate:
  engine: optimized
  features: [features]
  corpus: [corpus/regressions]
  seed: 1
  cases: 10000
  min_passed: 500
  min_agreed: 9700
