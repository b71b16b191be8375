"""Attaching to a design by its design file."""

import os
import tempfile
from pathlib import Path

import cocotb
from cocotb.handle import HierarchyObject
from cocotb.triggers import RisingEdge, Timer

from pru._library import StrPath
from pru._stimulus import Input, Stimulus
from pru.cocotb._link import Link, Signal, values_of


class Bench:
    """The stimulus source of `pru cosim` and `pru regress`, with their scoreboard.

    It drives every input of the design, the clock and the reset too. With no design file, the
    design has the ports of pru_top. Each run resets it, returns what the command says of a pass,
    and raises Failed otherwise. The options are the command's.
    """

    def __init__(
        self, dut: HierarchyObject, design: StrPath | None = None, *, period_ns: float = 10
    ) -> None:
        self._dut = dut
        self._design = [] if design is None else [f"--design={os.fspath(design)}"]
        self._period_ns = period_ns

    async def cosim(self, source: Input, *options: StrPath) -> str:
        """Sends a scene, a point cloud, a capture or a Stimulus."""
        if not isinstance(source, Stimulus):
            return await self._serve("cosim", os.path.abspath(source), *options)
        with tempfile.TemporaryDirectory() as folder:
            scene = Path(folder, "stimulus.scene")
            source.save(scene)
            return await self._serve("cosim", scene, *options)

    async def regress(self, *options: StrPath) -> str:
        """Sends the directed and the random scenes, and shrinks those that fail."""
        return await self._serve("regress", *options)

    async def _serve(self, *words: StrPath) -> str:
        link = Link(self._dut, [*words, *self._design])
        half_period = Timer(self._period_ns / 2, "ns", round_mode="ceil")
        driven: list[Signal] = []
        read: list[Signal] = []
        applied: list[str] = []
        try:
            for verb, *rest in link.requests():
                if verb == "drive":
                    driven = link.signals(rest)
                    applied = [""] * len(driven)
                elif verb == "read":
                    read = link.signals(rest)
                else:
                    values = rest[1:] if verb == "sample" else rest
                    for signal, before, value in zip(driven, applied, values, strict=True):
                        if value != before:
                            signal.value = value
                    applied = values
                    await half_period
                    if verb == "sample":
                        link.send(f"{rest[0]} {values_of(read)}")
            return link.result()
        finally:
            link.kill()


class PortScoreboard:
    """Judges a design while your own test drives it. It only reads the ports.

    Make it before the first point is sent. When the design has drained, call finish(). The options
    are those of `pru watch`.
    """

    def __init__(self, dut: HierarchyObject, design: StrPath, *options: StrPath) -> None:
        self._link = Link(dut, ["watch", f"--design={os.fspath(design)}", *options])
        asked = {}
        for verb, *names in self._link.requests():
            asked[verb] = self._link.signals(names)
            if verb == "watch":
                break
        else:
            self._link.result()
        self._task = cocotb.start_soon(self._watch(asked["watch"][0], asked["read"]))

    async def _watch(self, clock: Signal, read: list[Signal]) -> None:
        edge = RisingEdge(clock)  # type: ignore[arg-type]
        while True:
            await edge
            if not self._link.send(f"edge {values_of(read)}"):
                self._link.result()  # It ends early only for a fault.

    def finish(self) -> str:
        """Returns what the command says of a pass, and raises Failed otherwise."""
        self._task.cancel()
        self._link.send("end")
        return self._link.result()
