"""libpru through ctypes, which releases the GIL for each call."""

import ctypes
import os
import warnings
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

StrPath = str | os.PathLike[str]
Value = str | int | float | bool
Array = npt.NDArray[Any]

#: The installation that the package carries.
PREFIX = Path(__file__).parent

OK, FAILED, BAD_INPUT, NO_MEMORY, INTERNAL, NONE = range(6)


class Error(Exception):
    """Something went wrong in pru."""


class InputError(Error, ValueError):
    """An argument or a file is at fault. The message names the file and the line, if it can."""


class InputWarning(UserWarning):
    """A reader has a remark on its file."""


_library = ctypes.CDLL(str(PREFIX / "lib" / "libpru.so.1"))
_library.pru_last_error.restype = ctypes.c_char_p
_library.pru_version.restype = ctypes.c_char_p


def version() -> str:
    return str(_library.pru_version().decode())


def encode(text: StrPath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} has a null character")
    return encoded


def to_c(argument: object) -> object:
    if isinstance(argument, str | os.PathLike):
        return encode(argument)
    return argument.ctypes if isinstance(argument, np.ndarray) else argument


def call(name: str, *arguments: object) -> int:
    """Calls pru_NAME. Returns OK, FAILED or NONE, and raises for any other status."""
    status = int(getattr(_library, f"pru_{name}")(*map(to_c, arguments)))
    if status in (OK, FAILED, NONE):
        return status
    kind = {BAD_INPUT: InputError, NO_MEMORY: MemoryError}.get(status, Error)
    raise kind(last_error())


def last_error() -> str:
    return os.fsdecode(_library.pru_last_error())


class Handle(ctypes.c_void_p):
    """A handle of the C API, which is destroyed with this object."""

    @classmethod
    def create(cls, kind: str, function: str, *arguments: object) -> "Handle":
        handle = cls()
        call(f"{kind}_{function}", *arguments, ctypes.byref(handle))
        destroy = getattr(_library, f"pru_{kind}_destroy")
        weakref.finalize(handle, destroy, ctypes.c_void_p(handle.value))
        return handle


def adopt(address: int | None, count: int, dtype: np.dtype[Any]) -> Array:
    """An array over memory that the library has allocated, and that is freed with it."""
    if not address:
        return np.empty(0, dtype)
    memory = (ctypes.c_byte * (count * dtype.itemsize)).from_address(address)
    weakref.finalize(memory, _library.pru_free, ctypes.c_void_p(address))
    return np.frombuffer(memoryview(memory), dtype)


def pass_on_warnings(text: ctypes.c_char_p) -> None:
    """Issues each line of a text that the library has allocated, and frees it."""
    lines = os.fsdecode(text.value or b"").splitlines()
    _library.pru_free(text)
    for line in lines:
        warnings.warn(line, InputWarning, stacklevel=3)


def to_text(value: Value) -> str:
    return str(int(value) if isinstance(value, bool) else value)


def make_config(config: StrPath | None, keys: Mapping[str, Value]) -> Handle:
    handle = Handle.create("config", "create")
    if config is not None:
        call("config_load", handle, config)
    for key, value in keys.items():
        call("config_set", handle, key, to_text(value))
    return handle
