"""A unit's input as arrays: read from a file, or made from columns of numbers."""

import contextlib
import ctypes
import dataclasses
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import numpy.typing as npt

from pru import _command
from pru._library import (
    Array,
    InputError,
    StrPath,
    Value,
    adopt,
    call,
    make_config,
    pass_on_warnings,
)

#: A transfer of the vertex stream, byte for byte.
VERTEX = np.dtype(
    [
        ("x", "f4"),
        ("y", "f4"),
        ("z", "f4"),
        ("eye", "f4", 3),
        ("size", "f4"),
        ("color", "u4"),
        ("tag", "u4"),
        ("flags", "u4"),
    ]
)

#: A register write. `before` is the index of the first vertex that it applies to.
WRITE = np.dtype([("before", "u8"), ("address", "u4"), ("value", "u4")])


class Batch(ctypes.Structure):
    _fields_ = (
        ("vertices", ctypes.c_void_p),
        ("vertex_count", ctypes.c_uint64),
        ("writes", ctypes.c_void_p),
        ("write_count", ctypes.c_uint64),
    )


@dataclasses.dataclass(frozen=True)
class Stimulus:
    """All that a unit is given after a reset: arrays of VERTEX and of WRITE."""

    vertices: Array
    writes: Array = dataclasses.field(default_factory=lambda: np.empty(0, WRITE))

    def __post_init__(self) -> None:
        for name, dtype in (("vertices", VERTEX), ("writes", WRITE)):
            array = np.asarray(getattr(self, name))
            if array.dtype != dtype or array.ndim != 1:
                raise InputError(f"{name} must be an array of one dimension, with dtype {dtype}")
            object.__setattr__(self, name, np.ascontiguousarray(array))

    @property
    def _as_parameter_(self) -> object:
        vertices, writes = self.vertices, self.writes
        batch = Batch(vertices.ctypes.data, len(vertices), writes.ctypes.data, len(writes))
        return ctypes.pointer(batch)

    def save(self, path: StrPath) -> None:
        """Writes it as a scene, which every command of pru takes."""
        call("batch_save", self, None, path)


Input = StrPath | Stimulus


@contextlib.contextmanager
def readable(
    path: StrPath, options: Sequence[str], config: StrPath | None, keys: Mapping[str, Value]
) -> Iterator[StrPath]:
    """The path, or a scene made of it if only the command can read it so."""
    if not options and Path(path).suffix.lower() != ".trace":
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "converted.scene")
        words = [*options, *_command.config_options(config, keys)]
        _command.run("convert", os.path.abspath(path), scene, *words)
        yield scene


def read(
    path: StrPath, *, options: Sequence[str] = (), config: StrPath | None = None, **keys: Value
) -> Stimulus:
    """Reads a scene, a point cloud or a capture.

    `options` are those of the command for reading, such as ["--view", "0,90"]. `config` is a preset
    or a configuration file, and `keys` go over it.
    """
    batch, remarks = Batch(), ctypes.c_char_p()
    with readable(path, options, config, keys) as file:
        handle = make_config(config, keys)
        call("batch_read", file, handle, ctypes.byref(batch), ctypes.byref(remarks))
    vertices = adopt(batch.vertices, batch.vertex_count, VERTEX)
    writes = adopt(batch.writes, batch.write_count, WRITE)
    pass_on_warnings(remarks)
    return Stimulus(vertices, writes)


def _writes_for(state: str, sized: bool) -> Array:
    """The writes that the statements lead to. A reader gives them only before a point."""
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder, "state.scene")
        scene.write_text(f"{state}\npoint 0 0\n", encoding="utf-8")
        stimulus = read(scene)
    if len(stimulus.vertices) != 1:
        raise InputError("the state must draw no point itself")
    if not sized:
        return stimulus.writes
    names = _command.registers()
    controls = stimulus.writes["value"][stimulus.writes["address"] == names["REG_CONTROL"]]
    control = controls[-1] if len(controls) else names["CONTROL_RESET"]
    write = (0, names["REG_CONTROL"], control | names["CONTROL_VERTEX_SIZE"])
    return np.append(stimulus.writes, np.array([write], WRITE))


def points(
    x: npt.ArrayLike,
    y: npt.ArrayLike,
    *,
    z: npt.ArrayLike = 0,
    size: npt.ArrayLike | None = None,
    color: npt.ArrayLike = 0xFFFFFFFF,
    eye: npt.ArrayLike = 0,
    state: str = "framebuffer 16384 16384",
) -> Stimulus:
    """Points in window coordinates, numbered from 0. Each argument is an array or one value.

    `state` is statements of a scene, which apply to all the points. With no `size` they have the
    state's. `color` has red in its lowest byte and alpha in its highest; `eye` has three columns.
    """
    try:
        vertices = np.zeros(np.broadcast(x, y).size, VERTEX)
    except ValueError:
        raise InputError("x and y differ in length") from None
    columns = {"x": x, "y": y, "z": z, "color": color, "eye": eye, "tag": np.arange(len(vertices))}
    if size is not None:
        columns |= {"size": size, "flags": 1}
    for name, column in columns.items():
        try:
            vertices[name] = column
        except (ValueError, OverflowError) as error:
            raise InputError(f"{name}: {error}") from None
    if np.any(vertices["color"] != np.asarray(color)):
        raise InputError("color: each must be a whole number of 32 bits")
    return Stimulus(vertices, _writes_for(state, size is not None))
