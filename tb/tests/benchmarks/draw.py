"""Usage: draw.py PLACES STATE REPEATS. Prints the best processor time, and the fragments."""

import sys
import time

import numpy as np

import pru

x, y = np.fromfile(sys.argv[1], "f4").reshape(-1, 2).T
times = []
for _ in range(int(sys.argv[3])):
    start = time.process_time()
    count = len(pru.fragments(pru.points(x, y, state=sys.argv[2])))
    times.append(time.process_time() - start)
print(min(times), count)
