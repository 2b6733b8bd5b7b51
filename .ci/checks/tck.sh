#!/usr/bin/env bash
# Both evaluators pass every scenario of the openCypher TCK but the one that it tags @ignore.
set -euo pipefail

features="${CYDIFF_TCK:-../shared/opencypher-tck}/features"
if [ ! -d "$features" ]; then
    echo "no TCK at $features: set CYDIFF_TCK to the folder that holds features/ and graphs/" >&2
    exit 1
fi

for engine in reference optimized; do
    status=0
    output=$("$CYDIFF" run "$features" --engine "$engine") || status=$?
    echo "$output"
    [ "$status" -eq 0 ]
    grep -q ': 3896 passed, 0 failed, 1 skipped$' <<<"$output"
done
