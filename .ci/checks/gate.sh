#!/usr/bin/env bash
# The optimized evaluator passes the gate of cydiff.yaml, and one with a planted fault does not.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$CYDIFF" gate

# A tenth of the work is enough to show the fault.
status=0
"$CYDIFF" gate --engine faulty:shared-relationship --shard 1/10 --out "$scratch" \
    >"$scratch/output" || status=$?
if [ "$status" -ne 1 ] || ! grep -q 'new finding' "$scratch/output"; then
    cat "$scratch/output"
    echo "a planted fault did not turn the gate red" >&2
    exit 1
fi
