"""Fits the area estimate to synthesis. scripts/fit-area runs it; see there.

Each part of the unit gets a few products of the inputs that `pru config --print area-inputs`
lists. They are chosen one by one, for as long as each lowers the error on samples that are left
out in turn.
"""

import itertools
import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

Term = tuple[str, ...]
Values = dict[str, float]

# With a few dozen samples, some product of unrelated inputs always fits by chance. So a part is
# offered only the inputs that its module can see. One that is not listed gets all, one at a time.
SETUP = "is_setup_unrolled is_setup_looping setup_products setup_steps"
WALK = "is_walk_unrolled is_walk_looping walk_products"
OFFERED = {
    "apb": "is_attenuated is_faded is_counted is_in_flight",
    "area": "corner subpixel cap coverage room",
    "assemble": "is_smooth is_faded samples coord coverage",
    "bounds": f"position size span is_spanned is_in_flight bounds_words {SETUP}",
    "coords": f"offset mantissa coord {WALK}",
    "coords_table": "offset mantissa coord size",
    "cover": "geometry is_disc is_multisampled is_coords_divide cover_words",
    "disc_samples": f"room sample_lanes samples disc_offset {WALK}",
    "discs": "geometry radius room discs_words is_smooth is_sampled",
    "distance": f"distance distance_words {SETUP}",
    "fade": f"size fade_ratio is_in_flight {SETUP}",
    "lines": f"line_units radius cap line_stages {WALK}",
    "output": "is_smooth samples coverage",
    "payload_delay": "setup_words",
    "place_delay": "place cover_words",
    "point_fifo": "point point_slots more_point_slots",
    "position_delay": "position before_bounds_words",
    "quad_fifo": "quad quad_slots more_quad_slots",
    "quarter": "radius quarter cap",
    "reciprocal": f"size mantissa reciprocal_words {SETUP}",
    "reciprocal_table": "size mantissa reciprocal_entries reciprocal_offset",
    "room": f"disc_offset radius room {WALK}",
    "row_delay": "row rows_words",
    "row_fifo": "row row_slots more_row_slots",
    "row_steps": "row is_smooth offset",
    "rows": "rows_words is_spanned is_rows_looping",
    "size": f"size rsqrt is_attenuated is_in_flight {SETUP}",
    "span": "span row position is_rows_unrolled is_rows_looping rows_products rows_steps",
    "square_samples": "samples sample_lanes offset size",
    "unpack": "position is_in_flight is_attenuated",
    "walk": "place geometry offset is_smooth",
}
# These parts have counts of their own, and get a price for each.
COUNTED = {
    "attenuation": "term_cells rsqrt_cells rsqrt_table rsqrt is_in_flight is_setup_looping",
    "cap_cordic": "cordic_cells cordic_adders cordic_flops",
    "cap_table": "cap_cells cap_adders cap_flops cap_table",
    "setup": "setup_flops setup_stages is_in_flight",
}
MOST_FACTORS = 3  # Besides switches.


@dataclass
class Sample:
    name: str
    inputs: Values
    parts: Values


def pairs_of(words: list[str], separator: str) -> Values:
    return {name: float(value) for name, value in (word.split(separator) for word in words)}


def read_samples(pru: str, path: Path) -> list[Sample]:
    samples = []
    for line in path.read_text().splitlines():
        if line.startswith("#"):
            continue
        name, keys, parts = line.split("\t")
        settings = [f"--set={key}" for key in keys.split()]
        command = [pru, "config", "--print", "area-inputs", *settings]
        lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        inputs = lines.splitlines()
        samples.append(Sample(name, pairs_of(inputs, " "), pairs_of(parts.split(), "=")))
    return samples


def value_of(term: Term, sample: Sample) -> float:
    return math.prod(sample.inputs[factor] for factor in term)


def gate_of(part: str, samples: list[Sample]) -> Term:
    """The switch that is on exactly where the unit has the part, if it needs one."""
    present = [part in sample.parts for sample in samples]
    if all(present):
        return ()
    for name in samples[0].inputs:
        if name.startswith("is_") and [bool(s.inputs[name]) for s in samples] == present:
            return (name,)
    sys.exit(f"no switch of area_inputs() says where the unit has {part}")


def candidates_for(part: str, names: list[str]) -> list[Term]:
    if part not in OFFERED:
        units = ("line_units",) if part.startswith("cap_") else ()
        names = COUNTED[part].split() if part in COUNTED else names
        return [units, *((*units, name) for name in names)]
    offered = OFFERED[part].split()
    switches = [name for name in offered if name.startswith("is_")]
    numbers = [name for name in offered if name not in switches]
    return [
        (*on, *factors)
        for count in range(3)
        for on in itertools.combinations(switches, count)
        for degree in range(MOST_FACTORS + 1)
        for factors in itertools.combinations_with_replacement(numbers, degree)
        if degree + count <= MOST_FACTORS + 1
    ]


def fit_part(part: str, samples: list[Sample]) -> dict[Term, float]:
    gate = gate_of(part, samples)
    samples = [sample for sample in samples if part in sample.parts]
    areas = np.array([sample.parts[part] for sample in samples])
    # A large part's error counts for more than a small one's, but not in proportion.
    weights = 1 / np.sqrt(areas + areas.mean() / 4 + 1)
    target = areas * weights
    columns = {
        term: np.array([value_of(term, sample) for sample in samples]) * weights
        for term in candidates_for(part, list(samples[0].inputs))
    }

    def solve(terms: list[Term]) -> tuple[float, list[float]]:
        """The error when each sample is left out in turn, and the prices, all positive."""
        matrix = np.array([columns[term] for term in terms]).T
        scales = np.linalg.norm(matrix, axis=0)
        if not scales.all():
            return math.inf, []
        basis, triangle = np.linalg.qr(matrix / scales)
        leverage = (basis**2).sum(axis=1)
        if np.abs(triangle.diagonal()).min() < 1e-6 or leverage.max() > 0.98:
            return math.inf, []
        prices = np.linalg.solve(triangle, basis.T @ target) / scales
        misses = (target - matrix @ prices) / (1 - leverage)
        # Each factor must earn its place.
        error = float(np.linalg.norm(misses)) * 1.02 ** sum(len(term) for term in terms)
        return (error if prices.min() > 0 else math.inf), list(prices)

    def extended(terms: list[Term]) -> list[Term]:
        return min(([*terms, term] for term in columns), key=lambda more: solve(more)[0])

    chosen = extended([])
    while len(chosen) < min(8, len(samples) // 3):
        longer = extended(chosen)
        for _ in range(2 * len(longer)):
            longer = min(longer[1:] + longer[:1], extended(longer[1:]), key=lambda t: solve(t)[0])
        if not solve(longer)[0] < 0.9 * solve(chosen)[0]:
            break
        chosen = longer
    return {(*gate, *term): price for term, price in zip(chosen, solve(chosen)[1], strict=True)}


def main() -> None:
    pru, folder = sys.argv[1], Path(sys.argv[2])
    samples = read_samples(pru, folder / "samples.tsv")
    known = [sample for sample in samples if not sample.name.startswith("test")]
    parts = sorted({part for sample in known for part in sample.parts})
    prices = {part: fit_part(part, known) for part in parts}
    lines = ["// {part, µm², {factors}}. Written by scripts/fit-area."]
    for part, terms in prices.items():
        for term, price in sorted(terms.items()):
            factors = ", ".join(f'"{factor}"' for factor in term)
            lines.append(f'{{"{part}", {price:.5g}, {{{factors}}}}},')
    (folder / "terms.def").write_text("\n".join(lines) + "\n")
    for sample in samples:
        items = [item for terms in prices.values() for item in terms.items()]
        estimate = sum(price * value_of(term, sample) for term, price in items)
        area = sum(sample.parts.values())
        print(f"{sample.name:10} {area / 1e6:6.2f} mm²  {100 * (estimate / area - 1):+5.1f}%")


if __name__ == "__main__":
    main()
