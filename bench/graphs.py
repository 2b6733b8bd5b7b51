"""Random graphs of people, on which walks and trails of up to three steps are the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

DEGREE = 10
# An end is the node of rank n·u^exponent, for u uniform in [0, 1).
EXPONENTS = {"uniform": 1.0, "skewed": 2.0}


@dataclass(frozen=True)
class Graph:
    ages: NDArray[np.int64]
    sources: NDArray[np.int64]
    targets: NDArray[np.int64]

    def people(self) -> Iterator[tuple[int, int, str]]:
        return ((id, age, f"person{id}") for id, age in enumerate(self.ages.tolist()))

    def friendships(self) -> Iterator[tuple[int, int]]:
        return zip(self.sources.tolist(), self.targets.tolist(), strict=True)

    def write_csv(self, people: Path, friendships: Path) -> None:
        with people.open("w") as file:
            file.writelines(f"{id},{age},{name}\n" for id, age, name in self.people())
        with friendships.open("w") as file:
            file.writelines(f"{source},{target}\n" for source, target in self.friendships())


def generate(shape: str, nodes: int) -> Graph:
    """No self-loop, and at most one relationship between two nodes, in either direction."""
    random = np.random.default_rng(1)
    wanted = DEGREE * nodes
    ranks = (nodes * random.random((2, wanted * 3 // 2)) ** EXPONENTS[shape]).astype(np.int64)
    sources, targets = random.permutation(nodes)[ranks]
    pairs = np.minimum(sources, targets) * nodes + np.maximum(sources, targets)
    firsts = np.sort(np.unique(pairs, return_index=True)[1])
    kept = firsts[sources[firsts] != targets[firsts]][:wanted]
    return Graph(random.integers(18, 80, nodes), sources[kept], targets[kept])
