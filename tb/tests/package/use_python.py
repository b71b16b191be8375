"""Uses the installed package: the library, the command, and the data that a new design needs."""

from pathlib import Path

import numpy as np

import pru

home = Path(pru.__file__).parent
assert (home / "py.typed").exists()
points = pru.points([3.5, 9.5], [3.5, 9.5], size=[3, 5])
drawn = pru.fragments(points)
assert len(drawn) == 3 * 3 + 5 * 5
assert pru.check(points, drawn) and not pru.check(points, drawn[1:])
design = home / "share/pru/tb/examples/designs/dots.design"
dots = pru.points([3.5], [3.5], state="framebuffer 16 16\nglPointSize 3")
theirs = pru.fragments(dots, "rtl", options=["--design", str(design)])
assert np.array_equal(np.unique(theirs["x"]), [2, 3, 4])
