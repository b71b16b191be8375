"""Draws the manual's figures of pixels. scripts/draw-manual runs it as: PRU FIGURES IMAGES.

The fragments in them are what `pru run` gives.
"""

import csv
import math
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

BLUE, ORANGE, GREY = "#2f7ed8", "#e8590c", "#868e96"
SAMPLES = [(6, 2), (14, 6), (2, 10), (10, 14)]  # Of a pixel that has four, in sixteenths.
Fragments = dict[tuple[int, int], dict[str, str]]


def fragments_of(scene: str) -> Fragments:
    command = [sys.argv[1], "run", "-", "--engine", "fixed", "--fragments", "-"]
    rows = subprocess.run(command, input=scene, check=True, capture_output=True, text=True).stdout
    return {(int(row["x"]), int(row["y"])): row for row in csv.DictReader(rows.splitlines())}


@dataclass
class Panel:
    """Pixels from (left, bottom) up, with y growing upward as in OpenGL."""

    title: str
    left: int
    bottom: int
    side: int
    scale: int
    parts: list[str] = field(default_factory=list)

    def at(self, x: float, y: float) -> tuple[float, float]:
        down = self.bottom + self.side - y
        return round(30 + (x - self.left) * self.scale, 1), round(34 + down * self.scale, 1)

    def box(self, x: float, y: float, side: float, style: str) -> None:
        left, top = self.at(x, y + side)
        size = side * self.scale
        self.parts.append(f'<rect x="{left}" y="{top}" width="{size}" height="{size}" {style}/>')

    def circle(self, x: float, y: float, radius: float, style: str) -> None:
        across, down = self.at(x, y)
        self.parts.append(f'<circle cx="{across}" cy="{down}" r="{radius:.1f}" {style}/>')

    def path(self, corners: list[tuple[float, float]], style: str) -> None:
        points = " ".join("{},{}".format(*self.at(x, y)) for x, y in corners)
        self.parts.append(f'<polyline points="{points}" {style}/>')

    def text(self, x: float, y: float, words: str, color: str = "#222") -> None:
        across, down = self.at(x, y)
        self.parts.append(f'<text x="{across}" y="{down + 4}" fill="{color}">{words}</text>')

    def grid(self) -> None:
        for n in range(self.side):
            self.text(self.left + n + 0.5, self.bottom - 12 / self.scale, str(self.left + n), GREY)
            self.text(
                self.left - 14 / self.scale, self.bottom + n + 0.5, str(self.bottom + n), GREY
            )
            for m in range(self.side):
                self.box(self.left + n, self.bottom + m, 1, 'fill="none" stroke="#ccc"')

    def shade(self, fragments: Fragments, samples: int = 1) -> None:
        for (x, y), row in fragments.items():
            part = float(row["coverage"]) * int(row["mask"]).bit_count() / samples
            self.box(x, y, 1, f'fill="{BLUE}" fill-opacity="{0.06 + 0.5 * part:.2f}"')
        self.grid()

    def centre(self, x: float, y: float) -> None:
        self.circle(x, y, 3.5, f'fill="{ORANGE}"')


def outline(width: float = 2, dashes: str = "none") -> str:
    return f'fill="none" stroke="{ORANGE}" stroke-width="{width}" stroke-dasharray="{dashes}"'


def write(name: str, panels: list[Panel]) -> None:
    side = panels[0].side * panels[0].scale
    step = side + 50
    groups = "".join(
        f'<g transform="translate({n * step})">\n<text x="{30 + side / 2}" y="20" font-size="14">'
        f"{panel.title}</text>\n" + "\n".join(panel.parts) + "</g>\n"
        for n, panel in enumerate(panels)
    )
    Path(sys.argv[3], name).write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{step * len(panels)}" '
        f'height="{side + 62}" '
        'font-family="Helvetica, sans-serif" font-size="12" text-anchor="middle">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{groups}</svg>\n'
    )


def shapes() -> list[Panel]:
    x, y, width = 3.2, 2.9, 3.6
    panels = []
    for title, samples, call in (
        ("Aliased", 1, ""),
        ("Smooth", 1, "glEnable GL_POINT_SMOOTH"),
        ("Sampled disc", 4, ""),
        ("Square, 4 samples", 4, "glEnable GL_POINT_SPRITE"),
    ):
        panel = Panel(title, 0, 0, 6, 30)
        drawn = fragments_of(
            f"framebuffer 6 6 {samples}\n{call}\nglPointSize {width}\npoint {x} {y}"
        )
        panel.shade(drawn, samples)
        for (i, j), row in drawn.items():
            for bit, (n, m) in enumerate(SAMPLES if samples > 1 else []):
                fill = "#222" if int(row["mask"]) >> bit & 1 else "white"
                panel.circle(i + n / 16, j + m / 16, 2, f'fill="{fill}" stroke="#222"')
        if title in ("Smooth", "Sampled disc"):
            panel.circle(x, y, width / 2 * panel.scale, outline())
        else:
            panel.box(x - width / 2, y - width / 2, width, outline(2, "none" if call else "3 3"))
        panel.centre(x, y)
        panels.append(panel)
    return panels


def ties() -> list[Panel]:
    panels = []
    for title, width, x, call in (
        ("Square, size 2 at (2.5, 2.5)", 2, 2.5, "glEnable GL_POINT_SPRITE"),
        ("Square, size 1 at (2, 2)", 1, 2, "glEnable GL_POINT_SPRITE"),
        ("Aliased, size 1 at (2, 2)", 1, 2, ""),
        ("Aliased, size 2.5 at (2.5, 2.5)", 2.5, 2.5, ""),
    ):
        panel = Panel(title, 0, 0, 5, 36)
        panel.shade(fragments_of(f"framebuffer 5 5\n{call}\nglPointSize {width}\npoint {x} {x}"))
        low, high = x - width / 2, x + width / 2
        if call:
            panel.path([(low, high), (low, low), (high, low)], outline(3))
            panel.path([(low, high), (high, high), (high, low)], outline(1.5, "3 3"))
        for n in range(25):
            panel.circle(n % 5 + 0.5, n // 5 + 0.5, 2, 'fill="#222"')
        panel.centre(x, x)
        panels.append(panel)
    return panels


def one_point() -> list[Panel]:
    panel = Panel("Coverage, in steps of 1/255", 8, 18, 6, 52)
    drawn = fragments_of(Path(sys.argv[2], "point.scene").read_text())
    panel.shade(drawn)
    for x, y in sorted({(x & ~1, y & ~1) for x, y in drawn}):
        panel.box(x, y, 2, 'fill="none" stroke="#222" stroke-width="1.5"')
    panel.circle(2637 / 256, 5274 / 256, 853 / 512 * panel.scale, outline())
    for (x, y), row in drawn.items():
        panel.text(x + 0.5, y + 0.5, str(round(255 * float(row["coverage"]))))
    return [panel]


def coverage() -> list[Panel]:
    radius = 3.6

    def arc(first: float, last: float) -> list[tuple[float, float]]:
        angles = (first + (last - first) * n / 24 for n in range(25))
        return [(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]

    def filled(color: str) -> str:
        return f'fill="{color}" fill-opacity="0.35"'

    titles = "The cap of a grid line", "A corner outside the disc", "A pixel, from its four corners"
    cap, corner, pixel = panels = [Panel(title, 0, 0, 4, 58) for title in titles]
    for panel in panels:
        panel.grid()
        panel.path(arc(0, math.pi / 2), outline())
        panel.centre(0, 0)
    angle = math.acos(2 / radius)
    cap.path([(2, 0), *arc(0, angle)], filled(BLUE))
    cap.path([(0, 0), (2, radius * math.sin(angle)), (2, 0), (0, 0)], 'fill="none" stroke="#222"')
    for x, y, words in ((2.7, 1.2, "C(t)"), (1.2, 0.15, "t"), (1.85, 1.3, "h"), (0.8, 1.5, "r")):
        cap.text(x, y, words)
    cap.text(0.36, 0.2, "φ")

    low, high = math.acos(3 / radius), math.asin(3 / radius)
    corner.path([(0, 0), (3, 0), *arc(low, high), (0, 3)], filled(BLUE))
    corner.path([(3, 0), *arc(0, low)], filled(GREY))
    corner.path([(0, 3), *arc(high, math.pi / 2)], filled(GREY))
    corner.circle(3, 3, 3.5, 'fill="#222"')
    for x, y, words in ((1.5, 1.5, "Q(x, y)"), (3.3, 0.5, "C(x)"), (0.6, 3.25, "C(y)")):
        corner.text(x, y, words)
    corner.text(3.35, 3.2, "(x, y)")

    pixel.path([(3, 1), *arc(math.asin(1 / radius), low)], filled(BLUE))
    pixel.box(3, 1, 1, 'fill="none" stroke="#222"')
    for x, y in ((3, 1), (4, 1), (3, 2), (4, 2)):
        pixel.circle(x, y, 3.5, 'fill="#222"')
        pixel.text(
            x - 0.25 * (x == 3),
            y + (y - 1.5) * 0.4 - 0.35 * (x + y == 5 and x == 3),
            "+Q" if x - y == 2 else "−Q",
        )
    return panels


if __name__ == "__main__":
    write("shapes.svg", shapes())
    write("ties.svg", ties())
    write("one-point.svg", one_point())
    write("coverage.svg", coverage())
