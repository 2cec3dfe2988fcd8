"""The benchmark's tables, as Markdown, and its chart, as SVG."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, Decimal
from pathlib import Path
from xml.sax.saxutils import escape

COLOURS = {"floor": "#999999", "srrpd": "#1f6fb4", "PostgreSQL": "#d9822b"}


def goal_row(name: str, value: float, goal: float, at_least: bool = True) -> list[str]:
    """The value is rounded down, so that it never shows on the wrong side of its goal."""
    shown = Decimal(str(value)).quantize(Decimal("0.01"), ROUND_FLOOR)
    met = value >= goal if at_least else value < goal
    return [name, str(shown), f"{'at least' if at_least else 'under'} {goal:g}",
            "yes" if met else "**no**"]


def print_table(title: str, heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)


def draw_chart(path: Path, title: str, bars: Sequence[tuple[str, str, float]]) -> None:
    """Each bar is a label, a key of COLOURS and a rate. The scale is logarithmic."""
    left, width, step, top = 250, 420, 24, 50
    decades = math.ceil(math.log10(max(rate for _, _, rate in bars)))
    bottom = top + step * len(bars)

    def place(rate: float) -> float:
        return left + width * math.log10(max(rate, 10) / 10) / (decades - 1)

    parts = [f'<rect width="100%" height="100%" fill="white"/>'
             f'<text x="10" y="24" font-weight="bold">{escape(title)}</text>']
    for rate in (10**decade for decade in range(1, decades + 1)):
        parts.append(f'<path d="M{place(rate):.0f} {top - 6}V{bottom}" stroke="#dddddd"/>'
                     f'<text x="{place(rate):.0f}" y="{bottom + 16}" text-anchor="middle">'
                     f"{rate:,}</text>")
    for row, (label, kind, rate) in enumerate(bars):
        y = top + step * row
        parts.append(f'<text x="{left - 8}" y="{y + 13}" text-anchor="end">{escape(label)}</text>'
                     f'<rect x="{left}" y="{y}" width="{place(rate) - left:.0f}" height="17" '
                     f'fill="{COLOURS[kind]}"/>'
                     f'<text x="{place(rate) + 6:.0f}" y="{y + 13}">{rate:,.0f}</text>')
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="{left + width + 70}" '
                    f'height="{bottom + 30}" font-family="sans-serif" font-size="13">\n'
                    + "\n".join(parts) + "\n</svg>\n")
