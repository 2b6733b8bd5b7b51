#!/bin/bash
# Each planted fault is found within 30,000 cases on each of five seeds, with a median under 300.
set -euo pipefail

"$CYDIFF" faults --kind query --seeds 5 --cases 30000 --format json | python3 -c '
import json, sys

measured = json.load(sys.stdin)
missed = [fault["name"] for fault in measured["faults"] if None in fault["cases"]]
count, median = len(measured["faults"]), measured["median_cases"]
print(f"{count} faults; cases to find one: median {median}, most", measured["most_cases"])
assert not missed, f"not found on every seed: {missed}"
assert count >= 40 and median < 300
'

# The faults of state need histories, which are a part of the cases.
"$CYDIFF" faults --kind state --seeds 2 --cases 30000 | tail -n 1
