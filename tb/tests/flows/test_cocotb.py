import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def run(folder, *words, examples=EXAMPLES):
    result = subprocess.run(
        [sys.executable, examples / "cocotb/run.py", *words],
        cwd=folder,
        check=False,
        env={name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    print(result.stdout)
    return result


@pytest.mark.parametrize("example", ["squares", "dots", "unit"])
def test_a_right_design_passes(example, tmp_path):
    result = run(tmp_path, example)
    assert result.returncode == 0 and "PASS" in result.stdout


@pytest.mark.parametrize("example", ["squares", "dots"])
def test_a_planted_fault_is_explained_and_drawn(example, tmp_path):
    result = run(tmp_path, example, "--fault")
    assert result.returncode == 1
    assert re.search(r"Failed: .*point \d+", result.stdout)
    picture = re.search(r"\S+\.png", result.stdout)[0]
    assert (tmp_path / f"{example}_sim" / picture).read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("example", "file", "right", "wrong", "message"),
    [
        ("squares", "cocotb/squares.vhd", "drawing <= '0';", "null;", "is X or Z"),
        ("squares", "cocotb/squares.vhd", "pixel_rgb <= point_rgb;", "", "out.red is X or Z"),
        ("squares", "cocotb/squares.design", "point_rgb", "point_rbg", r"design:16: .*point_rgb"),
        ("dots", "designs/dots.v", "depth <= z;", "", "out.z is X or Z"),
        ("dots", "designs/dots.v", "write = busy", "write = 1'b0 && busy", "FAIL"),
        ("dots", "cocotb/dots_bench.py", "range(100)", "range(0)", "FAIL"),
        ("dots", "cocotb/dots_bench.py", "dut.scissor_on.value =", "_ =", "scissor_test is X or Z"),
    ],
)
def test_what_a_two_state_reading_would_miss_fails(example, file, right, wrong, message, tmp_path):
    examples = shutil.copytree(EXAMPLES, tmp_path / "examples")
    text = (examples / file).read_text()
    assert right in text
    (examples / file).write_text(text.replace(right, wrong))
    result = run(tmp_path, example, examples=examples)
    assert result.returncode == 1 and re.search(message, result.stdout)
