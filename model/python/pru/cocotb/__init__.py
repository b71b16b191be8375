"""Stimulus and scoreboards for cocotb, so for any simulator that it drives.

>>> await pru.cocotb.Bench(dut, "gpu.design").cosim("a.scene")

pru.cocotb.streams has the same for the drivers and monitors of cocotbext-axi.
"""

from pru.cocotb._link import Failed
from pru.cocotb._ports import Bench, PortScoreboard

__all__ = ["Bench", "Failed", "PortScoreboard"]
