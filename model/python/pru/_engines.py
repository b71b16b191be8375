"""Drawing an input with one of the four engines."""

import ctypes
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from pru import _command
from pru._library import Array, InputError, StrPath, Value, adopt, call, make_config
from pru._stimulus import Input, Stimulus, read

#: The columns of `pru run --fragments`.
FRAGMENT = np.dtype(
    [("point", "u4"), ("x", "i4"), ("y", "i4"), ("mask", "u4")]
    + [(name, "f8") for name in ("coverage", "fade", "s", "t", "alpha")]
)

# The others need SystemC or Verilator, so the command runs them.
_ENGINES_OF_THE_LIBRARY = ("exact", "fixed")


def fragments(
    source: Input,
    engine: str = "fixed",
    *,
    options: Sequence[str] = (),
    config: StrPath | None = None,
    **keys: Value,
) -> Array:
    """Draws a file or a Stimulus, and returns an array of FRAGMENT.

    The engine is "exact", "fixed", "tlm" or "rtl". The other arguments are as in read(); with the
    last two engines, `options` may be any of `pru run`, such as ["--design", "gpu.design"].
    """
    if engine not in _ENGINES_OF_THE_LIBRARY:
        return _by_the_command(source, engine, [*options, *_command.config_options(config, keys)])
    address, count = ctypes.c_void_p(), ctypes.c_uint64()
    stimulus, handle = _stimulus_of(source, options, config, keys), make_config(config, keys)
    call("batch_draw", stimulus, handle, engine, ctypes.byref(address), ctypes.byref(count))
    return adopt(address.value, count.value, FRAGMENT)


def count_fragments(
    source: Input,
    engine: str = "fixed",
    *,
    options: Sequence[str] = (),
    config: StrPath | None = None,
    **keys: Value,
) -> int:
    """The length of what fragments() returns. With "exact" and "fixed", none of them is kept."""
    if engine not in _ENGINES_OF_THE_LIBRARY:
        return len(fragments(source, engine, options=options, config=config, **keys))
    count = ctypes.c_uint64()
    stimulus, handle = _stimulus_of(source, options, config, keys), make_config(config, keys)
    call("batch_draw", stimulus, handle, engine, None, ctypes.byref(count))
    return count.value


def _stimulus_of(
    source: Input, options: Sequence[str], config: StrPath | None, keys: Mapping[str, Value]
) -> Stimulus:
    if not isinstance(source, Stimulus):
        return read(source, options=options, config=config, **keys)
    if options:
        raise InputError("options are for reading a file, and this input is a Stimulus")
    return source


def _by_the_command(source: Input, engine: str, options: Sequence[str]) -> Array:
    with tempfile.TemporaryDirectory() as folder:
        path, table = Path(folder, "points.scene"), Path(folder, "fragments.csv")
        if isinstance(source, Stimulus):
            source.save(path)
        else:
            path = Path(os.path.abspath(source))
        _command.run("run", path, f"--engine={engine}", "--fragments", table, *options)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*input contained no data")
            return np.loadtxt(table, FRAGMENT, delimiter=",", skiprows=1, ndmin=1)
