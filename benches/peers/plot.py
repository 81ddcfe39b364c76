#!/usr/bin/env python3
"""Draws the table that compare.py prints, read from standard input, as SVG."""

import math
import sys
from html import escape

LEFT, WIDTH, TOP, ROW = 250, 440, 40, 24
OWN_COLOUR, PEER_COLOUR = "#1b5e9e", "#8a8f98"


def read_rows() -> list[tuple[str, str, str]]:
    """Program, k and microseconds, for the rows that have a time."""
    table = ([cell.strip() for cell in line.split("|")[1:4]] for line in sys.stdin)
    return [(row[0], row[1], row[2]) for row in table if len(row) == 3 and row[2][:1].isdigit()]


def main() -> None:
    rows = [(name, k, text, float(text.replace(",", ""))) for name, k, text in read_rows()]
    rows.sort(key=lambda row: (int(row[1]), row[3]))
    decades = math.ceil(math.log10(max(row[3] for row in rows)))
    bottom = TOP + ROW * len(rows)

    def place(microseconds: float) -> float:
        return LEFT + WIDTH * math.log10(max(microseconds, 1)) / decades

    size = f'width="{LEFT + WIDTH + 70}" height="{bottom + 30}"'
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    print(f'<rect {size} fill="white"/>')
    print(f'<text x="{LEFT}" y="20">Microseconds a word, on a logarithmic scale</text>')
    for tick in (10**decade for decade in range(decades + 1)):
        print(f'<path d="M{place(tick):.0f} {TOP - 8}V{bottom}" stroke="#ddd"/>')
        print(f'<text x="{place(tick):.0f}" y="{bottom + 16}" text-anchor="middle">{tick:,}</text>')
    for index, (name, k, text, microseconds) in enumerate(rows):
        x, y = place(microseconds), TOP + ROW * index + ROW // 2
        colour = OWN_COLOUR if name == "phifst" else PEER_COLOUR
        print(f'<text x="{LEFT - 12}" y="{y + 4}" text-anchor="end">{escape(name)}, k={k}</text>')
        print(f'<circle cx="{x:.0f}" cy="{y}" r="6" fill="{colour}"/>')
        print(f'<text x="{x + 11:.0f}" y="{y + 4}">{text}</text>')
    print("</svg>")


if __name__ == "__main__":
    main()
