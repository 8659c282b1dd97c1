"""Writes votes.csv, a made-up log, to standard output.

Each of 150 people compares eight random pairs of six assistants, whose true scores are below.
A tie takes as much from each side's chance, so that as half a win it leaves the scores right.
"""

import itertools
import math
import random

SCORES = {"atlas": 1.0, "birch": 0.4, "comet": 0.3, "dune": -0.2, "ember": -0.3, "fjord": -1.2}

chance = random.Random(1)
print("user,item,versus,response")
for person in range(1, 151):
    for pair in chance.sample(list(itertools.combinations(SCORES, 2)), 8):
        item, versus = chance.sample(pair, 2)
        wins = 1 / (1 + math.exp(SCORES[versus] - SCORES[item]))
        draw = chance.random()
        print(f"v{person},{item},{versus},{'tie' if abs(draw - wins) < 0.05 else int(draw < wins)}")
