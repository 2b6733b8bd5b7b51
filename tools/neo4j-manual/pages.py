"""Reads the examples on a page of Neo4j's Cypher manual, which is written in AsciiDoc."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

BLOCK = re.compile(
    r"^\[source, ?(?P<language>cypher|parameters)(?P<roles>[^\]]*)\]\n-{4,}\n(?P<code>.*?)\n-{4,}$"
    r"|^\[role=\"queryresult\"(?P<options>[^\]]*)\]\n\|===\n(?P<table>.*?)\n\|===",
    re.MULTILINE | re.DOTALL,
)
FOOTER = re.compile(
    r"^\s*(\d+\+)?d?\s*\|\s*(Rows: ?\d|\(?empty result|No rows).*|^\d+\+d\|.*", re.M | re.S
)


@dataclass
class Example:
    line: int
    statements: list[str]
    roles: str
    parameters: object
    # The printed cells, row after row, with the header first if `has_header`.
    cells: list[str] | None = None
    has_header: bool = True


def examples(page: str) -> Iterator[Example]:
    """Each Cypher block, with the parameters before it and the table after it."""
    last: Example | None = None
    parameters: object = {}
    for block in BLOCK.finditer(page):
        if block["language"] == "parameters":
            parameters = json.loads(block["code"])
        elif block["language"] == "cypher":
            if last:
                yield last
            statements = [it for it in re.split(r";[ \t]*(?:\n|$)", block["code"]) if it.strip()]
            line = page.count("\n", 0, block.start()) + 1
            last = Example(line, statements, block["roles"], parameters)
        elif last and last.cells is None:
            last.cells = cells(block["table"])
            last.has_header = "header" in block["options"]
    if last:
        yield last


def cells(table: str) -> list[str]:
    texts = re.split(r"(?<!\\)\|", FOOTER.sub("", table))[1:]
    texts = [text.replace("\\|", "|").strip().strip("+`").strip() for text in texts]
    # Older pages print an entity as `Node[2]{…}` or `:KNOWS[7]{…}`.
    return [re.sub(r"(Node|:\w+)\[\d+\](?={)", "", text) for text in texts]
