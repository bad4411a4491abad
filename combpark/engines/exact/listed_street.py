"""The classical rule on a listed street, in polynomial time.

The order of the cars does not matter there: they all park exactly when the sorted word is at most the last spots
of the list, entry by entry. Letters are counted from 1 here, and ``bounds`` never decrease.
"""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from math import comb

from combpark.core.limits import require_within
from combpark.core.progress import Progress
from combpark.engines.exact.tree_sampling import pick


@lru_cache(maxsize=256)
def words_under(bounds: tuple[int, ...]) -> int:
    """Return the number of words whose sorted letters are at most the bounds, by inclusion and exclusion."""
    require_within("recursion", len(bounds) ** 3 // 100, f"counting {len(bounds)} cars on a listed street")
    counts = [1]
    # powers[j] is bounds[j] to the number of cars after the first j, with the sign of that number.
    powers: list[int] = []
    with Progress(len(bounds), "cars") as progress:
        for length in progress.over(range(1, len(bounds) + 1)):
            powers = [-power * bound for power, bound in zip([*powers, 1], bounds, strict=False)]
            counts.append(-sum(comb(length, j) * powers[j] * counts[j] for j in range(length)))
    return counts[-1]


def _first_letters(bounds: tuple[int, ...]) -> Iterator[tuple[range, tuple[int, ...]]]:
    """Yield each run of first letters that use up the same bound, with the bounds that are left."""
    for place, (below, bound) in enumerate(pairwise((0, *bounds))):
        if below < bound:
            yield range(below + 1, bound + 1), bounds[:place] + bounds[place + 1 :]


def rank(bounds: tuple[int, ...], word: Iterable[int]) -> int:
    """Return the number of words before this one. The time does not depend on how many letters there are."""
    before = 0
    with Progress(len(bounds), "cars") as progress:
        for letter in progress.over(word):
            for letters, rest in _first_letters(bounds):
                before += (min(letter, letters.stop) - letters.start) * words_under(rest)
                if letter in letters:
                    bounds = rest
                    break
    return before


def unrank(bounds: tuple[int, ...], index: int) -> list[int]:
    word = []
    with Progress(len(bounds), "cars") as progress:
        for _ in progress.over(range(len(bounds))):
            for letters, rest in _first_letters(bounds):
                if index < (count := len(letters) * words_under(rest)):
                    place, index = divmod(index, words_under(rest))
                    word.append(letters[place])
                    bounds = rest
                    break
                index -= count
    return word


class WordsUnder:
    """Uniform draws, by choosing how many cars want each stretch between two bounds."""

    def __init__(self, bounds: Sequence[int]) -> None:
        self._cars = len(bounds)
        # Each stretch: its letters, and the number of cars that must want it or an earlier one.
        self._stretches: list[tuple[range, int]] = []
        start = needed = 0
        for bound, cars in sorted(Counter(bounds).items()):
            needed += cars
            self._stretches.append((range(start + 1, bound + 1), needed))
            start = bound

    @cached_property
    def _ways(self) -> list[list[int]]:
        """Entry ``[s][k]`` counts the ways for ``k`` cars to want the stretches from ``s`` on."""
        require_within(
            "recursion", len(self._stretches) * self._cars**2, f"sampling {self._cars} cars on a listed street"
        )
        ways = [[1]]
        with Progress(len(self._stretches), "stretches") as progress:
            for index in progress.over(reversed(range(len(self._stretches)))):
                most = self._cars - (self._stretches[index - 1][1] if index else 0)
                ways.insert(0, [sum(n for _, n in self._shares(index, cars, ways[0])) for cars in range(most + 1)])
        return ways

    def _shares(self, index: int, cars: int, later: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Yield each number of cars that may want one stretch, with the ways to have it so."""
        width = len(self._stretches[index][0])
        least = max(cars - len(later) + 1, 0)
        ways = comb(cars, least) * width**least
        for here in range(least, cars + 1):
            yield here, ways * later[cars - here]
            ways = ways * width * (cars - here) // (here + 1)

    def draw(self, generator: random.Random) -> list[int]:
        word: list[int] = []
        for index, (letters, _) in enumerate(self._stretches):
            cars = self._cars - len(word)
            here = pick(self._shares(index, cars, self._ways[index + 1]), generator, self._ways[index][cars])
            word += [generator.choice(letters) for _ in range(here)]
        generator.shuffle(word)
        return word
