"""Writes history.csv, a made-up log, to standard output.

Each of 200 diners gives 25 random dishes of dishes.csv one to five stars. The stars follow the sum
of the diner's generosity, the dish's popularity, the diner's tastes for its tags, one more taste
that no tag describes, and noise.
"""

import csv
import math
import random
from pathlib import Path

chance = random.Random(1)
with Path(__file__).with_name("dishes.csv").open() as file:
    tags = {dish["id"]: dish["tags"].split("|") for dish in csv.DictReader(file)}
names = sorted({tag for some in tags.values() for tag in some})
popularity = {dish: chance.gauss(0, 0.7) for dish in tags}
hidden_appeal = {dish: chance.gauss(0, 1.5) for dish in tags}
rows = []
for diner in range(1, 201):
    generosity, hidden_taste = chance.gauss(0, 0.7), chance.gauss(0, 1)
    taste = {tag: chance.gauss(0, 2) for tag in names}
    for dish in chance.sample(list(tags), 25):
        luck = chance.random()
        liking = (
            generosity
            + popularity[dish]
            + sum(taste[tag] for tag in tags[dish]) / math.sqrt(len(tags[dish]))
            + hidden_taste * hidden_appeal[dish]
            + math.log(luck / (1 - luck))
        )
        rows.append((diner, dish, 1 + sum(liking > cut for cut in (-3.5, -1.5, 0, 2.5))))
chance.shuffle(rows)
print("user,item,rating")
for diner, dish, stars in rows:
    print(f"u{diner},{dish},{stars}")
