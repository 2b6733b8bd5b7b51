"""Random graphs, as tables of nodes and of relationships."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

DEGREE = 10
# An end is the node of rank n·u^exponent, for u uniform in [0, 1).
EXPONENTS = {"uniform": 1.0, "skewed": 2.0}
SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]

Columns = dict[str, list[Any]]


@dataclass(frozen=True)
class Table:
    """The nodes of one label, or the relationships of one type. `None` is a missing property."""

    name: str
    properties: Columns
    # For relationships: the labels of the source and of the target, and the `id` of each.
    labels: tuple[str, str] | None = None
    ends: Columns = field(default_factory=dict)

    @property
    def columns(self) -> Columns:
        return self.ends | self.properties

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns.values(), strict=True)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))


Graph = list[Table]


def joining(
    name: str, labels: tuple[str, str], ends: NDArray[np.int64], **properties: list[Any]
) -> Table:
    return Table(name, properties, labels, {"a": ends[0].tolist(), "b": ends[1].tolist()})


def people(shape: str, nodes: int) -> Graph:
    """No self-loop, and at most one relationship between two nodes, in either direction."""
    random = np.random.default_rng(1)
    wanted = DEGREE * nodes
    ranks = (nodes * random.random((2, wanted * 3 // 2)) ** EXPONENTS[shape]).astype(np.int64)
    ends = random.permutation(nodes)[ranks]
    pairs = ends.min(axis=0) * nodes + ends.max(axis=0)
    firsts = np.sort(np.unique(pairs, return_index=True)[1])
    kept = firsts[ends[0, firsts] != ends[1, firsts]][:wanted]
    persons = {
        "id": list(range(nodes)),
        "age": random.integers(18, 80, nodes).tolist(),
        "name": [f"person{id}" for id in range(nodes)],
    }
    return [Table("Person", persons), joining("KNOWS", ("Person", "Person"), ends[:, kept])]


class Draws:
    """Columns of random values."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)

    def ranks(self, choices: int, count: int) -> NDArray[np.int64]:
        """The low ones are the more frequent."""
        return (choices * self.random.random(count) ** 1.5).astype(np.int64)

    def ends(self, sources: int, targets: int, count: int) -> NDArray[np.int64]:
        shuffled = [self.random.permutation(n)[self.ranks(n, count)] for n in (sources, targets)]
        return np.stack(shuffled)

    def words(self, count: int, syllables: int) -> list[str]:
        parts = self.random.choice(SYLLABLES, (count, syllables)).tolist()
        return ["".join(word).capitalize() for word in parts]

    def among(self, words: list[str], count: int) -> list[str]:
        return [words[rank] for rank in self.ranks(len(words), count).tolist()]

    def integers(self, low: int, high: int, count: int) -> list[Any]:
        return list(self.random.integers(low, high, count).tolist())

    def floats(self, mean: float, count: int) -> list[Any]:
        """Not rounded: Ladybug 0.22.0 compresses short decimals, and reads a few back as 0.0."""
        return list(self.random.exponential(mean, count).tolist())

    def sometimes(self, values: list[Any]) -> list[Any]:
        """One in ten is missing."""
        kept = (self.random.random(len(values)) > 0.1).tolist()
        return [value if keep else None for value, keep in zip(values, kept, strict=True)]


def market(nodes: int) -> Graph:
    """Three labels and four types, with two-cycles, triangles and parallel relationships."""
    draw = Draws(2)
    persons, products, companies = nodes * 65 // 100, nodes * 30 // 100, nodes * 5 // 100
    cities, countries = draw.words(300, 3), draw.words(25, 4)
    names = zip(draw.among(draw.words(2000, 2), persons), draw.words(persons, 3), strict=True)
    person: Columns = {
        "id": list(range(persons)),
        "name": [" ".join(name) for name in names],
        "city": draw.among(cities, persons),
        "country": draw.among(countries, persons),
        "age": draw.integers(18, 80, persons),
        "score": draw.sometimes(draw.floats(50, persons)),
        "active": [number > 0 for number in draw.integers(0, 4, persons)],
    }
    product: Columns = {
        "id": list(range(products)),
        "name": draw.words(products, 5),
        "category": draw.among(draw.words(40, 3), products),
        "price": draw.floats(40, products),
    }
    company: Columns = {
        "id": list(range(companies)),
        "name": draw.words(companies, 4),
        "seat": draw.among(cities, companies),
        "country": draw.among(countries, companies),
        "industry": draw.among(draw.words(15, 4), companies),
        "founded": draw.integers(1900, 2025, companies),
    }
    knows = draw.ends(persons, persons, nodes * 4)
    knows = knows[:, knows[0] != knows[1]]
    knows = np.concatenate([knows, knows[::-1, : nodes * 3 // 4]], axis=1)
    friendships, purchases = knows.shape[1], nodes * 43 // 10
    employers = np.stack([np.arange(persons), draw.ranks(companies, persons)])
    makers = np.stack([draw.ranks(companies, products), np.arange(products)])
    return [
        Table("Person", person),
        Table("Product", product),
        Table("Company", company),
        joining(
            "KNOWS",
            ("Person", "Person"),
            draw.random.permutation(knows, axis=1),
            since=draw.integers(1990, 2026, friendships),
            weight=draw.floats(1, friendships),
        ),
        joining(
            "BOUGHT",
            ("Person", "Product"),
            draw.ends(persons, products, purchases),
            quantity=draw.integers(1, 10, purchases),
            paid=draw.floats(60, purchases),
            channel=draw.among(["web", "shop", "app", "phone"], purchases),
            rating=draw.sometimes(draw.integers(1, 6, purchases)),
        ),
        joining(
            "WORKS_AT",
            ("Person", "Company"),
            employers,
            since=draw.integers(1990, 2026, persons),
            salary=draw.floats(50_000, persons),
            role=draw.among(draw.words(12, 3), persons),
        ),
        joining("MAKES", ("Company", "Product"), makers),
    ]
