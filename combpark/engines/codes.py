"""Small automata whose words name trees, paths and permutations."""

import random
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from math import comb, prod

from combpark.core.counting import binomial
from combpark.engines.language import Automaton, Move


def ballot(steps: int, height: int) -> int:
    """Return the number of ways to end a Dyck path from a height, with so many north steps to come."""
    return (height + 1) * binomial(2 * steps + height + 1, steps) // (2 * steps + height + 1)


def catalan(size: int) -> int:
    return ballot(size, 0)


def after_last_minimum(steps: Sequence[int]) -> int:
    """Return the one start from which a cycle of steps with sum 1 has only positive partial sums."""
    heights = [0, *accumulate(steps[:-1])]
    return len(heights) - 1 - heights[::-1].index(min(heights))


def random_columns(size: int, generator: random.Random) -> list[int]:
    """Return the columns of the north steps of a uniform Dyck path, by the cycle lemma."""
    steps = [1] * (size + 1) + [-1] * size
    generator.shuffle(steps)
    start = after_last_minimum(steps)
    norths = (place for place, step in enumerate(steps[start + 1 :] + steps[:start]) if step == 1)
    return [place - row + 1 for row, place in enumerate(norths)]


class Columns(Automaton):
    """Weakly increasing words whose letter ``i`` is at most ``i``.

    As parking functions they increase, and their marks are their spots. As Dyck paths they decrease.
    """

    start = 1

    def __init__(self, length: int, as_paths: bool) -> None:
        super().__init__(length, length)
        self._as_paths = as_paths

    def moves(self, state: int, depth: int) -> Iterable[Move]:
        if self._as_paths:
            return ((column, 0) for column in range(depth + 1, state - 1, -1))
        return ((column, depth + 1) for column in range(state, depth + 2))

    def step(self, state: int, letter: int, mark: int) -> int:
        return letter

    def completions(self, state: int, depth: int) -> int:
        return ballot(self.length - depth, depth - state + 1)


class Adoptions(Automaton):
    """Forests, built node by node in in-order. A letter says how many of the trees so far a node adopts.

    Those form its left subtree. A new block starts with no tree to adopt.
    """

    start = (0, 0)

    def __init__(self, block_sizes: Sequence[int]) -> None:
        super().__init__(sum(block_sizes), max(block_sizes, default=0))
        self._sizes = list(block_sizes)
        self._ends = list(accumulate(block_sizes))
        self._block_of = [block for block, size in enumerate(block_sizes) for _ in range(size)]

    def moves(self, state: tuple[int, int], depth: int) -> Iterable[Move]:
        return ((adopted, 0) for adopted in range(state[0] + 1))

    def step(self, state: tuple[int, int], letter: int, mark: int) -> Hashable:
        trees, depth = state
        is_last = depth + 1 == self._ends[self._block_of[depth]]
        return 0 if is_last else trees - letter + 1, depth + 1

    def completions(self, state: tuple[int, int], depth: int) -> int:
        if depth == self.length:
            return 1
        block = self._block_of[depth]
        return ballot(self._ends[block] - depth, state[0]) * prod(map(catalan, self._sizes[block + 1 :]))


class Arrangements(Automaton):
    """Permutations. The state is the set of letters used, as bits."""

    def __init__(self, length: int) -> None:
        super().__init__(length, length)

    def moves(self, state: int, depth: int) -> Iterable[Move]:
        return ((letter, 0) for letter in range(1, self.length + 1) if not state >> letter & 1)

    def step(self, state: int, letter: int, mark: int) -> int:
        return state | 1 << letter


class LabeledAdoptions(Automaton):
    """Labeled binary trees: the letters are those of :class:`Adoptions`, and the marks are the labels."""

    start = (0, 0)

    def __init__(self, length: int) -> None:
        super().__init__(length, length * length)

    def moves(self, state: tuple[int, int], depth: int) -> Iterable[Move]:
        labels = [label for label in range(1, self.length + 1) if not state[1] >> label & 1]
        return ((adopted, label) for adopted in range(state[0] + 1) for label in labels)

    def step(self, state: tuple[int, int], letter: int, mark: int) -> Hashable:
        return state[0] - letter + 1, state[1] | 1 << mark


class Digits(Automaton):
    """All the words whose letter ``i`` lies in ``0..radices[i] - 1``."""

    def __init__(self, radices: Sequence[int]) -> None:
        super().__init__(len(radices), max(radices, default=0))
        self._radices = radices

    def moves(self, state: int, depth: int) -> Iterable[Move]:
        return ((digit, 0) for digit in range(self._radices[depth]))

    def step(self, state: int, letter: int, mark: int) -> int:
        return 0


class PrimeWords(Automaton):
    """Prime parking functions: those that park in the street ``1, 1, 2, …, n - 1``, whose spot 1 is double.

    The state is the taken places of that street, and those of ``1..n``, which give the marks.
    """

    start = (0, 0)

    def __init__(self, length: int) -> None:
        super().__init__(length, length)

    def moves(self, state: tuple[int, int], depth: int) -> Iterator[Move]:
        for letter in range(1, self.length + 1):
            if self._place(state[0], letter) < self.length:
                yield letter, _first_free(state[1], letter)

    def step(self, state: tuple[int, int], letter: int, mark: int) -> Hashable:
        return state[0] | 1 << self._place(state[0], letter), state[1] | 1 << mark

    def completions(self, state: tuple[int, int], depth: int) -> int:
        return _words_under(tuple(max(place, 1) for place in range(self.length) if not state[0] >> place & 1))

    @staticmethod
    def _place(taken: int, letter: int) -> int:
        return _first_free(taken, letter if letter > 1 else 0)


def _first_free(taken: int, start: int) -> int:
    free = ~taken >> start
    return start + (free & -free).bit_length() - 1


@lru_cache(maxsize=256)
def _words_under(bounds: tuple[int, ...]) -> int:
    """Return the number of positive words whose sorted letters are at most the bounds, by inclusion-exclusion."""
    counts = [1]
    for length in range(1, len(bounds) + 1):
        terms = (comb(length, k) * (-bounds[length - k]) ** k * counts[length - k] for k in range(1, length + 1))
        counts.append(-sum(terms))
    return counts[-1]
