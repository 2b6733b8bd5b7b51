"""Measures the optimized evaluator beside Ladybug, and prints the figures as Markdown."""

import argparse
import math
import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import chart
from chart import Timing
from counting import COUNTING, REACHABILITY
from engines import THREADS, Cydiff, Ladybug, loading_requests
from fresh import FRESH
from graphs import DEGREE, EXPONENTS, Graph, market, people
from ordinary import ORDINARY

PARTS = ["ordinary", "counting", "scaling", "reachability"]
MOST_RUNS = 15
LONG_SECONDS = 2
LOADS = 3
TIMES = ["Warm: cydiff", "Ladybug", "Ratio", "First: cydiff", "Ladybug", "Ratio"]

Rows = list[list[Any]]
Workload = dict[str, str]


def same(one: Any, other: Any) -> bool:
    """The order of addition changes the last digits of a sum of floats."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    return bool(one == other)


def repeated(engine: Cydiff | Ladybug, text: str) -> tuple[Rows, float, float]:
    """The rows, the seconds of the first run, and the median of the warm runs.

    There are three warm runs, or more while they fit in half a second. A long run stands for both.
    """
    first = engine.query(text)
    if first.seconds > LONG_SECONDS:
        return first.rows, first.seconds, first.seconds
    warm: list[float] = []
    while len(warm) < 3 or (len(warm) < MOST_RUNS and sum(warm) < 0.5):
        again = engine.query(text)
        if not same(again.rows, first.rows):
            sys.exit(f"{type(engine).__name__} gave several answers to {text}")
        warm.append(again.seconds)
    return first.rows, first.seconds, median(warm)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(columns)
    row(["---", *["--:"] * (len(columns) - 1)])


def row(cells: Iterable[str | int | float]) -> None:
    print("|", " | ".join(map(shown, cells)), "|", flush=True)


def shown(cell: str | int | float) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:,.0f}" if isinstance(cell, int) or cell >= 100 else f"{cell:#.3g}"


def measure(cydiff: Cydiff, ladybug: Ladybug, name: str, text: str) -> tuple[Timing, Timing]:
    """The first runs, and the warm ones."""
    (ours, *our_times), (theirs, *their_times) = repeated(cydiff, text), repeated(ladybug, text)
    if not ours or not same(ours, theirs):
        sys.exit(f"{text}\ncydiff gave {ours[:30]}, and Ladybug {theirs[:30]}")
    first, warm = (Timing(name, *pair) for pair in zip(our_times, their_times, strict=True))
    return first, warm


def report(first: Timing, warm: Timing) -> None:
    figures = ([1000 * it.ours, 1000 * it.theirs, it.speed_up] for it in (warm, first))
    row([warm.query, *(figure for each in figures for figure in each)])


def mean(name: str, timings: Iterable[Timing]) -> Timing:
    ours, theirs = zip(*((timing.ours, timing.theirs) for timing in timings), strict=True)
    return Timing(name, geometric_mean(ours), geometric_mean(theirs))


class Comparison:
    """What has been measured on both engines."""

    def __init__(self, binary: Path) -> None:
        self.binary = binary
        self.first: dict[str, list[Timing]] = {}
        self.warm: dict[str, list[Timing]] = {}
        self.loads: list[list[str | float]] = []

    def run(self, name: str, graph: Graph, workloads: dict[str, Workload]) -> None:
        """Each workload starts on a graph that has just been loaded."""
        requests = list(loading_requests(graph))
        for position, (title, queries) in enumerate(workloads.items()):
            with closing(Cydiff(self.binary)) as cydiff, closing(Ladybug()) as ladybug:
                cydiff.query("RETURN 1")
                loads = [1000 * cydiff.load(requests), 1000 * ladybug.load(graph)]
                heading(title, "ms", *TIMES)
                for query, text in queries.items():
                    first, warm = measure(cydiff, ladybug, query, text)
                    self.first.setdefault(title, []).append(first)
                    self.warm.setdefault(title, []).append(warm)
                    report(first, warm)
                if position == 0:
                    peaks = [cydiff.peak_megabytes(), ladybug.peak_megabytes()]
                    self.loads.append([name, *loads, *peaks])

    def summarize(self) -> None:
        heading("Geometric means", "ms", *TIMES)
        for title in self.warm:
            report(mean(title, self.first[title]), mean(title, self.warm[title]))
        first, warm = (sum(runs.values(), []) for runs in (self.first, self.warm))
        report(*(mean(f"**All {len(warm)}**", timings) for timings in (first, warm)))
        for kind, timings in (("warm", warm), ("on its first run", first)):
            slower = [f"{it.query} ({it.speed_up:.2f})" for it in timings if it.speed_up < 1]
            print(f"\nSlower than Ladybug, {kind}: {', '.join(slower) or 'none'}.")
        columns = ["Loading, ms: cydiff", "Ladybug", "Peak memory, MiB: cydiff", "Ladybug"]
        heading("Loading and memory", "Graph", *columns)
        for figures in self.loads:
            row(figures)


def loading(binary: Path, requests: list[bytes]) -> tuple[float, float]:
    """The milliseconds and the megabytes."""
    with closing(Cydiff(binary)) as cydiff:
        cydiff.query("RETURN 1")
        return 1000 * cydiff.load(requests), cydiff.peak_megabytes()


def scaling(binary: Path, nodes: int) -> None:
    heading("Ten times the size", "Relationships", "Loading, ms", "Peak memory, MiB")
    sizes = (nodes, 10 * nodes)
    graphs = [list(loading_requests(people("uniform", size))) for size in sizes]
    # The sizes take turns, so that a machine whose speed drifts slows both.
    rounds = [[loading(binary, graph) for graph in graphs] for _ in range(LOADS)]
    figures = [sorted(runs)[LOADS // 2] for runs in zip(*rounds, strict=True)]
    for size, figure in zip(sizes, figures, strict=True):
        row([DEGREE * size, *figure])
    row(["Ratio", *(large / small for small, large in zip(*figures, strict=True))])


def reachability(binary: Path, nodes: int) -> None:
    heading("Reachability", "Relationships", "Nodes reached", "ms", "ns a relationship")
    for size in (nodes // 10, nodes // 5, nodes // 2, nodes):
        with closing(Cydiff(binary, "--dialect", "reachability")) as cydiff:
            cydiff.load(loading_requests(people("uniform", size)))
            rows, _, seconds = repeated(cydiff, REACHABILITY)
        relationships = DEGREE * size
        row([relationships, rows[0][0], 1000 * seconds, 1e9 * seconds / relationships])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run one part")
    parser.add_argument("--nodes", type=int, default=100_000, help="at least 1,000")
    parser.add_argument("--cydiff", type=Path, default=Path("target/release/cydiff"))
    parser.add_argument("--chart", type=Path, help="write the query times to this SVG file")
    arguments = parser.parse_args()
    binary, nodes = arguments.cydiff, arguments.nodes
    if nodes < 1000:
        parser.error("--nodes must be at least 1000")
    if not binary.is_file():
        parser.error(f"there is no {binary}")
    parts = [arguments.only] if arguments.only else PARTS

    print(f"{nodes:,} nodes, {DEGREE * nodes:,} relationships, {THREADS} threads")
    comparison = Comparison(binary)
    if "ordinary" in parts:
        workloads = {"Ordinary queries": ORDINARY, "Fresh queries": FRESH}
        comparison.run("Market", market(nodes), workloads)
    if "counting" in parts:
        for shape in EXPONENTS:
            workloads = {f"Counting, {shape} graph": COUNTING}
            comparison.run(shape.capitalize(), people(shape, nodes), workloads)
    if comparison.warm:
        comparison.summarize()
        if arguments.chart:
            arguments.chart.write_text(chart.draw(comparison.warm))
    if "scaling" in parts:
        scaling(binary, nodes)
    if "reachability" in parts:
        reachability(binary, nodes)


if __name__ == "__main__":
    main()
