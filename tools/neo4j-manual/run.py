"""Runs the examples of Neo4j's Cypher manual, and compares their results with the printed ones.

Usage: python3 tools/neo4j-manual/run.py CHECKOUT [OPTION...]

CHECKOUT is a copy of github.com/neo4j/docs-cypher. The options go to `cydiff serve`, and $CYDIFF
names the binary. Each example that differs is printed, and then the counts.
"""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from pages import Example, examples
from values import loosened, of_cell, of_protocol

CHAPTERS = "clauses patterns subqueries queries expressions syntax values-and-types functions"
DIFFERS = "differs"
# A printed result cannot be met again if it came from the clock, from chance or from an id.
UNREPEATABLE = re.compile(
    r"\b(date|(local)?(date)?time|timestamp|rand|randomUUID)\(\s*(\{timezone: '[^']*'\})?\)"
    r"|\.(realtime|statement|transaction)\(|\.truncate\('\w+'\)|RETURN elementId\("
)


class Page:
    """A page's examples run in turn on one graph.

    Some results are printed as if only the page's set-up had run, so that graph is tried second.
    """

    def __init__(self, engine: subprocess.Popen[str]) -> None:
        self.engine = engine
        self.played: list[Example] = []
        # Whether a statement that writes was refused, so that the graph is not the manual's.
        self.is_incomplete = False
        self.ask(op="reset")

    def ask(self, **request: object) -> Any:
        assert self.engine.stdin and self.engine.stdout
        print(json.dumps(request), file=self.engine.stdin, flush=True)
        return json.loads(self.engine.stdout.readline())

    def play(self, example: Example) -> tuple[str, object]:
        """What became of an example, and the last reply."""
        result = self.run(example)
        if result[0] == DIFFERS:
            second = self.replay([*(it for it in self.played if "test-setup" in it.roles), example])
            first = self.replay([*self.played, example])
            result = first if second[0] == DIFFERS else second
        self.played.append(example)
        return result

    def replay(self, sequence: list[Example]) -> tuple[str, object]:
        self.ask(op="reset")
        return [self.run(example) for example in sequence][-1]

    def run(self, example: Example) -> tuple[str, object]:
        if "test-skip" in example.roles:
            return "not run, as in the manual's own tests", None
        for text in example.statements:
            reply = self.ask(op="query", text=text, params=example.parameters)
            if "error" in reply:
                return self.failed(example, text, reply["error"]), reply
        if "test-fail" in example.roles:
            return DIFFERS, reply
        if example.cells is None or "test-result-skip" in example.roles:
            return "runs, with no fixed result printed", reply
        if UNREPEATABLE.search(example.statements[-1]):
            return "runs, and uses the clock, chance or an id", reply
        outcome = compare(example, reply["columns"], reply["rows"])
        if outcome == DIFFERS and self.is_incomplete:
            return "differs after an unsupported write on its page", reply
        return outcome, reply

    def failed(self, example: Example, text: str, error: dict[str, str]) -> str:
        if error["kind"] == "Unsupported" or error.get("detail") == "UnsupportedFeature":
            self.is_incomplete |= bool(re.search(r"\b(CREATE|MERGE|SET|DELETE)\b", text))
            return "refused as unsupported"
        return "fails, as printed" if "test-fail" in example.roles else DIFFERS


def compare(example: Example, columns: list[str], rows: list[list[object]]) -> str:
    cells, width = example.cells or [], len(columns)
    if not columns:
        return "gives the printed result" if len(cells) <= 1 else DIFFERS
    has_header = example.has_header or cells[:width] == columns
    values = [of_cell(cell) for cell in cells[width * has_header :]]
    printed = [values[start : start + width] for start in range(0, len(values), width)]
    ours = [[of_protocol(value) for value in row] for row in rows]
    is_sorted = re.search(r"ORDER BY(?!.*RETURN)[^}]*$", example.statements[-1], re.DOTALL)
    if repr(printed) == repr(ours) or not is_sorted and bag(printed) == bag(ours):
        return "gives the printed result"
    printed, ours = ([[loosened(it) for it in row] for row in table] for table in (printed, ours))
    if bag(printed) == bag(ours):
        return "gives it but for an order, or for labels that are not printed"
    return DIFFERS


def bag(rows: list[list[object]]) -> list[str]:
    return sorted(map(repr, rows))


def main(checkout: str, *options: str) -> None:
    root = Path(checkout, "modules/ROOT/pages")
    paths = [path for it in CHAPTERS.split() for path in sorted((root / it).rglob("*.adoc"))]
    if not paths:
        sys.exit(f"{root} holds none of the manual's chapters")
    command = [os.environ.get("CYDIFF", "cydiff"), "serve", *(options or ["--dialect", "neo4j-5"])]
    counts: Counter[str] = Counter()
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as engine:
        for path in paths:
            page = Page(engine)
            for example in examples(path.read_text(encoding="utf-8")):
                outcome, reply = page.play(example)
                counts[outcome] += 1
                if outcome.startswith((DIFFERS, "gives it but")):
                    print(f"{path.relative_to(root)}:{example.line}: {outcome}")
                    print(f"  query   {' '.join(example.statements[-1].split())}")
                    print(f"  printed {example.cells}\n  ours    {json.dumps(reply)}")
    for outcome, count in [*counts.most_common(), ("in all", counts.total())]:
        print(f"{count:5} {outcome}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
