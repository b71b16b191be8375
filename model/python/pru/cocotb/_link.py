"""The simulator's end of the socket that tb/sim/dut/remote.hpp describes."""

import contextlib
import logging
import os
import socket
import subprocess
import tempfile
import weakref
from collections.abc import Iterator, Sequence
from typing import Any

from cocotb.handle import ArrayObject, HierarchyObject, LogicObject, ValueObjectBase
from cocotb.types import Logic, LogicArray

from pru._command import COMMAND
from pru._library import Error, InputError, StrPath

log = logging.getLogger("cocotb.pru")

Signal = ValueObjectBase[Any, Any]


class Failed(AssertionError):
    """The design has broken a rule. The message says which, and where its picture is."""


def _elements(handle: Signal) -> list[Signal]:
    if isinstance(handle, ArrayObject):
        return [handle[index] for index in sorted(handle.range)]
    return [handle]


def _declaration(handle: object) -> str | None:
    """WIDTH LOWEST ELEMENTS, if it is made of bits."""
    most_elements = 1024
    if not isinstance(handle, ValueObjectBase) or handle.is_const:
        return None
    elements = len(handle) if isinstance(handle, ArrayObject) else 0
    if elements > most_elements:
        return None
    first: Any = handle[min(handle.range)] if isinstance(handle, ArrayObject) else handle
    if isinstance(first, LogicObject):
        return f"1 0 {elements}"
    if isinstance(first, ValueObjectBase) and isinstance(first.value, Logic | LogicArray):
        bits: Any = first
        return f"{len(bits)} {min(bits.range)} {elements}"
    return None


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


class Link:
    """One run of the pru command, which is given the design's signals."""

    def __init__(self, dut: HierarchyObject, words: Sequence[StrPath]) -> None:
        self._handles: dict[str, Any] = {}
        listing = ""
        for name, handle in dut._items():
            if name.isidentifier() and (declaration := _declaration(handle)):
                self._handles[name] = handle
                listing += f"{name} {declaration}\n"
        self._output = tempfile.TemporaryFile()  # noqa: SIM115
        self._socket, theirs = socket.socketpair()
        with theirs:
            self._process = subprocess.Popen(
                [COMMAND, *words, f"--simulator={theirs.fileno()}"],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=subprocess.STDOUT,
            )
        self.kill = weakref.finalize(self, _end, self._process)
        self.send(listing)

    def signals(self, names: Sequence[str]) -> list[Signal]:
        return [element for name in names for element in _elements(self._handles[name])]

    def send(self, line: str) -> bool:
        """False if the command has ended."""
        try:
            self._socket.sendall(f"{line}\n".encode())
        except ConnectionError:
            return False
        return True

    def requests(self) -> Iterator[list[str]]:
        """The words of each line, until the command ends."""
        with self._socket.makefile() as lines, contextlib.suppress(ConnectionError):
            yield from map(str.split, lines)

    def result(self) -> str:
        """Waits for the command. Returns what it has said of a pass, and raises for all else."""
        status = self._process.wait()
        with self._socket, self._output:
            self._output.seek(0)
            text = os.fsdecode(self._output.read()).strip()
        if status != 0:
            kind = {1: Failed, 2: InputError}.get(status, Error)
            raise kind(text or f"pru ended with status {status}")
        log.info("%s", text)
        return text


def values_of(signals: Sequence[Signal]) -> str:
    return " ".join([str(signal.value) for signal in signals])
