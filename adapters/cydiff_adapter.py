"""Puts a Python-callable Cypher engine behind cydiff's `exec:` protocol.

Subclass `Adapter`, write `reset` and `query`, and call `serve()`. cydiff's wheel installs this
module. It needs only the standard library (Python 3.10 or later), so a copy beside your adapter
works too.
"""

import datetime
import dis
import json
import math
import os
import re
import sys
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from types import FunctionType
from typing import Any, TypeVar

Id = int | str
_T = TypeVar("_T")

_TAGS = {"$float", "$map", "$node", "$relationship", "$path", "$graphlet", "$duration"}
_TAGS |= {"$date", "$localtime", "$time", "$localdatetime", "$datetime"}
_NANOSECONDS = re.compile(r":\d\d\.\d{7}|\.\d{7,9}S|nanosecond")
# What these instructions raise is Python's own complaint: no engine was called, and nothing was
# raised on purpose.
_SLIPS = ("LOAD_", "STORE_", "DELETE_", "BINARY_", "COMPARE_", "CONTAINS_", "UNPACK_", "IMPORT_")


@dataclass
class Node:
    """Its `id` must be the same in every result until the next `reset`."""

    id: Id
    labels: Iterable[str]
    properties: Mapping[str, Any]


@dataclass
class Relationship:
    """`source` and `target` are the ids of its nodes, whichever way it was walked."""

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
    #: The keys that each label and type needs, for an engine whose tables may differ.
    tables: dict[str, list[str]] = field(default_factory=dict)

    def columns(self, table: str) -> dict[str, str]:
        """The keys of a label or a type, with their types."""
        return {key: self.properties[key] for key in self.tables.get(table, self.properties)}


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
    """An engine. Only `reset` and `query` must be written."""

    name = ""
    version = ""
    #: What `query` raises for a query's error. Any other exception from the engine is a crash.
    errors: tuple[type[Exception], ...] = (Exception,)
    #: Whether `schema` is to be set before the first `reset`.
    needs_schema = False
    schema = Schema([], [], {})

    @abstractmethod
    def reset(self) -> None:
        """Starts afresh: an empty graph, with no index, constraint or open transaction."""

    @abstractmethod
    def query(self, text: str, params: dict[str, Any]) -> Table:
        """Runs one statement."""

    def convert(self, value: Any) -> Any:
        """Makes a `Node`, `Relationship` or `Path` of the engine's own form of one.

        It is called on each value of a result, at any depth, from the outside in.
        """
        return value

    def begin(self) -> None:
        """Opens a transaction, in which `query` then runs. It goes with the next two."""
        raise Unsupported("transactions")

    def commit(self) -> None:
        """Ends the transaction and keeps its writes."""
        raise Unsupported("transactions")

    def rollback(self) -> None:
        """Ends the transaction and undoes its writes, unless a failed statement has ended it."""
        raise Unsupported("transactions")

    def restart(self) -> None:
        """Closes the store and opens it again, with its graph, indexes and constraints."""
        raise Unsupported("a restart")

    def serve(self) -> None:
        """Answers requests until standard input ends."""
        self._statements: list[tuple[str, dict[str, Any]]] = []
        # Whatever the engine prints, from Python or from C, must not be taken for a reply.
        with os.fdopen(os.dup(1), "w", encoding="utf-8") as replies:
            os.dup2(2, 1)
            for line in sys.stdin.buffer:
                print(self._reply(json.loads(line)), file=replies, flush=True)

    def _reply(self, request: dict[str, Any]) -> str:
        try:
            return json.dumps(self._answer(request))
        except QueryError as error:
            return _error(error.kind, str(error))
        except Exception as error:
            return _error("AdapterError", self._describe(error))

    def _answer(self, request: dict[str, Any]) -> dict[str, Any]:
        match request["op"]:
            case "hello":
                return {
                    "protocol": 1,
                    "name": self.name,
                    "version": self.version,
                    "ops": self._ops(),
                }
            case "schema":
                self.schema = Schema(request["labels"], request["types"], request["properties"])
            case "tables":
                self.schema.tables = request["tables"]
            case "reset":
                self._statements.clear()
                self._call(self.reset, errors=())
            case "query":
                statement = request["text"], _decode(request["params"])
                self._statements.append(statement)
                return self._table(self._call(lambda: self._run(*statement), self.errors))
            case "begin" | "commit" | "rollback" | "restart" as op:
                self._call(getattr(self, op), self.errors)
            case op:
                raise QueryError("ProtocolError", f"unknown op `{op}`")
        return {}

    def _ops(self) -> list[str]:
        def has(*methods: str) -> bool:
            return all(getattr(type(self), it) is not getattr(Adapter, it) for it in methods)

        offered = {
            "schema": self.needs_schema,
            "tables": self.needs_schema,
            "transactions": has("begin", "commit", "rollback"),
            "restart": has("restart"),
        }
        return [op for op, is_offered in offered.items() if is_offered]

    def _call(self, method: Callable[[], _T], errors: tuple[type[Exception], ...]) -> _T:
        """Tells the query's error from the adapter's own, and from a crash of the engine."""
        try:
            return method()
        except Exception as error:
            if isinstance(error, QueryError) or self._is_slip(error):
                raise
            if isinstance(error, errors):
                raise QueryError("Unknown", str(error)) from error
            traceback.print_exception(error)
            sys.exit(1)

    def _run(self, text: str, params: dict[str, Any]) -> Table:
        table = self.query(text, params)
        if not hasattr(table, "rows"):
            raise QueryError("AdapterError", f"query gave a {type(table).__name__}, not a Table")
        return Table(list(table.rows), table.columns)

    def _own_files(self) -> set[str]:
        methods = (vars(it).values() for it in type(self).__mro__ if issubclass(it, Adapter))
        return {it.__code__.co_filename for it in chain(*methods) if isinstance(it, FunctionType)}

    def _is_slip(self, error: Exception) -> bool:
        """Whether Python itself raised it, on a line of the adapter."""
        last = error.__traceback__
        while last and last.tb_next:
            last = last.tb_next
        if not last or type(error).__module__ != "builtins":
            return False
        code = last.tb_frame.f_code
        instruction = dis.opname[code.co_code[last.tb_lasti]]
        return code.co_filename in self._own_files() and instruction.startswith(_SLIPS)

    def _describe(self, error: Exception) -> str:
        """With the last line of the adapter that it passed through."""
        files = self._own_files() - {__file__}
        frames = [it for it in traceback.extract_tb(error.__traceback__) if it.filename in files]
        places = (
            f" (in {it.name}, {os.path.basename(it.filename)}:{it.lineno})" for it in frames[-1:]
        )
        return f"{type(error).__name__}: {error}{''.join(places)}"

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
                self._check_untagged(value)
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
            case datetime.time() | datetime.datetime() | datetime.timedelta() if (
                _NANOSECONDS.search(str(self._statements))
            ):
                raise Unsupported("nanoseconds, which Python's own types drop")
            case _:
                return _encode_temporal(value)

    def _check_untagged(self, entries: Mapping[str, Any]) -> None:
        """A map that looks like a tagged value is a mistake, unless a statement named that key."""
        match list(entries.items()):
            case [(tag, body)] if tag in _TAGS and tag not in str(self._statements):
                raise TypeError(f"a dict is a map: return Tagged({tag!r}, {body!r}) for this one")

    def _map(self, entries: Mapping[str, Any]) -> dict[str, Any]:
        encoded = {str(key): self._encode(value) for key, value in entries.items()}
        looks_tagged = len(encoded) == 1 and all(key.startswith("$") for key in encoded)
        return {"$map": list(encoded.items())} if looks_tagged else encoded


def _error(kind: str, message: str) -> str:
    return json.dumps({"error": {"kind": kind, "message": message}})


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
