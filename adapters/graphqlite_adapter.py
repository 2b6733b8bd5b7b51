"""GraphQLite, from PyPI's `graphqlite`. It needs a Python whose SQLite loads extensions."""

from importlib.metadata import version
from typing import Any

import graphqlite  # type: ignore[import-untyped]
from cydiff_adapter import Adapter, Node, Path, Relationship, Table, Tagged


class GraphQLite(Adapter):
    name, version = "GraphQLite", version("graphqlite")

    def reset(self) -> None:
        self.connection = graphqlite.connect(":memory:")

    def query(self, text: str, params: dict[str, Any]) -> Table:
        result = self.connection.cypher(text, params)
        # A statement with no RETURN gives a row of counts.
        return Table([], []) if "nodes_created" in result.columns else Table(result.to_list())

    def begin(self) -> None:
        self.connection.execute("BEGIN")

    def commit(self) -> None:
        self.connection.commit()

    def rollback(self) -> None:
        self.connection.rollback()

    def convert(self, value: Any) -> Any:
        match value:
            case {"_iso8601": str(text)}:
                return Tagged("$duration", text)
            case {"id": int(id), "labels": labels, "properties": properties}:
                return Node(id, labels, properties)
            case {"id": int(id), "type": type, "startNode": start, "endNode": end}:
                return Relationship(id, type, start, end, value.get("properties", {}))
            case {"nodes": nodes, "rels": relationships}:
                return Path(nodes, relationships)
        return value


if __name__ == "__main__":
    GraphQLite().serve()
