"""Runs one of the cocotb examples in the current folder. The exit status is 1 if it fails."""

import argparse
import subprocess
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

EXAMPLES = Path(__file__).resolve().parents[1]

# A text of each design, and what --fault puts in its place.
FAULTS = {
    "squares": ("if x + 1 < past_x", "if x + 2 < past_x"),
    "dots": ("if (!width[0] && halves[0])", "if (width[0] && halves[0])"),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("example", choices=["squares", "dots", "unit"])
    parser.add_argument("--fault", action="store_true", help="plant one in squares or dots")
    parser.add_argument("--seed", default=1)
    arguments = parser.parse_args()
    name = arguments.example

    work = Path(f"{name}_sim").absolute()
    source = work / ("squares.vhd" if name == "squares" else f"{name}.v")
    work.mkdir(exist_ok=True)
    if name == "unit":
        # Icarus does not read our package's structs, so Yosys turns the RTL into plain Verilog.
        rtl = EXAMPLES.parents[1] / "rtl"
        subprocess.run([EXAMPLES / "icarus/netlist", rtl, source], check=True)
    else:
        text = (EXAMPLES / ("cocotb" if name == "squares" else "designs") / source.name).read_text()
        source.write_text(text.replace(*FAULTS[name]) if arguments.fault else text)

    top = "pru_top" if name == "unit" else name
    vhdl = ["--std=08"] if name == "squares" else []
    runner = get_runner("ghdl" if vhdl else "icarus")
    runner.build(
        sources=[source],
        hdl_toplevel=top,
        build_args=vhdl,
        build_dir=work,
        timescale=("1ns", "1ps"),
        always=True,
    )
    results = runner.test(f"{name}_bench", top, test_args=vhdl, seed=arguments.seed)
    tests, failures = get_results(results)
    return int(failures > 0 or tests == 0)


if __name__ == "__main__":
    sys.exit(main())
