"""cydiff's way to your engine. `cydiff check-adapter --engine mine` tells what is still missing."""

from typing import Any

from cydiff_adapter import Adapter, Node, Path, QueryError, Relationship, Table


class Mine(Adapter):
    name, version = "mine", "0.1"

    def reset(self) -> None:
        """Starts afresh with an empty graph."""
        # self.graph = myengine.Graph()

    def query(self, text: str, params: dict[str, Any]) -> Table:
        """Runs one statement. An exception from the engine is the query's error."""
        # result = self.graph.run(text, params)
        # return Table(result.rows, result.columns)
        raise QueryError("AdapterError", "`query` is not written yet")

    def convert(self, value: Any) -> Any:
        """Is given each value of a result. Change the patterns to your engine's own forms.

        For a class, write `case myengine.Vertex(id=id, labels=labels, properties=properties)`.
        """
        match value:
            case {"id": id, "labels": labels, "properties": properties}:
                return Node(id, labels, properties)
            case {"id": id, "type": type, "start": start, "end": end, "properties": properties}:
                return Relationship(id, type, start, end, properties)
            case {"nodes": nodes, "relationships": relationships}:
                return Path(nodes, relationships)
        return value

    # For an engine with transactions, write `begin`, `commit` and `rollback` too.


if __name__ == "__main__":
    Mine().serve()
