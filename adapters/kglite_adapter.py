"""KGLite, from PyPI's `kglite`."""

from decimal import Decimal
from importlib.metadata import version
from typing import Any

import kglite
from cydiff_adapter import Adapter, Node, Path, Relationship, Table, Tagged

# KGLite gives every node these properties, and the label `Node` to one that has none.
BUILT_IN = {"id", "title", "type"}


class KGLite(Adapter):
    name, version = "KGLite", version("kglite")

    def reset(self) -> None:
        self.graph = kglite.KnowledgeGraph()
        self.transaction: Any = None

    def query(self, text: str, params: dict[str, Any]) -> Table:
        runner = self.graph if self.transaction is None else self.transaction
        result: Any = runner.cypher(text, params=params)
        return Table(result.to_list(), result.columns)

    def begin(self) -> None:
        self.transaction = self.graph.begin()

    def commit(self) -> None:
        transaction, self.transaction = self.transaction, None
        transaction.commit()

    def rollback(self) -> None:
        transaction, self.transaction = self.transaction, None
        if transaction is not None:
            transaction.rollback()

    def convert(self, value: Any) -> Any:
        match value:
            case {"id": id, "labels": labels, "properties": properties}:
                own = {key: item for key, item in properties.items() if key not in BUILT_IN}
                return Node(id, set(labels) - {"Node"}, own)
            case {"id": id, "type": type, "start": start, "end": end, "properties": properties}:
                return Relationship(id, type, start, end, properties)
            case {"nodes": nodes, "relationships": relationships}:
                return Path(nodes, relationships)
            case {"months": int(months), "days": int(days), "seconds": int(seconds), **rest} if set(
                rest
            ) <= {"nanoseconds"}:
                exact = seconds + Decimal(value.get("nanoseconds", 0)).scaleb(-9)
                return Tagged("$duration", f"P{months}M{days}DT{exact:f}S")
        return value


if __name__ == "__main__":
    KGLite().serve()
