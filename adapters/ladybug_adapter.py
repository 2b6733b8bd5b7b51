"""Ladybug, from PyPI's `ladybug`. It holds only what a schema declares."""

from decimal import Decimal
from importlib.metadata import version
from itertools import product
from typing import Any

import ladybug
from cydiff_adapter import Adapter, Node, Path, Relationship, Table

TYPES = {
    "BOOLEAN": "BOOLEAN",
    "INTEGER": "INT64",
    "FLOAT": "DOUBLE",
    "STRING": "STRING",
    "LIST<INTEGER>": "INT64[]",
}
# A node table must have a primary key.
KEY = "_key"


class Ladybug(Adapter):
    name, version = "Ladybug", version("ladybug")
    needs_schema = True
    is_untouched = False

    def reset(self) -> None:
        # A new database takes far longer than a query.
        if self.is_untouched:
            return
        database = ladybug.Database(
            ":memory:", max_num_threads=1, buffer_pool_size=256 << 20, max_db_size=1 << 30
        )
        self.connection = ladybug.Connection(database)
        labels = self.schema.labels
        ends = ", ".join(f"FROM `{one}` TO `{other}`" for one, other in product(labels, labels))
        for label in labels:
            columns = f"{KEY} SERIAL PRIMARY KEY, {self.columns(label)}"
            self.query(f"CREATE NODE TABLE `{label}`({columns})", {})
        for name in self.schema.types:
            self.query(f"CREATE REL TABLE `{name}`({ends}, {self.columns(name)})", {})
        self.is_untouched = True

    def columns(self, table: str) -> str:
        return ", ".join(f"`{key}` {TYPES[of]}" for key, of in self.schema.columns(table).items())

    def query(self, text: str, params: dict[str, Any]) -> Table:
        self.is_untouched &= "CREATE" not in text.upper() and "MERGE" not in text.upper()
        result: Any = self.connection.execute(text, params)
        return Table(result.get_all(), result.get_column_names())

    def begin(self) -> None:
        self.is_untouched = False
        self.connection.execute("BEGIN TRANSACTION")

    def commit(self) -> None:
        self.connection.execute("COMMIT")

    def rollback(self) -> None:
        try:
            self.connection.execute("ROLLBACK")
        except RuntimeError as error:
            # A statement that fails ends its transaction.
            if "No active transaction" not in str(error):
                raise

    def convert(self, value: Any) -> Any:
        match value:
            case {"_ID": None} | {"_NODES": [None | {"_ID": None}, *_]}:
                return None
            case {"_ID": id, "_LABEL": type, "_SRC": source, "_DST": target}:
                return Relationship(named(id), type, named(source), named(target), own(value))
            case {"_ID": id, "_LABEL": label}:
                return Node(named(id), [label], own(value))
            case {"_NODES": nodes, "_RELS": relationships}:
                # A variable-length relationship comes as a path without its two ends.
                is_path = len(nodes) > len(relationships)
                return Path(nodes, relationships) if is_path else relationships
            case Decimal():
                # Integers are summed in 128 bits.
                return int(value)
        return value


def named(id: dict[str, int]) -> str:
    return f"{id['table']}:{id['offset']}"


def own(entity: dict[str, Any]) -> dict[str, Any]:
    """An absent property is a null in its column."""
    return {key: item for key, item in entity.items() if key[0] != "_" and item is not None}


if __name__ == "__main__":
    Ladybug().serve()
