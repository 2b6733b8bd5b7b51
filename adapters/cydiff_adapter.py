"""Puts a Python-callable Cypher engine behind cydiff's `exec:` protocol.

Subclass `Adapter`, write `reset` and `query`, and call `serve()`. This file needs only the
standard library (Python 3.10 or later): copy it beside your adapter.
"""

import datetime
import json
import math
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Id = int | str


@dataclass
class Node:
    id: Id
    labels: Iterable[str]
    properties: Mapping[str, Any]


@dataclass
class Relationship:
    id: Id
    type: str
    source: Id
    target: Id
    properties: Mapping[str, Any]


@dataclass
class Path:
    """Its members are `Node`s and `Relationship`s, or anything that `convert` makes one."""

    nodes: Sequence[Any]
    relationships: Sequence[Any]


@dataclass
class Tagged:
    """A value in the protocol's own form, such as `Tagged("$duration", "P1M2D")`."""

    tag: str
    body: Any


@dataclass
class Table:
    """A row is a sequence, or a mapping from column names.

    With no `columns`, they are the keys of the first row.
    """

    rows: Iterable[Any] = field(default_factory=list)
    columns: Sequence[str] | None = None


@dataclass
class Schema:
    """The names that generated cases use. Any node or relationship may have any property."""

    labels: list[str]
    types: list[str]
    properties: dict[str, str]


class QueryError(Exception):
    """An error whose kind is known: one of the TCK's, such as `TypeError`."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Unsupported(QueryError):
    """The engine or its binding cannot do this. The case is counted as inconclusive."""

    def __init__(self, message: str) -> None:
        super().__init__("Unsupported", message)


class Adapter(ABC):
    name = ""
    version = ""
    #: What `query` raises for a query's error. Any other exception is a crash.
    errors: tuple[type[Exception], ...] = (Exception,)
    #: Whether `schema` is to be set before the first `reset`.
    needs_schema = False
    schema = Schema([], [], {})

    @abstractmethod
    def reset(self) -> None:
        """Starts afresh with an empty graph."""

    @abstractmethod
    def query(self, text: str, params: dict[str, Any]) -> Table:
        """Runs one statement."""

    def convert(self, value: Any) -> Any:
        """Makes a `Node`, `Relationship` or `Path` of the engine's own form of one.

        It is called on each value of a result, at any depth, from the outside in.
        """
        return value

    def serve(self) -> None:
        """Answers requests until standard input ends."""
        # Whatever the engine prints, from Python or from C, must not be taken for a reply.
        with os.fdopen(os.dup(1), "w", encoding="utf-8") as replies:
            os.dup2(2, 1)
            for line in sys.stdin.buffer:
                print(json.dumps(self._answer(json.loads(line))), file=replies, flush=True)

    def _answer(self, request: dict[str, Any]) -> dict[str, Any]:
        match request["op"]:
            case "hello":
                ops = ["schema"] if self.needs_schema else []
                return {"protocol": 1, "name": self.name, "version": self.version, "ops": ops}
            case "schema":
                self.schema = Schema(request["labels"], request["types"], request["properties"])
            case "reset":
                self.reset()
            case "query":
                try:
                    return self._table(self._run(request["text"], _decode(request["params"])))
                except QueryError as error:
                    return {"error": {"kind": error.kind, "message": str(error)}}
            case op:
                return {"error": {"kind": "ProtocolError", "message": f"unknown op `{op}`"}}
        return {}

    def _run(self, text: str, params: dict[str, Any]) -> Table:
        try:
            table = self.query(text, params)
            return Table(list(table.rows), table.columns)
        except QueryError:
            raise
        except self.errors as error:
            raise QueryError("Unknown", str(error)) from error

    def _table(self, table: Table) -> dict[str, Any]:
        first = next(iter(table.rows), None)
        if table.columns is None and first is None:
            return {"rows": []}
        columns = list(first or () if table.columns is None else table.columns)
        rows = (
            [row[name] for name in columns] if isinstance(row, Mapping) else row
            for row in table.rows
        )
        return {"columns": columns, "rows": [[self._encode(item) for item in row] for row in rows]}

    def _encode(self, value: Any) -> Any:
        match value := self.convert(value):
            case int() if not -(2**63) <= value < 2**63:
                raise Unsupported("an integer of more than 64 bits")
            case float() if not math.isfinite(value):
                return {"$float": str(value)}
            case None | int() | float() | str():
                return value
            case list() | tuple():
                return [self._encode(item) for item in value]
            case Mapping():
                return self._map(value)
            case Node():
                parts = {"labels": list(value.labels), "properties": self._map(value.properties)}
                return {"$node": vars(value) | parts}
            case Relationship():
                return {"$relationship": vars(value) | {"properties": self._map(value.properties)}}
            case Path():
                return {"$path": self._map(vars(value))}
            case Tagged():
                return {value.tag: value.body}
            case _:
                return _encode_temporal(value)

    def _map(self, entries: Mapping[str, Any]) -> dict[str, Any]:
        encoded = {str(key): self._encode(value) for key, value in entries.items()}
        looks_tagged = len(encoded) == 1 and all(key.startswith("$") for key in encoded)
        return {"$map": list(encoded.items())} if looks_tagged else encoded


def _encode_temporal(value: Any) -> dict[str, str]:
    match value:
        case datetime.datetime(tzinfo=None):
            return {"$localdatetime": value.isoformat()}
        case datetime.datetime():
            zone = getattr(value.tzinfo, "key", None)
            return {"$datetime": value.isoformat() + (f"[{zone}]" if zone else "")}
        case datetime.date():
            return {"$date": value.isoformat()}
        case datetime.time():
            return {"$time" if value.tzinfo else "$localtime": value.isoformat()}
        case datetime.timedelta():
            return {"$duration": f"P{value.days}DT{value.seconds}.{value.microseconds:06}S"}
        case _:
            raise Unsupported(f"a value of the type {type(value).__name__}")


def _decode(value: Any) -> Any:
    """Reads a parameter. Of the temporal values, only a date fits a Python type without loss."""
    if isinstance(value, list):
        return [_decode(item) for item in value]
    if not isinstance(value, dict):
        return value
    match list(value.items()):
        case [("$float", text)]:
            return float(text)
        case [("$map", pairs)]:
            return {key: _decode(item) for key, item in pairs}
        case [("$date", text)] if len(text) == len("yyyy-mm-dd") and text > "0001":
            return datetime.date.fromisoformat(text)
        case [(tag, _)] if tag.startswith("$"):
            raise Unsupported(f"this {tag[1:]} as a parameter")
        case entries:
            return {key: _decode(item) for key, item in entries}
