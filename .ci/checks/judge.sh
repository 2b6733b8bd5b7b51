#!/usr/bin/env bash
# A legal but awkward engine draws no divergence and few doubts, on cases that leave much open.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$CYDIFF" fuzz --engine awkward --seed 1 --cases 4000 --count-open --out "$scratch" --format json |
  python3 -c '
import json, sys

run = json.load(sys.stdin)
print({key: run[key] for key in ("cases", "agreed", "diverged", "inconclusive", "open")})
assert run["cases"] == 4000 and run["diverged"] == 0
assert run["inconclusive"] <= 0.01 * run["cases"]
assert run["open"] >= 500
'
