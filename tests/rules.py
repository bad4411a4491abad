"""Rules drawn at random, and the classes on which the laws run."""

import random
from fractions import Fraction
from functools import cache

import combpark as cp

KINDS = ["local_rule", "block_rule", "memoryless_rule", "last_car_rule", "local_history_rule", "history_rule"]
LOCAL_KINDS = ["local_rule", "last_car_rule", "local_history_rule"]
RECURSIVE_KINDS = KINDS[:4]


def drawn(kind, seed, chances=False):
    """Return a function with an independent random answer to each question, and its procedure."""

    def function(*arguments):
        return answer(seed, chances, *arguments)

    return function, getattr(cp, kind)(function, random=chances, name=f"{kind}_{seed}")


@cache
def answer(seed, chances, *arguments):
    question = [sorted(each) if isinstance(each, frozenset) else each for each in arguments]
    generator = random.Random(f"{seed} {question}")
    return Fraction(generator.randrange(6), 5) if chances else generator.random() < 0.5


@cp.local_rule
def third(size, position):
    return 3 * position > size


by_color = cp.colored_rule(lambda subword, letter: letter[1] == subword[0][1], name="by_color")
drive_away = cp.spot_rule(lambda word, occupied, spot: None if spot + 1 in occupied else spot + 1, name="drive_away")
