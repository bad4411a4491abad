"""Finding out early that a search, layer by layer, will meet too many states or too many paths.

Some walkers run ahead, each by random moves of its own. If ``m`` states are drawn independently from a layer of
``n``, then on average at least ``m² / n`` ordered pairs of them are equal, however uneven the draws. So few
meetings between walkers show that a layer is large.
"""

import random
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil, isqrt
from typing import Generic, NamedTuple, TypeVar

State = TypeVar("State", bound=Hashable)

_FEWEST_WALKERS = 16
_MOST_PATHS_TRIED = 100
# An estimate is divided by this to make a bound of it.
_MARGIN = 10**10


class Sighting(NamedTuple, Generic[State]):
    """A layer that has at least ``size`` states, but for very bad luck, and one of them."""

    depth: int
    size: int
    state: State


def scout(
    layer: Sequence[State], following: Callable[[State, int], Iterable[State]], depths: range, width: int, enough: int
) -> Iterator[Sighting[State]]:
    """Yield sightings of the layers to come. The effort is what it takes to see ``enough`` states.

    ``layer`` lies at the first of the ``depths``, and ``following`` gives about ``width`` states one step deeper.

    >>> sightings = scout([()], lambda word, depth: [(*word, 0), (*word, 1)], range(30), 2, 10 ** 4)
    >>> 10 ** 4 < 2 ** next(each.depth for each in sightings if each.size > 10 ** 4) < 10 ** 5
    True
    """
    walkers = 4 * isqrt(enough // max(width, 1))
    # A small party is enough to see that the layers stay small, as they do in most searches.
    for party in walkers // 8, walkers:
        sizes: list[int] = []
        for sighting, is_vague in _walk(layer, following, depths, max(party, _FEWEST_WALKERS)):
            yield sighting
            sizes.append(sighting.size)
            if is_vague and party < walkers:
                break
            # Layers that grew by at most a quarter in three steps are taken to have stopped growing.
            if not is_vague and len(sizes) > 3 and 4 * sizes[-1] <= 5 * sizes[-4]:
                return
        else:
            return


def least_paths(start: State, following: Callable[[State, int], Iterable[State]], length: int, moves: int) -> int:
    """Return at most the number of paths of a length, but for a chance of 10^-8. It looks at about so many moves.

    Along a random path, the product of the numbers of choices is on average the number of paths (Knuth's estimate).
    By Markov's inequality, it exceeds ``k`` times that number at most once in ``k`` tries.

    >>> least_paths(0, lambda state, depth: range(10), 30, 1000)
    100000000000000000000
    """
    generator = random.Random(0)
    for _ in range(_MOST_PATHS_TRIED):
        state, estimate = start, 1
        for depth in range(length):
            if moves < 0:
                return 0
            if not (choices := list(following(state, depth))):
                break
            state, estimate, moves = generator.choice(choices), estimate * len(choices), moves - len(choices)
        else:
            return estimate // _MARGIN
    return 0


def least_share(hits: int, draws: int) -> Fraction:
    """Return at most the chance of a hit, but for a chance of 10^-8, given the hits in some independent draws.

    By Chernoff's bound, ``h`` hits come with a chance of at most ``(e m / h)^h`` if ``m`` are expected.

    >>> least_share(600, 1000), least_share(0, 1000)
    (Fraction(1, 10), Fraction(0, 1))
    """
    # Since e < 3 and 2^27 > 10^8, it is enough that m is at most h / (3 * 2^(27 / h)).
    halvings = ceil(Fraction(27, max(hits, 1)))
    return Fraction(hits, 3 * 2**halvings * draws)


def _walk(
    layer: Sequence[State], following: Callable[[State, int], Iterable[State]], depths: range, walkers: int
) -> Iterator[tuple[Sighting[State], bool]]:
    """Yield each sighting, and whether the meetings were so few that the layer may be far larger."""
    generator = random.Random(0)
    states = generator.choices(layer, k=walkers)
    for depth in depths:
        # Only hashes are kept, to spare memory. Two states with one hash make a layer look smaller, which is safe.
        seen, counts, moved = Counter[int](), [], []
        for state, together in Counter(states).items():
            if choices := {hash(after): after for after in following(state, depth)}:
                seen.update(list(choices) * together)
                counts += [len(choices)] * together
                moved += generator.choices(list(choices.values()), k=together)
        if not (states := moved):
            return
        meetings = sum(count * (count - 1) for count in seen.values())
        # To allow for bad luck, we suppose that a few more walkers share all their moves, and we halve the result.
        allowance = 3 * max(counts)
        pairs = sum(counts) ** 2 - sum(count**2 for count in counts)
        yield Sighting(depth + 1, pairs // (meetings + allowance) // 2, states[0]), meetings < 4 * allowance
