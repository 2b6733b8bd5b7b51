#!/usr/bin/env bash
# Both evaluators pass every scenario of the openCypher TCK but the one that it tags @ignore.
set -euo pipefail

features=${CYDIFF_TCK:?names the folder that holds the TCK; .ci/run finds or fetches one}/features

for engine in reference optimized; do
    status=0
    output=$("$CYDIFF" run "$features" --engine "$engine") || status=$?
    echo "$output"
    [ "$status" -eq 0 ]
    grep -q ': 3896 passed, 0 failed, 1 skipped$' <<<"$output"
done
