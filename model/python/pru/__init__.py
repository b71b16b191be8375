"""The model of a point rasterization unit, and its verdicts on somebody else's fragments.

>>> drawn = pru.fragments("a.scene", engine="fixed", coverage_bits=10)
>>> verdict = pru.check("a.scene", drawn)
>>> assert verdict, verdict
"""

from pru._command import COMMAND, registers
from pru._engines import FRAGMENT, count_fragments, fragments
from pru._library import Error, InputError, InputWarning, version
from pru._stimulus import VERTEX, WRITE, Stimulus, points, read
from pru._verdict import FIELDS, Failure, Scoreboard, Verdict, check

__version__ = version()

__all__ = [
    "COMMAND",
    "FIELDS",
    "FRAGMENT",
    "VERTEX",
    "WRITE",
    "Error",
    "Failure",
    "InputError",
    "InputWarning",
    "Scoreboard",
    "Stimulus",
    "Verdict",
    "check",
    "count_fragments",
    "fragments",
    "points",
    "read",
    "registers",
]
