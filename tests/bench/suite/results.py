"""The benchmark's figures, as a table and as a chart."""

import math
import statistics
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape


@dataclass
class Row:
    what: str
    beside: str
    ours: float
    theirs: float
    unit: str = "a second"
    at_least: float | None = None
    at_most: float | None = None

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs

    @property
    def missed(self) -> bool:
        return not (self.at_least or 0) <= self.ratio <= (self.at_most or math.inf)

    @property
    def target(self) -> str:
        return f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}" if self.at_most else ""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def medians(runs: int, contestants: Mapping[str, Callable[[], float]]) -> dict[str, float]:
    """Interleaves the contestants' runs, so that a slow spell of the machine falls on all alike."""
    figures: dict[str, list[float]] = {name: [] for name in contestants}
    for _ in range(runs):
        for name, measure in contestants.items():
            figures[name].append(measure())
    for name, values in figures.items():
        say(f"  {name}: {', '.join(map(figure, values))}")
    return {name: statistics.median(values) for name, values in figures.items()}


def figure(value: float) -> str:
    """Three significant digits, which is more than the noise allows."""
    return f"{float(f'{value:.3g}'):,.10g}"


def table(rows: list[Row]) -> str:
    lines = ["| what | beside | ours | theirs | unit | ratio | target | |", "|---|---|--:|--:|---|--:|---|---|"]
    for row in rows:
        verdict = "MISSED" if row.missed else "met" if row.target else ""
        cells = [row.what, row.beside, figure(row.ours), figure(row.theirs), row.unit, figure(row.ratio)]
        lines.append(f"| {' | '.join([*cells, row.target, verdict])} |")
    return "\n".join(lines)


def chart(rows: list[Row]) -> str:
    """Each rate with a target as a bar on a logarithmic scale, with a tick at its target."""
    rows = [row for row in rows if row.at_least]
    left, width, step, low, high = 420, 420, 26, -1.0, 3.0
    bottom = 16 + step * len(rows)

    def x(ratio: float) -> float:
        return round(left + width * (min(max(math.log10(ratio), low), high) - low) / (high - low), 1)

    parts = [f'<rect width="900" height="{bottom + 46}" fill="#fff"/>']
    for mark in (0.1, 1, 10, 100, 1000):
        parts.append(f'<path d="M{x(mark)} 10V{bottom}" stroke="#dfe3e9"/>')
        parts.append(f'<text x="{x(mark)}" y="{bottom + 14}" text-anchor="middle" fill="#5d6877">{mark:g}×</text>')
    for index, row in enumerate(rows):
        y = 16 + step * index
        start, end = left, x(row.ratio)
        colour = "#c2452f" if row.missed else "#2b7a78"
        label = escape(f"{row.what}, beside {row.beside}".replace("`", ""))
        parts.append(f'<text x="{left - 8}" y="{y + 13}" text-anchor="end">{label}</text>')
        parts.append(f'<rect x="{start}" y="{y + 2}" width="{end - start:.1f}" height="14" fill="{colour}"/>')
        parts.append(f'<path d="M{x(row.at_least or 1)} {y - 1}v20" stroke="#1b2430" stroke-width="2"/>')
        parts.append(f'<text x="{max(end, x(row.at_least or 1)) + 6}" y="{y + 13}">{figure(row.ratio)}×</text>')
    note = "Interlock's rate as a multiple of the other's; the tick is the target"
    parts.append(f'<text x="{left + width / 2}" y="{bottom + 36}" text-anchor="middle" fill="#5d6877">{note}</text>')
    frame = (
        f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 {bottom + 46}" font-family="sans-serif" font-size="12"'
    )
    return "\n".join([f"<svg {frame}>", *parts, "</svg>", ""])
