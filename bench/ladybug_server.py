"""Ladybug in a process of its own, so that its memory can be measured.

It reads one JSON string a line, runs it, and answers with the rows and the seconds that they took.
"""

import json
import sys
import time
from typing import Any

import ladybug


def main() -> None:
    database = ladybug.Database(":memory:", max_num_threads=int(sys.argv[1]))
    connection = ladybug.Connection(database)
    for line in sys.stdin:
        text = json.loads(line)
        start = time.perf_counter()
        result: Any = connection.execute(text)
        rows = result.get_all()
        seconds = time.perf_counter() - start
        # A sum of integers comes as a Decimal.
        print(json.dumps({"rows": rows, "seconds": seconds}, default=int), flush=True)


if __name__ == "__main__":
    main()
