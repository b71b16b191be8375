"""pru drives a VHDL design through its design file, and judges it."""

from pathlib import Path

import cocotb
import numpy as np
from cocotb.handle import HierarchyObject

import pru
from pru.cocotb import Bench

DESIGN = Path(__file__).with_name("squares.design")


@cocotb.test()
async def points_of_my_own(dut: HierarchyObject) -> None:
    random = np.random.default_rng(cocotb.RANDOM_SEED)
    x, y = random.integers(-8, 140, (2, 100)) / 4
    size = random.integers(1, 40, 100) / 4
    points = pru.points(x, y, size=size, state="api vulkan\nframebuffer 32 32")
    await Bench(dut, DESIGN).cosim(points, "--stall", "0.3")


@cocotb.test()
async def scenes_of_the_regression(dut: HierarchyObject) -> None:
    await Bench(dut, DESIGN).regress("--only", "directed.grid_ties", "--only", "random.0")
