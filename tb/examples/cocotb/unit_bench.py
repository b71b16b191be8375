"""The bus models of cocotbext-axi and cocotbext-apb drive our own RTL."""

import itertools
import logging
import random
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.apb import ApbHost
from cocotbext.axi import AxiStreamMonitor, AxiStreamSink, AxiStreamSource

import pru
from pru.cocotb.streams import StreamScoreboard, StreamSource, buses_of

SCENE = Path(__file__).parents[1] / "icarus/tour.scene"


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_scene_bit_for_bit(dut: Any) -> None:
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
    buses = buses_of(dut)
    timing = {"clock": dut.clk_i, "reset": dut.rst_ni, "reset_active_level": False}
    driver = AxiStreamSource(buses.vertices, **timing)
    monitor = AxiStreamMonitor(buses.vertices, **timing)
    sink = AxiStreamSink(buses.quads, **timing)
    for end in (driver, sink):
        end.set_pause_generator(random.random() < 0.3 for _ in itertools.count())
    host = ApbHost(buses.registers, dut.clk_i)
    board = StreamScoreboard(monitor, sink, buses.registers, verdict="bit-exact")

    dut.rst_ni.value = 0
    Clock(dut.clk_i, 10, "ns").start(start_high=False)
    await ClockCycles(dut.clk_i, 2)
    dut.rst_ni.value = 1
    await RisingEdge(dut.clk_i)

    await StreamSource(driver, host).send(SCENE)
    await RisingEdge(dut.clk_i)
    while not dut.idle_o.value:
        await RisingEdge(dut.clk_i)
    verdict = board.finish()
    assert verdict.fragments == pru.count_fragments(SCENE)
    counted = await host.read(pru.registers()["COUNTER_FRAGMENTS"])
    assert int.from_bytes(counted, "little") == verdict.fragments
