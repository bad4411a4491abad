import random
from fractions import Fraction
from math import comb, factorial

import pytest

from combpark.core.scouting import least_paths, least_share, scout


def subsets(state, depth):
    return [state | 1 << bit for bit in range(16) if not state >> bit & 1]


def words(state, depth):
    return [(*state, letter) for letter in range(3)]


def uneven(state, depth):
    generator = random.Random(state)
    return [generator.randrange(10 ** generator.randint(1, 4)) for _ in range(generator.randint(0, 9))]


def last_two(state, depth):
    return [(state % 50) * 50 + letter for letter in range(50)]


@pytest.mark.parametrize(
    ("start", "following", "width"), [(0, subsets, 16), ((), words, 3), (1, uneven, 5), (0, last_two, 50)]
)
@pytest.mark.parametrize("enough", [10, 1000, 100_000])
def test_a_sighting_is_no_larger_than_its_layer(start, following, width, enough):
    layers = [{start}]
    for depth in range(10):
        layers.append({after for state in layers[-1] for after in following(state, depth)})
    sightings = list(scout([start], following, range(10), width, enough))
    assert sightings
    for depth, size, state in sightings:
        assert size <= len(layers[depth]) and state in layers[depth]


def test_scouts_see_what_is_enough_for_little_effort():
    calls = []

    def following(state, depth):
        calls.append(state)
        return words(state, depth)

    assert any(each.size > 10**6 for each in scout([()], following, range(100), 3, 10**6))
    assert len(calls) < 30_000


def test_scouts_turn_back_where_the_layers_stop_growing():
    assert max(each.depth for each in scout([0], last_two, range(1000), 50, 10**6)) < 10


def test_a_dead_end_gives_no_sighting():
    assert list(scout([0], lambda state, depth: [], range(5), 1, 100)) == []


@pytest.mark.parametrize("hits", [1, 2, 5, 26, 27, 60])
def test_so_many_hits_are_unlikely_at_the_least_share(hits):
    draws = 60
    share = least_share(hits, draws)
    tail = sum(comb(draws, k) * share**k * (1 - share) ** (draws - k) for k in range(hits, draws + 1))
    assert 0 < tail < Fraction(1, 10**8)


def test_the_least_paths_are_no_more_than_the_paths():
    assert 0 < least_paths(0, subsets, 16, 1000) <= factorial(16)
    assert least_paths(0, subsets, 17, 1000) == 0
