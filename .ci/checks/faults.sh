#!/bin/bash
# Each planted fault is found within 30,000 cases on each of five seeds. The median is under
# 300, and under 1,500 for those of value and size, which come last.
set -euo pipefail

"$CYDIFF" faults --kind query --seeds 5 --cases 30000 --format json | python3 -c '
import json, statistics, sys

measured = json.load(sys.stdin)
missed = [fault["name"] for fault in measured["faults"] if None in fault["cases"]]
count, median = len(measured["faults"]), measured["median_cases"]
print(f"{count} faults; cases to find one: median {median}, most", measured["most_cases"])
assert not missed, f"not found on every seed: {missed}"
first_rare = [fault["name"] for fault in measured["faults"]].index("starts-with-contains")
common, rare = (
    statistics.median(cases for fault in faults for cases in fault["cases"])
    for faults in (measured["faults"][:first_rare], measured["faults"][first_rare:])
)
print(f"medians: {common} for the first {first_rare}, {rare} for those of value and size")
assert count >= 100 and common < 300 and rare < 1500
'

# The faults of state need histories, which are a part of the cases.
"$CYDIFF" faults --kind state --seeds 2 --cases 30000 | tail -n 1
