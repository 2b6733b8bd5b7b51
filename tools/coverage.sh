#!/usr/bin/env bash
# Usage: tools/coverage.sh [CASES]
# The lines of both evaluators that one campaign reaches.
# It needs llvm-profdata and llvm-cov 19 or later. $LLVM_SUFFIX, such as -19, is added to their names.
set -euo pipefail
cd "$(dirname "$0")/.."

export CARGO_TARGET_DIR=target/coverage LLVM_PROFILE_FILE=$PWD/target/coverage/runs/%p.profraw
RUSTFLAGS='-C instrument-coverage' cargo build --locked --package cydiff
cydiff=$CARGO_TARGET_DIR/debug/cydiff runs=$CARGO_TARGET_DIR/runs
rm -rf "$runs"

# Threads would contend for the counters.
"$cydiff" fuzz --seed 1 --cases "${1:-20000}" --jobs 1 --out "$runs"
"llvm-profdata${LLVM_SUFFIX:-}" merge "$runs"/*.profraw --output "$runs/all.profdata"
for evaluator in reference optimized; do
  "llvm-cov${LLVM_SUFFIX:-}" report "$cydiff" --instr-profile "$runs/all.profdata" "engine/$evaluator/src" |
    awk -v name="$evaluator" '/^TOTAL/ { print name ": " $8 - $9 " of " $8 " lines, " $10 }'
done
