"""The pru command, which the package carries."""

import functools
import os
import subprocess
import sys
import warnings
from collections.abc import Mapping

from pru._library import PREFIX, Error, InputError, InputWarning, StrPath, Value, to_text

#: The path of the command.
COMMAND = PREFIX / "bin" / "pru"


def main() -> None:
    os.execv(COMMAND, [str(COMMAND), *sys.argv[1:]])


def run(*words: StrPath) -> str:
    """Runs the command, and returns its standard output."""
    result = subprocess.run(
        [COMMAND, *words], capture_output=True, text=True, errors="replace", check=False
    )
    if result.returncode != 0:
        kind = InputError if result.returncode == 2 else Error
        raise kind(result.stderr.strip() or f"pru ended with status {result.returncode}")
    for line in result.stderr.splitlines():
        if "warning: " in line:
            warnings.warn(line, InputWarning, stacklevel=3)
    return result.stdout


def config_options(config: StrPath | None, keys: Mapping[str, Value]) -> list[str]:
    options = [] if config is None else [f"--config={os.fspath(config)}"]
    return options + [f"--set={key}={to_text(value)}" for key, value in keys.items()]


@functools.cache
def registers() -> Mapping[str, int]:
    """The constants of pru_registers.h without PRU_, such as REG_CONTROL and CONTROL_SMOOTH."""
    rows = (line.split() for line in run("config", "--print", "c-registers").splitlines())
    return {
        row[1].removeprefix("PRU_"): int(row[2].rstrip("u"), 16)
        for row in rows
        if len(row) == 3 and row[0] == "#define"
    }


@functools.cache
def config_keys() -> frozenset[str]:
    return frozenset(line.split()[0] for line in run("config").splitlines() if " = " in line)
