"""Measures the optimized evaluator beside Ladybug, and prints the figures as Markdown."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from statistics import geometric_mean, median

import chart
from chart import Timing
from engines import THREADS, Answer, Cydiff, Ladybug
from graphs import DEGREE, EXPONENTS, Graph, generate
from queries import QUERIES, REACHABILITY

PARTS = ["queries", "scaling", "reachability"]
MOST_RUNS = 15
LOADS = 3


def repeated(engine: Cydiff | Ladybug, text: str) -> Answer:
    """The median of three runs, or of more while they fit in a second. Over five seconds, one."""
    runs = [engine.query(text)]
    least = 1 if runs[0].seconds > 5 else 3
    while len(runs) < least or (len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < 1):
        runs.append(engine.query(text))
    if any(run.rows != runs[0].rows for run in runs):
        sys.exit(f"{type(engine).__name__} gave several answers to {text}")
    return Answer(runs[0].rows, median(run.seconds for run in runs))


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


def compare(binary: Path, shape: str, nodes: int) -> list[Timing]:
    graph = generate(shape, nodes)
    timings = []
    heading(f"The {shape} graph", "", "cydiff", "Ladybug", "Ladybug ÷ cydiff")

    def report(name: str, ours: float, theirs: float) -> None:
        row([name, ours, theirs, theirs / ours])

    with closing(Cydiff(binary)) as cydiff, closing(Ladybug()) as ladybug:
        cydiff.query("RETURN 1")
        report("Loading, ms", 1000 * cydiff.load(graph), 1000 * ladybug.load(graph))
        report("Peak memory after loading, MiB", cydiff.peak_megabytes(), ladybug.peak_megabytes())
        for name, text in QUERIES.items():
            ours, theirs = repeated(cydiff, text), repeated(ladybug, text)
            if ours.rows != theirs.rows:
                sys.exit(f"{text}\ncydiff gave {ours.rows}, and Ladybug {theirs.rows}")
            timings.append(Timing(name, ours.seconds, theirs.seconds))
            report(f"{name}, ms", 1000 * ours.seconds, 1000 * theirs.seconds)
        report(
            "**Geometric mean of the queries, ms**",
            1000 * geometric_mean(timing.ours for timing in timings),
            1000 * geometric_mean(timing.theirs for timing in timings),
        )
        report("Peak memory at the end, MiB", cydiff.peak_megabytes(), ladybug.peak_megabytes())
    return timings


def loading(binary: Path, graph: Graph) -> tuple[float, float]:
    """The milliseconds and the megabytes."""
    with closing(Cydiff(binary)) as cydiff:
        cydiff.query("RETURN 1")
        return 1000 * cydiff.load(graph), cydiff.peak_megabytes()


def scaling(binary: Path, nodes: int) -> None:
    heading("Ten times the size", "Relationships", "Loading, ms", "Peak memory, MiB")
    sizes = (nodes, 10 * nodes)
    graphs = [generate("uniform", size) for size in sizes]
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
            cydiff.load(generate("uniform", size))
            answer = repeated(cydiff, REACHABILITY)
        relationships, seconds = DEGREE * size, answer.seconds
        row([relationships, answer.rows[0][0], 1000 * seconds, 1e9 * seconds / relationships])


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
    if "queries" in parts:
        timings = {shape: compare(binary, shape, nodes) for shape in EXPONENTS}
        if arguments.chart:
            arguments.chart.write_text(chart.draw(timings))
    if "scaling" in parts:
        scaling(binary, nodes)
    if "reachability" in parts:
        reachability(binary, nodes)


if __name__ == "__main__":
    main()
