import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

import pru

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def chip(tmp_path):
    """A user's project, and beside it what a checkout has for FuseSoC, without a build tree."""
    for part in ("rtl", "scripts", "tb/examples/icarus"):
        shutil.copytree(ROOT / part, tmp_path / "pru" / part)
    shutil.copy(ROOT / "pru.core", tmp_path / "pru")
    return shutil.copytree(ROOT / "tb/examples/fusesoc", tmp_path / "chip")


def fusesoc(chip, target, core, **environment):
    roots = ["--cores-root=.", "--cores-root=../pru"]
    home = {f"XDG_{kind}_HOME": str(chip.parent) for kind in ("CACHE", "CONFIG", "DATA")}
    return subprocess.run(
        ["fusesoc", *roots, "run", f"--target={target}", core],
        cwd=chip,
        check=False,
        env={**os.environ, **home, "PWD": str(chip), **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def test_the_core_has_the_version_and_the_files_of_the_rtl():
    core = yaml.safe_load((ROOT / "pru.core").read_text())
    listed = [f"rtl/{name}" for name in (ROOT / "rtl/pru.f").read_text().split() if name[0] != "+"]
    assert [file for file in core["filesets"]["rtl"]["files"] if isinstance(file, str)] == listed
    assert core["name"] == f"::pru:{pru.__version__}"


def test_our_own_target_takes_a_file_from_the_environment(chip):
    (chip / "mine.cfg").write_text("max_samples = 1\n")
    result = fusesoc(chip, "lint", "pru", PRU_CONFIG="mine.cfg")
    assert result.returncode == 0, result.stdout
    assert "MaxSamples = 1;" in next(chip.rglob("pru_chosen_config.svh")).read_text()


def test_a_dependent_core_simulates_in_its_own_configuration(chip):
    result = fusesoc(chip, "sim", "pru_example_chip")
    assert result.returncode == 0 and re.search("^PASS", result.stdout, re.MULTILINE), result.stdout


@pytest.mark.parametrize(
    ("setting", "message"),
    [("coverage_bits: 6", "not in this chip's configuration"), ("coverge_bits: 5", "coverge_bits")],
)
def test_another_configuration_is_noticed(chip, setting, message):
    core = chip / "chip.core"
    core.write_text(core.read_text().replace("coverage_bits: 5", setting))
    result = fusesoc(chip, "lint", "pru_example_chip")
    assert result.returncode != 0 and message in result.stdout, result.stdout
