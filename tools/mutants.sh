#!/usr/bin/env bash
# Usage: tools/mutants.sh [SEED [MUTANTS]]
# Tests a random sample of mutants of the optimized evaluator, with only a short campaign as the test.
# It needs cargo-mutants, and edits the tree in place while it runs: use a scratch clone.
set -euo pipefail
cd "$(dirname "$0")/.."

# These two only print plans.
scope=(--package cydiff-optimized --exclude explain.rs --exclude show.rs)
sample=$(cargo mutants --list "${scope[@]}" | python3 -c '
import random, re, sys
seed, count = map(int, sys.argv[1:])
print("|".join(map(re.escape, random.Random(seed).sample(sys.stdin.read().splitlines(), count))))
' "${1:-1}" "${2:-80}")

export CARGO_INCREMENTAL=1 CYDIFF_CASES=${CYDIFF_CASES:-20000}
ulimit -v 6000000
cargo mutants "${scope[@]}" --re "^($sample)\$" --in-place --baseline skip --timeout 90 \
  --profile release --test-package cydiff-generate --cargo-arg=--test=campaign
