"""Drives the streams and registers of pru_top, through cocotbext-axi and cocotbext-apb."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import cocotb
from cocotb.handle import HierarchyObject
from cocotb.simtime import get_sim_time
from cocotb.triggers import RisingEdge
from cocotbext.apb import ApbBus, ApbHost
from cocotbext.axi import AxiStreamBus, AxiStreamMonitor, AxiStreamSource

from pru._library import InputError, StrPath
from pru._stimulus import VERTEX, Input, Stimulus, read
from pru._verdict import QUAD_BYTES, Scoreboard, Verdict
from pru.cocotb._link import Failed, log


class Buses(NamedTuple):
    vertices: AxiStreamBus
    quads: AxiStreamBus
    registers: ApbBus


def buses_of(dut: HierarchyObject) -> Buses:
    """The buses of a module whose ports are named as those of pru_top."""

    def stream(prefix: str, forth: str, back: str) -> AxiStreamBus:
        names = {
            "_signals": {"tdata": f"tdata_{forth}"},
            "_optional_signals": {"tvalid": f"tvalid_{forth}", "tready": f"tready_{back}"},
        }
        return type("Stream", (AxiStreamBus,), names)(dut, prefix)

    apb = {name: f"{name}_i" for name in ("psel", "penable", "pwrite", "paddr", "pwdata")}
    apb |= {name: f"{name}_o" for name in ("prdata", "pready", "pslverr")}
    return Buses(stream("vertex", "i", "o"), stream("quad", "o", "i"), ApbBus(dut, None, apb, []))


class StreamSource:
    """Sends an input through your drivers."""

    def __init__(self, vertices: AxiStreamSource, registers: ApbHost) -> None:
        self._vertices = vertices
        self._registers = registers

    async def send(self, source: Input, **reading: Any) -> None:
        """Returns when the design has taken it all. It must be as after a reset.

        The keywords are those of pru.read().
        """
        stimulus = source if isinstance(source, Stimulus) else read(source, **reading)
        sent = 0
        for before, address, value in stimulus.writes.tolist():
            await self._send_vertices(stimulus.vertices[sent:before])
            sent = before
            await self._registers.write(address, value)
        await self._send_vertices(stimulus.vertices[sent:])

    async def _send_vertices(self, vertices: Any) -> None:
        for vertex in vertices:
            await self._vertices.send(vertex.tobytes())
        await self._vertices.wait()


class StreamScoreboard:
    """Judges a design from your monitors, whose queues it empties. A sink is a monitor too.

    The design file and the keys are as in pru.Scoreboard. When the design has drained, call
    finish().
    """

    def __init__(
        self,
        vertices: AxiStreamMonitor,
        quads: AxiStreamMonitor,
        registers: ApbBus,
        design: StrPath | None = None,
        **keys: Any,
    ) -> None:
        if hasattr(vertices.bus, "tlast"):
            raise InputError("with a tlast, the monitor does not say when each vertex was taken")
        self._board = Scoreboard(design, **keys)
        self._vertices = vertices
        self._quads = quads
        # Each has its time, its rank within that time, and what shows it to the scoreboard.
        self._events: list[tuple[float, int, Callable[..., None], tuple[Any, ...]]] = []
        self._task = cocotb.start_soon(self._watch(registers))

    async def _watch(self, bus: ApbBus) -> None:
        edge = RisingEdge(self._vertices.clock)
        strobes = [bus.psel, bus.penable, bus.pwrite, bus.pready]
        while True:
            await edge
            now = get_sim_time()
            refused = hasattr(bus, "pslverr") and bus.pslverr.value == 1
            if all(strobe.value == 1 for strobe in strobes) and not refused:
                # A write does not apply to a vertex that is taken at the same edge.
                words = (int(bus.paddr.value), int(bus.pwdata.value))
                self._events.append((now, 2, self._board.write, words))
            self._show_events_before(now)

    def _show_events_before(self, now: float) -> None:
        for time, data in _transfers(self._vertices, VERTEX.itemsize):
            self._events.append((time, 0, self._board.vertex, (data,)))
        for time, data in _transfers(self._quads, QUAD_BYTES):
            self._events.append((time, 1, self._board.quad, (data,)))
        self._events.sort(key=lambda event: event[:2])
        while self._events and self._events[0][0] < now:
            _, _, show, arguments = self._events.pop(0)
            show(*arguments)

    def finish(self, picture: StrPath = "failure.png") -> Verdict:
        """Returns a passing verdict. Otherwise it draws the first failure, and raises Failed."""
        self._task.cancel()
        self._show_events_before(float("inf"))
        verdict = self._board.finish()
        if verdict:
            log.info("%s", verdict.summary)
            return verdict
        lines = [failure.message for failure in verdict.failures]
        if png := next((f.picture for f in verdict.failures if f.picture), None):
            Path(picture).write_bytes(png)
            lines.append(f"picture: {picture}")
        raise Failed("\n".join([*lines, verdict.summary]))


def _transfers(monitor: AxiStreamMonitor, size: int) -> Iterator[tuple[float, bytes]]:
    while not monitor.empty():
        frame = monitor.recv_nowait()
        for at in range(0, len(frame.tdata), size):
            yield frame.sim_time_end, bytes(frame.tdata[at : at + size])
