"""Holds the SystemRDL, as its own compiler reads it, to the RTL's APB completer."""

import subprocess
from pathlib import Path

import pytest
from systemrdl import RDLCompiler

RTL = Path(__file__).resolve().parents[3] / "rtl"
ONES = 0xFFFFFFFF


@pytest.fixture(scope="module")
def rdl():
    return subprocess.check_output(["pru", "config", "--print", "rdl"], text=True)


@pytest.fixture(scope="module")
def transfer(tmp_path_factory):
    """Takes (address, data or None) for each transfer, and gives (PRDATA, PSLVERR) for each."""
    folder = tmp_path_factory.mktemp("rtl")
    bench = Path(__file__).with_name("apb_script.sv")
    flags = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0 VM_PARALLEL_BUILDS=0"]
    command = ["verilator", "--binary", "-F", RTL / "pru.f", bench, "--top-module", "apb_script"]
    subprocess.run([*command, *flags], cwd=folder, check=True)

    def run(script):
        lines = (f"{int(data is not None)} {at:x} {data or 0:x}\n" for at, data in script)
        (folder / "script").write_text("".join(lines))
        output = subprocess.check_output([folder / "obj_dir/Vapb_script"], cwd=folder, text=True)
        rows = [line.split() for line in output.splitlines() if line.startswith("ended")]
        return [(int(data, 16), error == "1") for _, data, error in rows]

    return run


def differences(text, transfer, folder):
    (folder / "pru.rdl").write_text(text)
    compiler = RDLCompiler()
    compiler.compile_file(str(folder / "pru.rdl"))
    registers = {node.absolute_address: node for node in compiler.elaborate().top.registers()}

    steps = []  # An address, the data of a write, what a read must give, and whether it is refused.
    held = {}
    for at, register in registers.items():
        held[at] = sum(field.get_property("reset") << field.lsb for field in register.fields())
    steps += [(at, None, value, False) for at, value in held.items()]
    for at, register in registers.items():
        fields = [f for f in register.fields() if f.is_sw_writable and f.is_sw_readable]
        mask = sum((1 << field.width) - 1 << field.lsb for field in fields)
        for data in (ONES, 0, 0xA5C3_96F0 ^ at):
            held[at] = held[at] & ~mask | data & mask
            steps.append((at, data, None, not register.has_sw_writable))
            if not register.has_hw_writable:
                steps.append((at, None, held[at], False))
    # No write has reached another register.
    steps += [(at, None, held[at], False) for at in held if registers[at].has_sw_writable]
    for at in sorted(set(range(0, 0x1000, 4)) - set(registers)):
        steps += [(at, None, None, True), (at, ONES, None, True)]

    answers = transfer([step[:2] for step in steps])
    return {
        at
        for (at, _, wanted, refused), (data, error) in zip(steps, answers, strict=True)
        if error != refused or wanted not in (None, data)
    }


def test_the_rtl_is_as_the_description_says(rdl, transfer, tmp_path):
    assert differences(rdl, transfer, tmp_path) == set()


@pytest.mark.parametrize(
    ("right", "wrong", "address"),
    [
        ("FLOAT32[31:0] = 0x3f800000", "FLOAT32[31:0] = 0x40000000", 0x4C),
        ("X[14:0]", "X[15:0]", 0x44),
        (" SMOOTH[0:0]", " SMOOTH[30:30]", 0x40),
        ("sw = r; hw = na;", "sw = rw; hw = na;", 0),
        ("STATUS @ 0x004", "STATUS @ 0x018", 4),
    ],
)
def test_a_wrong_description_is_caught(rdl, transfer, tmp_path, right, wrong, address):
    assert address in differences(rdl.replace(right, wrong, 1), transfer, tmp_path)


def test_peakrdl_makes_a_uvm_model(rdl, tmp_path):
    (tmp_path / "pru.rdl").write_text(rdl)
    subprocess.run(["peakrdl", "uvm", "pru.rdl", "-o", "pru_uvm_pkg.sv"], cwd=tmp_path, check=True)
    assert "default_map.add_reg(this.POINT_SIZE, 'h4c)" in (tmp_path / "pru_uvm_pkg.sv").read_text()
