"""KGLite, from PyPI's `kglite`."""

from importlib.metadata import version
from typing import Any

import kglite
from cydiff_adapter import Adapter, Node, Path, Relationship, Table

# KGLite gives every node these properties, and the label `Node` to one that has none.
BUILT_IN = {"id", "title", "type"}


class KGLite(Adapter):
    name, version = "KGLite", version("kglite")

    def reset(self) -> None:
        self.graph = kglite.KnowledgeGraph()

    def query(self, text: str, params: dict[str, Any]) -> Table:
        result: Any = self.graph.cypher(text, params=params)
        return Table(result.to_list(), result.columns)

    def convert(self, value: Any) -> Any:
        match value:
            case {"id": id, "labels": labels, "properties": properties}:
                own = {key: item for key, item in properties.items() if key not in BUILT_IN}
                return Node(id, set(labels) - {"Node"}, own)
            case {"id": id, "type": type, "start": start, "end": end, "properties": properties}:
                return Relationship(id, type, start, end, properties)
            case {"nodes": nodes, "relationships": relationships}:
                return Path(nodes, relationships)
        return value


if __name__ == "__main__":
    KGLite().serve()
