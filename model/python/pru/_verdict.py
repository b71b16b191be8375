"""The two verdicts on somebody else's fragments."""

import ctypes
import dataclasses
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from pru import _command
from pru._engines import FRAGMENT
from pru._library import (
    NONE,
    OK,
    Array,
    Handle,
    InputError,
    StrPath,
    Value,
    call,
    encode,
    pass_on_warnings,
    to_text,
)
from pru._stimulus import VERTEX, Input, Stimulus, readable

#: The fields that a fragment may have, besides point, x and y.
FIELDS = ("mask", "coverage", "fade", "s", "t", "alpha", "color", "z")
_TYPES = {name: FRAGMENT[name] for name in FRAGMENT.names or ()}
_TYPES |= {"color": np.dtype("u4"), "z": np.dtype("f4")}

QUAD_BYTES = 56

Columns = Array | Mapping[str, npt.ArrayLike]
Setting = Value | Sequence[Value]


@dataclasses.dataclass(frozen=True)
class Failure:
    """The first fault of a point, in the words of `pru check`, and its picture as a PNG."""

    message: str
    picture: bytes | None = dataclasses.field(repr=False)

    def __str__(self) -> str:
        return self.message


@dataclasses.dataclass(frozen=True, repr=False)
class Verdict:
    """It is true if some point was judged and none failed. As text, it explains itself."""

    passed: bool
    failures: tuple[Failure, ...]  #: The first ten.
    summary: str  #: The closing lines of `pru check`.
    points: int
    fragments: int
    failed: int
    skipped: int

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return "\n".join([*map(str, self.failures), self.summary])


def _texts_of(given: Setting | StrPath) -> list[str]:
    if isinstance(given, os.PathLike):
        return [os.fspath(given)]
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [to_text(value) for value in given]
    return [to_text(given)]


def _names_of(columns: Columns) -> list[str]:
    if isinstance(columns, np.ndarray):
        return list(columns.dtype.names or ())
    return list(columns.keys())


def _column(columns: Columns, name: str) -> Array:
    """Refuses what would change in the conversion, such as a pixel of 2.5 or a point of -1."""
    given, kind = np.asarray(columns[name]), _TYPES[name]
    if given.ndim != 1 or given.dtype.kind not in "biuf":
        raise InputError(f"the column {name} must be numbers, in one dimension")
    with np.errstate(invalid="ignore", over="ignore"):
        made = given.astype(kind, copy=False)
    if kind.kind != "f" and made is not given and len(wrong := np.flatnonzero(made != given)):
        raise InputError(f"fragment {wrong[0]}: {name} cannot be {given[wrong[0]]}")
    return made


class Scoreboard:
    """Judges a design as it runs. Show it the input, then the output, and call finish().

    `design` is a design file. The keys go over it: `verdict`, `config`, and those of a profile or
    of the configuration. A list gives a key several times. Threads must not share one scoreboard.
    """

    def __init__(self, design: StrPath | None = None, **keys: Setting | StrPath) -> None:
        pairs = [(key, text) for key, given in keys.items() for text in _texts_of(given)]
        self._ignored = [text for key, text in pairs if key == "ignore"]
        texts = [encode(text) for pair in pairs for text in pair]
        settings = (ctypes.c_char_p * len(texts))(*texts)
        count = ctypes.c_uint64(len(texts) // 2)
        self._handle = Handle.create("scoreboard", "open", design, settings, count)

    def expect(self, source: Input) -> None:
        """Takes the whole input at once: a scene, a point cloud or a Stimulus."""
        if isinstance(source, Stimulus):
            call("scoreboard_batch", self._handle, source)
        else:
            remarks = ctypes.c_char_p()
            call("scoreboard_read", self._handle, source, ctypes.byref(remarks))
            pass_on_warnings(remarks)

    def write(self, address: int, value: int) -> None:
        """Takes a register write, as the design has."""
        if not 0 <= address | value <= 0xFFFFFFFF:
            raise InputError(f"a write of {value:#x} to {address:#x} does not fit 32 bits")
        call("scoreboard_write", self._handle, ctypes.c_uint32(address), ctypes.c_uint32(value))

    def vertex(self, data: bytes) -> None:
        """Takes a transfer of the vertex stream, with its lowest byte first."""
        call("scoreboard_vertex", self._handle, _transfer(data, VERTEX.itemsize))

    def quad(self, data: bytes) -> None:
        """Takes a transfer of the quad stream, with its lowest byte first."""
        call("scoreboard_quad", self._handle, _transfer(data, QUAD_BYTES))

    def fragments(self, columns: Columns) -> None:
        """Takes some fragments. A field that they lack is 0, unless the key `ignore` names it."""
        names = [name for name in _names_of(columns) if name in _TYPES]
        if lacking := [name for name in ("point", "x", "y") if name not in names]:
            raise InputError(f"the fragments have no column {lacking[0]}")
        made = {name: _column(columns, name) for name in names}
        if len({len(column) for column in made.values()}) > 1:
            raise InputError("the columns differ in length")
        rows = np.zeros(len(made["x"]), FRAGMENT)
        for name in {"mask", "coverage", "fade", "alpha"}.intersection(self._ignored):
            rows[name] = 1  # So that a failure's picture shows the pixels.
        for name in made.keys() - {"color", "z"}:
            rows[name] = made[name]
        extra = [np.ascontiguousarray(made[n]) if n in made else None for n in ("color", "z")]
        call("scoreboard_fragments", self._handle, rows, *extra, ctypes.c_uint64(len(rows)))

    def count(self, what: str) -> int:
        """Of "points", "fragments", "failed" or "skipped", so far."""
        count = ctypes.c_uint64()
        call("scoreboard_count", self._handle, what, ctypes.byref(count))
        return count.value

    def finish(self) -> Verdict:
        """Says that the design has drained."""
        passed = call("scoreboard_finish", self._handle) == OK
        failures: list[Failure] = []
        text = ctypes.c_char_p()
        with tempfile.TemporaryDirectory() as folder:
            png = Path(folder, "failure.png")
            while call("scoreboard_failure", self._handle, len(failures), ctypes.byref(text)) == OK:
                drawn = call("scoreboard_picture", self._handle, len(failures), png) != NONE
                message = os.fsdecode(text.value or b"")
                failures.append(Failure(message, png.read_bytes() if drawn else None))
        call("scoreboard_summary", self._handle, ctypes.byref(text))
        counts = [self.count(what) for what in ("points", "fragments", "failed", "skipped")]
        return Verdict(passed, tuple(failures), os.fsdecode(text.value or b"").rstrip(), *counts)


def _transfer(data: bytes, size: int) -> Array:
    if len(data) != size:
        raise InputError(f"a transfer of this stream has {size} bytes, not {len(data)}")
    return np.frombuffer(data, "u4").copy()


def check(
    source: Input,
    fragments: Columns,
    *,
    design: StrPath | None = None,
    any_order: bool = False,
    options: Sequence[str] = (),
    **keys: Any,
) -> Verdict:
    """Judges the fragments that a design has drawn of a file or a Stimulus, as `pru check` does.

    They are a structured array, a data frame or a dict of columns: point, x, y and any of FIELDS.
    A field that they lack is not judged, and the verdict says so. `options` are as in read(), and
    the keys as in Scoreboard.
    """
    names = _names_of(fragments)
    ignored = _texts_of(keys.pop("ignore", []))
    board = Scoreboard(design, ignore=ignored + [f for f in FIELDS if f not in names], **keys)
    if isinstance(source, Stimulus):
        if options:
            raise InputError("options are for reading a file, and this input is a Stimulus")
        board.expect(source)
    else:
        of_config = {key: keys[key] for key in keys.keys() & _command.config_keys()}
        with readable(source, options, keys.get("config"), of_config) as file:
            board.expect(file)
    if any_order and "point" in names:
        order = np.argsort(_column(fragments, "point"), kind="stable")
        known = [name for name in names if name in _TYPES]
        if len({len(_column(fragments, name)) for name in known}) == 1:
            fragments = {name: _column(fragments, name)[order] for name in known}
    board.fragments(fragments)
    return board.finish()
