import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import pru

SCENES = Path(__file__).resolve().parents[3] / "examples/scenes"
SMOOTH = "framebuffer 64 64\nglEnable GL_POINT_SMOOTH\nglPointSize 9"


def pixels(fragments):
    return set(zip(fragments["x"].tolist(), fragments["y"].tolist(), strict=True))


def test_an_aliased_point_is_the_square_of_the_specification():
    drawn = pru.fragments(pru.points([10.2, 20], [5.7, 20], size=[3, 2]))
    assert pixels(drawn[drawn["point"] == 0]) == {(x, y) for x in (9, 10, 11) for y in (4, 5, 6)}
    assert pixels(drawn[drawn["point"] == 1]) == {(x, y) for x in (19, 20) for y in (19, 20)}


@pytest.mark.parametrize(("engine", "error"), [("exact", 1e-9), ("fixed", 0.2)])
def test_the_coverage_of_a_disc_sums_to_its_area(engine, error):
    drawn = pru.fragments(pru.points(30.25, 30.5, state=SMOOTH), engine)
    assert drawn["coverage"].sum() == pytest.approx(np.pi * 4.5**2, abs=error)


def test_a_key_changes_the_precision():
    stimulus = pru.points(30.25, 30.5, state=SMOOTH)
    coarse = pru.fragments(stimulus, coverage_bits=4)["coverage"]
    fine = pru.fragments(stimulus)["coverage"]
    assert np.allclose(coarse * 15, np.round(coarse * 15))
    assert not np.allclose(fine * 15, np.round(fine * 15))


@pytest.mark.parametrize("engine", ["exact", "fixed", "tlm", "rtl"])
def test_the_array_has_the_columns_and_the_rows_of_the_command(engine, tmp_path):
    scene, table = SCENES / "fade.scene", tmp_path / "fragments.csv"
    subprocess.run(
        [pru.COMMAND, "run", scene, "--engine", engine, "--fragments", table], check=True
    )
    wanted = np.genfromtxt(table, delimiter=",", names=True)
    for source in (scene, pru.read(scene)):
        drawn = pru.fragments(source, engine)
        assert drawn.dtype.names == wanted.dtype.names
        for name in wanted.dtype.names:
            np.testing.assert_allclose(drawn[name], wanted[name], rtol=1e-6, atol=1e-9)
    assert pru.count_fragments(scene, engine) == len(wanted) > 0


def test_a_saved_stimulus_draws_the_same(tmp_path):
    stimulus = pru.read(SCENES / "attenuation.scene")
    stimulus.save(tmp_path / "again.scene")
    assert np.array_equal(pru.fragments(tmp_path / "again.scene"), pru.fragments(stimulus))


def test_a_cloud_takes_the_options_of_the_command(tmp_path):
    cloud = tmp_path / "cloud.xyz"
    cloud.write_text("0 0 0\n1 1 1\n1 0 1\n")
    assert len(pru.read(cloud).vertices) == 3
    drawn = pru.fragments(
        cloud, options=["--mode=aliased", "--point-size=3", "--attenuation=1,0,0"]
    )
    assert np.bincount(drawn["point"]).tolist() == [9, 9, 9]


def test_no_point_gives_an_empty_array():
    for engine in ("fixed", "tlm"):
        drawn = pru.fragments(pru.points([], []), engine)
        assert drawn.dtype == pru.FRAGMENT and len(drawn) == 0


def test_a_column_outlives_its_array():
    x = pru.fragments(pru.points(np.arange(50_000) % 999 + 0.5, 0.5))["x"]
    pru.fragments(pru.points(np.full(50_000, 7.5), 0.5))
    assert np.array_equal(x, np.arange(50_000) % 999)


def test_a_bad_line_is_named(tmp_path):
    (tmp_path / "bad.scene").write_text("framebuffer 8 8\nglPointSize big\n")
    for engine in ("fixed", "tlm"):
        with pytest.raises(pru.InputError, match=r"bad\.scene:2"):
            pru.fragments(tmp_path / "bad.scene", engine)


def test_a_remark_of_a_reader_is_a_warning(tmp_path):
    (tmp_path / "error.scene").write_text("framebuffer 8 8\nglPointSize -1\npoint 4 4\n")
    with pytest.warns(pru.InputWarning, match=r"error\.scene:2"):
        pru.read(tmp_path / "error.scene")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: pru.fragments("absent.scene"), "absent.scene"),
        (lambda: pru.fragments("a\0.scene"), "null"),
        (lambda: pru.fragments(pru.points(1, 1), "quick"), "quick"),
        (lambda: pru.fragments(pru.points(1, 1), coverge_bits=4), "coverge_bits"),
        (lambda: pru.fragments(pru.points(1, 1), coverage_bits=99), "99"),
        (lambda: pru.points([1, 2], [1, 2], size=[1, 2, 3]), "size"),
        (lambda: pru.points([1, 2], [1, 2, 3]), "x and y"),
        (lambda: pru.points(1, 1, color=[0.5]), "color"),
        (lambda: pru.points(1, 1, color=np.array([-1])), "color"),
        (lambda: pru.points(1, 1, state="framebuffer 8 8\npoint 1 1"), "no point"),
        (lambda: pru.Stimulus(np.zeros(4)), "dtype"),
        (lambda: pru.fragments(pru.Stimulus(np.zeros(2, pru.VERTEX))), "tags must grow"),
    ],
)
def test_a_mistake_is_an_exception(mistake, message):
    with pytest.raises(pru.InputError, match=message):
        mistake()


def test_python_runs_while_the_library_reads(tmp_path):
    """The library waits on a pipe that only Python can fill, so a held GIL would hang both."""
    program = """
import os, threading, pru
os.mkfifo("pipe.scene")
counts = []
reader = threading.Thread(target=lambda: counts.append(pru.count_fragments("pipe.scene")))
reader.start()
with open("pipe.scene", "w") as pipe:
    for line in ("framebuffer 8 8", "glPointSize 2", "point 4 4"):
        print(line, file=pipe, flush=True)
reader.join()
assert counts == [4]
"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, timeout=120)
