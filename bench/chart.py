"""A chart of query times, as SVG: for each query, a dot for each engine on a logarithmic axis."""

import math
from dataclasses import dataclass
from html import escape

WIDTH, LEFT, RIGHT, TOP, LINE = 760, 220, 690, 40, 20
OURS, THEIRS, GRID = "#0b6bcb", "#c2570c", "#d9d9d9"


@dataclass(frozen=True)
class Timing:
    """In seconds."""

    query: str
    ours: float
    theirs: float

    @property
    def speed_up(self) -> float:
        return self.theirs / self.ours


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y + 4:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="{GRID}"/>'


def circle(x: float, y: float) -> str:
    return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="5" fill="{OURS}"/>'


def square(x: float, y: float) -> str:
    return f'<rect x="{x - 4:.0f}" y="{y - 4:.0f}" width="9" height="9" fill="{THEIRS}"/>'


def draw(workloads: dict[str, list[Timing]]) -> str:
    times = [time for each in workloads.values() for one in each for time in (one.ours, one.theirs)]
    low, high = math.floor(math.log10(min(times))), math.floor(math.log10(max(times))) + 1
    bottom = TOP + LINE * sum(len(timings) + 1 for timings in workloads.values())

    def x(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(seconds) - low) / (high - low)

    parts = [circle(LEFT, 16), text(LEFT + 10, 16, "cydiff")]
    parts += [square(LEFT + 80, 16), text(LEFT + 90, 16, "Ladybug")]
    parts.append(text(WIDTH - 10, 16, "times as fast", 'text-anchor="end"'))
    for tick in (10.0**power for power in range(low, high + 1)):
        label = f"{tick:g} s" if tick >= 1 else f"{tick * 1000:g} ms"
        parts.append(line(x(tick), TOP, x(tick), bottom))
        parts.append(text(x(tick), bottom + 12, label, 'text-anchor="middle"'))
    y = TOP
    for title, timings in workloads.items():
        parts.append(text(10, y, title, 'font-weight="bold"'))
        for timing in timings:
            y += LINE
            ours, theirs = x(timing.ours), x(timing.theirs)
            parts += [text(20, y, timing.query), line(ours, y, theirs, y)]
            parts += [circle(ours, y), square(theirs, y)]
            parts.append(text(WIDTH - 10, y, f"{timing.speed_up:.1f}", 'text-anchor="end"'))
        y += LINE
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 30}"'
        ' font-family="sans-serif" font-size="12" fill="#222">'
    )
    background = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join(
        [head, "<title>The warm time of each query</title>", background, *parts, "</svg>\n"]
    )
