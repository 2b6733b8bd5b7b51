"""The two engines, each in a child process."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from graphs import Graph

ROWS_A_REQUEST = 10_000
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
        return self.timed(request(text, "[]"))

    def timed(self, line: bytes) -> Answer:
        start = time.perf_counter()
        rows = self.ask(line)["rows"]
        return Answer(rows, time.perf_counter() - start)

    def load(self, graph: Graph) -> float:
        """The seconds that it took, apart from writing the requests."""
        people = batches(
            "UNWIND $rows AS row CREATE (:Person {id: row.id, age: row.age, name: row.name})",
            (f'{{"id":{id},"age":{age},"name":"{name}"}}' for id, age, name in graph.people()),
        )
        friendships = batches(
            "UNWIND $rows AS row MATCH (a:Person {id: row.a}), (b:Person {id: row.b})"
            " CREATE (a)-[:KNOWS]->(b)",
            (f'{{"a":{source},"b":{target}}}' for source, target in graph.friendships()),
        )
        # Adjacency is built when it is first needed. That is part of loading.
        adjacency = request("MATCH ()-[:KNOWS]-() RETURN count(*)", "[]")
        return sum(self.timed(line).seconds for line in [*people, *friendships, adjacency])


class Ladybug(Child):
    """Timed inside its own process."""

    def __init__(self) -> None:
        server = Path(__file__).with_name("ladybug_server.py")
        super().__init__([sys.executable, str(server), str(THREADS)])

    def query(self, text: str) -> Answer:
        return Answer(**self.ask(json.dumps(text).encode() + b"\n"))

    def load(self, graph: Graph) -> float:
        """The seconds that COPY took, apart from writing the files."""
        self.query("CREATE NODE TABLE Person(id INT64 PRIMARY KEY, age INT64, name STRING)")
        self.query("CREATE REL TABLE KNOWS(FROM Person TO Person)")
        with tempfile.TemporaryDirectory() as folder:
            files = {table: Path(folder, f"{table}.csv") for table in ("Person", "KNOWS")}
            graph.write_csv(*files.values())
            copies = (f"COPY {table} FROM {json.dumps(str(file))}" for table, file in files.items())
            return sum(self.query(copy).seconds for copy in copies)


def request(text: str, rows: str) -> bytes:
    return f'{{"op":"query","text":{json.dumps(text)},"params":{{"rows":{rows}}}}}\n'.encode()


def batches(text: str, rows: Iterator[str]) -> Iterator[bytes]:
    while batch := list(islice(rows, ROWS_A_REQUEST)):
        yield request(text, f"[{','.join(batch)}]")
