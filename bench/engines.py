"""The two engines, each in a child process."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from graphs import Graph, Table

ROWS_A_REQUEST = 10_000
TYPES = {bool: "BOOLEAN", int: "INT64", float: "DOUBLE", str: "STRING"}
THREADS = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Answer:
    rows: list[list[Any]]
    seconds: float


class Child:
    """Answers a line of JSON with a line of JSON."""

    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(self, request: bytes) -> Any:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(request)
        self.process.stdin.flush()
        reply = json.loads(self.process.stdout.readline() or '{"error": "it has exited"}')
        if "error" in reply:
            sys.exit(f"{type(self).__name__} failed on {request[:200]!r}: {reply['error']}")
        return reply

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024

    def close(self) -> None:
        self.process.communicate()


class Cydiff(Child):
    """Timed from outside: the pipe, JSON, parsing and planning all count."""

    def __init__(self, binary: Path, *options: str) -> None:
        super().__init__([str(binary), "serve", "--engine", "optimized", *options])

    def query(self, text: str) -> Answer:
        return self.timed(request(text))

    def timed(self, line: bytes) -> Answer:
        start = time.perf_counter()
        rows = self.ask(line)["rows"]
        return Answer(rows, time.perf_counter() - start)

    def load(self, requests: Iterable[bytes]) -> float:
        """The seconds that it took, apart from writing the requests."""
        return sum(self.timed(line).seconds for line in requests)


class Ladybug(Child):
    """Timed inside its own process."""

    def __init__(self) -> None:
        server = Path(__file__).with_name("ladybug_server.py")
        super().__init__([sys.executable, str(server), str(THREADS)])

    def query(self, text: str) -> Answer:
        return Answer(**self.ask(json.dumps(text).encode() + b"\n"))

    def load(self, graph: Graph) -> float:
        """The seconds that COPY took, apart from writing the files."""
        seconds = 0.0
        for table in graph:
            self.query(declaration(table))
            with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
                csv.writer(file, lineterminator="\n").writerows(table.rows())
                file.flush()
                copy = f"COPY {table.name} FROM {json.dumps(file.name)} (header = false)"
                seconds += self.query(copy).seconds
        return seconds


def declaration(table: Table) -> str:
    columns = [
        f"{key} {TYPES[type(next(value for value in values if value is not None))]}"
        for key, values in table.properties.items()
    ]
    if table.labels is None:
        return f"CREATE NODE TABLE {table.name}({', '.join(columns)}, PRIMARY KEY(id))"
    ends = " TO ".join(table.labels)
    return f"CREATE REL TABLE {table.name}({', '.join([f'FROM {ends}', *columns])})"


def creation(table: Table) -> str:
    entries = ", ".join(f"{key}: row.{key}" for key in table.properties)
    body = f":{table.name} {{{entries}}}" if entries else f":{table.name}"
    if table.labels is None:
        return f"UNWIND $rows AS row CREATE ({body})"
    source, target = table.labels
    ends = f"(a:{source} {{id: row.a}}), (b:{target} {{id: row.b}})"
    return f"UNWIND $rows AS row MATCH {ends} CREATE (a)-[{body}]->(b)"


def request(text: str, **parameters: Any) -> bytes:
    message = {"op": "query", "text": text, "params": parameters}
    return json.dumps(message, separators=(",", ":")).encode() + b"\n"


def loading_requests(graph: Graph) -> Iterator[bytes]:
    """What loads a graph into cydiff."""
    for table in graph:
        keys, rows = list(table.columns), table.rows()
        while batch := list(islice(rows, ROWS_A_REQUEST)):
            maps = [dict(zip(keys, row, strict=True)) for row in batch]
            yield request(creation(table), rows=maps)
