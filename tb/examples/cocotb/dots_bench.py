"""The test drives a Verilog design itself, and pru only watches the ports."""

import random
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge

from pru.cocotb import PortScoreboard

DESIGN = Path(__file__).parents[1] / "designs/dots.design"


@cocotb.test()
async def random_points(dut: Any) -> None:
    Clock(dut.clk, 10, "ns").start(start_high=False)
    board = PortScoreboard(dut, DESIGN)
    dut.rst.value, dut.strobe.value = 1, 0
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0

    dut.last_col.value, dut.last_row.value = 39, 29
    dut.scissor_x.value, dut.scissor_y.value = 5, 3
    dut.scissor_w.value, dut.scissor_h.value = 20, 20
    for _ in range(100):
        dut.scissor_on.value = random.getrandbits(1)
        dut.point_size.value = random.randrange(1, 30)
        dut.x.value, dut.y.value = random.randrange(-8, 170), random.randrange(-8, 130)
        dut.z.value, dut.rgb.value = random.getrandbits(16), random.getrandbits(16)
        dut.strobe.value = 1
        await RisingEdge(dut.clk)
        dut.strobe.value = 0
        await FallingEdge(dut.busy)
    await ClockCycles(dut.clk, 2)
    board.finish()
