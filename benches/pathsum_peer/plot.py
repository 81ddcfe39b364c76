#!/usr/bin/env python3
"""Draws the rows of `cargo bench --bench pathsum`, read from standard input, as an SVG file."""

import csv
import math
import sys
from collections.abc import Iterator

Row = dict[str, str]

COLOURS = {
    "expand": "#d55e00",
    "memo": "#e69f00",
    "ring": "#0072b2",
    "general": "#009e73",
    "static-split": "#cc79a7",
    "auto": "#000000",
}
WIDTH, HEIGHT = 230, 190  # Of one panel.
LEFT, TOP, GAP_X, GAP_Y = 64, 60, 24, 56
DENSITIES = (0.0015, 1.2)
MICROSECONDS = (50.0, 200_000.0)


def share(value: float, limits: tuple[float, float]) -> float:
    """Where `value` lies between the limits of a logarithmic axis."""
    return math.log(value / limits[0]) / math.log(limits[1] / limits[0])


def x_of(density: float) -> str:
    return f"{WIDTH * share(density, DENSITIES):.1f}"


def y_of(microseconds: float) -> str:
    return f"{HEIGHT * (1 - share(microseconds, MICROSECONDS)):.1f}"


def text(x: object, y: object, content: str, anchor: str = "middle", fill: str = "#000") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{fill}">{content}</text>'


def panel(rows: list[Row], is_leftmost: bool) -> Iterator[str]:
    yield text(WIDTH / 2, -8, f"{rows[0]['semiring']}, {int(rows[0]['symbols']):,} symbols")
    for density in (0.01, 0.1, 1):
        yield f'<path d="M{x_of(density)} 0V{HEIGHT}" stroke="#ddd"/>'
        yield text(x_of(density), HEIGHT + 16, f"{density:.0%}")
    for time in (100, 1000, 10_000, 100_000):
        yield f'<path d="M0 {y_of(time)}H{WIDTH}" stroke="#ddd"/>'
        if is_leftmost:
            yield text(-6, float(y_of(time)) + 4, f"{time / 1000:g} ms", "end")
    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#888"/>'
    for name, colour in COLOURS.items():
        points = [(x_of(float(row["density"])), y_of(float(row[name]))) for row in rows]
        if name == "auto":
            for x, y in points:
                yield f'<circle cx="{x}" cy="{y}" r="3.5" fill="none" stroke="{colour}"/>'
        else:
            line = " ".join(f"{x},{y}" for x, y in points)
            yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'


def figure(rows: list[Row]) -> Iterator[str]:
    semirings = list(dict.fromkeys(row["semiring"] for row in rows))
    alphabets = list(dict.fromkeys(row["symbols"] for row in rows))
    width = LEFT + len(alphabets) * (WIDTH + GAP_X)
    height = TOP + len(semirings) * (HEIGHT + GAP_Y)
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}" height="{height}" font-family="sans-serif" font-size="13">'
    )
    yield f'<rect width="{width}" height="{height}" fill="#fff"/>'
    for place, (name, colour) in enumerate(COLOURS.items()):
        mark = "○" if name == "auto" else "—"
        yield text(LEFT + 100 * place, 22, f"{mark} {name}", "start", colour)
    for line, semiring in enumerate(semirings):
        for column, alphabet in enumerate(alphabets):
            x, y = LEFT + column * (WIDTH + GAP_X), TOP + line * (HEIGHT + GAP_Y)
            own = [row for row in rows if (row["semiring"], row["symbols"]) == (semiring, alphabet)]
            yield f'<g transform="translate({x} {y})">'
            yield from panel(own, column == 0)
            yield "</g>"
    yield text(width / 2, height - 14, "share of the alphabet for which a state has its own arcs")
    yield "</svg>"


if __name__ == "__main__":
    print("\n".join(figure(list(csv.DictReader(sys.stdin, delimiter="\t")))))
