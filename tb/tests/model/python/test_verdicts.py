import subprocess
from pathlib import Path

import numpy as np
import pytest

import pru

SCENES = Path(__file__).resolve().parents[3] / "examples/scenes"
SQUARES = "framebuffer 64 64\nglEnable GL_POINT_SPRITE"


def squares(x, y, size):
    """A rasterizer in NumPy: the pixel centres in a square that is open on its upper sides."""
    centres = np.arange(64) + 0.5

    def inside(middle):
        offsets = centres - np.asarray(middle)[:, None]
        half = np.asarray(size)[:, None] / 2
        return (offsets >= -half) & (offsets < half)

    point, rows, columns = np.nonzero(inside(y)[:, :, None] & inside(x)[:, None, :])
    return {"point": point, "x": columns, "y": rows}


@pytest.fixture
def case():
    print("seed 1")
    random = np.random.default_rng(1)
    x, y = random.integers(40, 200, (2, 300)) / 4
    size = random.integers(4, 40, 300) / 4
    return pru.points(x, y, size=size, state=SQUARES), squares(x, y, size)


def test_a_right_rasterizer_passes_and_hears_what_was_not_judged(case):
    verdict = pru.check(*case)
    assert verdict and verdict.failures == ()
    assert (verdict.points, verdict.fragments) == (300, len(case[1]["x"]))
    assert "coverage" in verdict.summary.splitlines()[-1]


def test_a_lost_fragment_is_explained_as_by_the_command(case, tmp_path):
    stimulus, columns = case
    kept = np.arange(len(columns["x"])) != np.flatnonzero(columns["point"] == 7)[0]
    columns = {name: column[kept] for name, column in columns.items()}
    verdict = pru.check(stimulus, columns)
    assert not verdict and verdict.failed == 1
    (failure,) = verdict.failures

    stimulus.save(tmp_path / "a.scene")
    rows = np.column_stack(list(columns.values()))
    np.savetxt(tmp_path / "a.csv", rows, "%d", ",", header="point,x,y", comments="")
    command = [pru.COMMAND, "check", "a.scene", "a.csv", "--picture", "a.png"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert said.returncode == 1
    assert "point 7" in failure.message and failure.message in said.stdout
    assert verdict.summary in said.stdout
    assert failure.picture == (tmp_path / "a.png").read_bytes()


def test_a_shuffled_dump_needs_any_order(case):
    stimulus, columns = case
    order = np.random.default_rng(2).permutation(len(columns["x"]))
    shuffled = {name: column[order] for name, column in columns.items()}
    assert pru.check(stimulus, shuffled, any_order=True)
    assert not pru.check(stimulus, shuffled)


def test_nothing_drawn_and_nothing_to_draw_both_fail(case):
    nothing = np.empty(0, pru.FRAGMENT)
    assert not pru.check(case[0], nothing)
    assert not pru.check(pru.points([], []), nothing)


def test_a_design_file_gives_the_profile_and_keys_go_over_it(tmp_path):
    design = tmp_path / "coarse.design"
    design.write_text("has = square vertex-size\nsquare_sizes = 1,4\n")
    stimulus = pru.points([20.25], [20.25], size=9, state=SQUARES)
    clamped = squares([20.25], [20.25], [4])
    assert pru.check(stimulus, clamped, design=design)
    assert not pru.check(stimulus, clamped)
    assert not pru.check(stimulus, clamped, design=design, square_sizes="1,8")
    design.write_text("has = square\nsquare_sizes = some\n")
    with pytest.raises(pru.InputError, match=r"coarse\.design:2"):
        pru.check(stimulus, clamped, design=design)


def test_only_the_bit_exact_verdict_minds_the_last_bit():
    scene = SCENES / "smooth.scene"
    ours, ideal = pru.fragments(scene), pru.fragments(scene, coverage_bits=10)
    assert pru.check(scene, ours) and pru.check(scene, ideal)
    assert pru.check(scene, ours, verdict="bit-exact")
    assert not pru.check(scene, ideal, verdict="bit-exact")
    assert pru.check(scene, ideal, verdict="bit-exact", coverage_bits=10)


def test_a_scoreboard_takes_transfers_one_by_one(case):
    stimulus, columns = case
    board = pru.Scoreboard(ignore=pru.FIELDS)
    for write in stimulus.writes:
        board.write(int(write["address"]), int(write["value"]))
    for vertex in stimulus.vertices:
        board.vertex(vertex.tobytes())
        mine = columns["point"] == vertex["tag"]
        board.fragments({name: column[mine] for name, column in columns.items()})
    verdict = board.finish()
    assert verdict and verdict.points == 300


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"x": [1], "y": [1]}, "no column point"),
        ({"point": [0], "x": [1.5], "y": [1]}, "x cannot be 1.5"),
        ({"point": [-1], "x": [1], "y": [1]}, "point cannot be -1"),
        ({"point": [0], "x": [2**32 + 1], "y": [1]}, "x cannot be"),
        ({"point": [0, 0], "x": [1], "y": [1]}, "differ in length"),
        ({"point": [0], "x": ["1"], "y": [1]}, "must be numbers"),
    ],
)
def test_bad_columns_are_refused(columns, message):
    with pytest.raises(pru.InputError, match=message):
        pru.check(pru.points(1.5, 1.5), columns)


def test_a_value_that_is_not_a_number_fails():
    scene = SCENES / "smooth.scene"
    drawn = pru.fragments(scene)
    drawn["coverage"][5] = np.nan
    assert not pru.check(scene, drawn)
    assert not pru.check(scene, drawn, verdict="bit-exact")


def test_a_vulkan_scene_brings_vulkans_rules(tmp_path):
    scene = tmp_path / "a.scene"
    scene.write_text("api vulkan\nframebuffer 8 8 4\ngl_PointSize 1\npoint 2.5 2.5\n")
    # Vulkan lets s and t be those of a sample, here the first; OpenGL does not.
    at_sample = {"point": [0], "x": [2], "y": [2], "mask": [15], "s": [0.375], "t": [0.125]}
    assert pru.check(scene, at_sample)
    assert not pru.check(scene, at_sample, api="gl")
