"""Merging states in compiled code, where a state is a set of used places and perhaps the previous letter.

A pass from the start lists the sets of each depth. A pass from the end then counts the ways to go on from each
set, modulo a few numbers near 2^62. The Chinese remainder theorem gives back the exact counts.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from math import comb, gcd, prod
from typing import TYPE_CHECKING

from combpark.core.counting import capped_power
from combpark.core.progress import Progress
from combpark.engines.automata.automaton import AWAY, Move, Places
from combpark.engines.automata.weighted import Weighted
from combpark.engines.exact.rings import Coefficients, Packing

if TYPE_CHECKING:
    from combpark.engines.jit.loops import Bytes, Cube, Row, Rows, Weights

#: A table over all the sets must fit in memory.
MOST_PLACES = 28
# So many sets go to one call of compiled code, which keeps Ctrl-C and the progress bar alive.
_CHUNK = 1 << 14


def steps(automaton: Weighted, places: Places, degree: int) -> int:
    sets, sees = automaton.base.most_states or 0, automaton.weighing.sees
    previous = len(places.letters) if "previous" in sees else 1
    # Python lists the weight of every move first.
    moves = previous * len(places.letters) * len(places.marks) * (automaton.length if "car" in sees else 2)
    return sets * len(places.letters) * max(1, previous * (8 + degree) // 32) + 8 * moves


def memory(automaton: Weighted, places: Places, degree: int, keeps_all: bool) -> int:
    """Return the memory of the weights, in objects of the limit ``listing``, which are about eight words each."""
    count, cars = len(places.marks), automaton.length
    widest = comb(count, min(cars, count // 2)) if not places.lets_leave else 1 << count
    previous = len(places.letters) if "previous" in automaton.weighing.sees else 1
    sets = (automaton.base.most_states or 0) if keeps_all else 2 * widest
    return sets * previous * len(_moduli(len(places.letters), cars)) * (1 + degree * 2 // 3) // 8


def _moduli(letters: int, cars: int) -> list[int]:
    moduli: list[int] = []
    candidate, words = 1 << 62, capped_power(letters, cars)
    while prod(moduli) <= words:
        candidate -= 1
        if gcd(candidate, prod(moduli)) == 1:
            moduli.append(candidate)
    return moduli


class MergedSets:
    def __init__(self, automaton: Weighted, places: Places, packing: Packing) -> None:
        """Raises ``EvaluationError`` if a term fails on any argument, even one that no word reaches."""
        self._automaton, self._places, self._packing = automaton, places, packing
        self._moduli = _moduli(len(places.letters), automaton.length)
        sees = automaton.weighing.sees
        self._previous = places.letters if "previous" in sees else [0]
        distinct = automaton.length if "car" in sees else 2
        tables = [self._exponents(depth) for depth in range(min(distinct, automaton.length))]
        self._exponents_at = [tables[min(depth, distinct - 1)] for depth in range(automaton.length)]
        self._known_rows: dict[int, Sequence[int]] = {}

    def total(self) -> Coefficients:
        return self._coefficients(self._weights(keeps_all=False)[0][1][0, 0], self._automaton.length)

    def after(self, state: Hashable, depth: int, moves: Sequence[Move[Hashable]]) -> Iterator[Coefficients]:
        """Yield, for each move from a state, the values of the ways to go on."""
        sets, weights = self._all_weights[depth + 1]
        for letter, _, after in moves:
            index = sets.searchsorted(self._places.used(self._automaton.parts(after)[0]))
            previous = self._previous.index(letter) if len(self._previous) > 1 else 0
            yield self._coefficients(weights[index, previous], self._automaton.length - depth - 1)

    @cached_property
    def _all_weights(self) -> "list[tuple[Row, Weights]]":
        return self._weights(keeps_all=True)

    def _exponents(self, depth: int) -> "Cube":
        """Return the exponent of a move by previous letter, letter and place, or -1. The last place is "away"."""
        import numpy

        marks = [*self._places.marks, AWAY if self._places.lets_leave else None]

        def exponent(previous: int, letter: int, mark: int | None) -> int | None:
            values = None if mark is None else self._automaton.weighing.values(depth + 1, previous, letter, mark)
            return -1 if values is None else self._packing.exponent(values)

        letters = self._places.letters
        return numpy.array(
            [[[exponent(p, a, mark) for mark in marks] for a in letters] for p in self._previous], "int64"
        )

    def _rows(self, sets: "Row", depth: int) -> "Bytes":
        """Return the place that each letter takes from each set."""
        import numpy

        from combpark.engines.jit import compiler, loops

        places = self._places
        rows = numpy.empty((len(sets), len(places.letters)), "int8")
        tries = places.tries(depth)
        if tries is not None:
            longest = max(map(len, tries), default=0) + 1
            padded = numpy.array([[*each, *[-1] * (longest - len(each))] for each in tries], "int64")
        # Where cars may leave, a set comes back at later depths.
        known = self._known_rows if places.lets_leave and self._automaton.base.ignores_depth else None
        for start in range(0, len(sets), _CHUNK):
            some, out = sets[start : start + _CHUNK], rows[start : start + _CHUNK]
            if tries is not None:
                compiler.loop(loops.take_first_free)(some, padded, out)
            elif known is None:
                out[:] = [places.row(used, depth) for used in some.tolist()]
            else:
                known |= {used: places.row(used, depth) for used in some.tolist() if used not in known}
                out[:] = [known[used] for used in some.tolist()]
            self._progress.advance(len(some))
        return rows

    def _weights(self, keeps_all: bool) -> "list[tuple[Row, Weights]]":
        """Return the sets of each depth with their weights, indexed by set, previous letter, modulus and exponent."""
        import numpy

        from combpark.engines.jit import compiler, loops

        moduli, lets_leave = numpy.array(self._moduli, "int64"), int(self._places.lets_leave)
        with Progress(2 * (self._automaton.base.most_states or 0), "sets") as self._progress:
            layers, sets = [], numpy.zeros(1, "int64")
            is_reached = numpy.zeros(1 << len(self._places.marks), "bool")
            for depth in range(self._automaton.length):
                rows = self._rows(sets, depth)
                layers.append((sets, rows))
                compiler.loop(loops.mark_next_sets)(sets, rows, lets_leave, is_reached)
                sets = numpy.flatnonzero(is_reached)
                is_reached[sets] = False
            found = [(sets, numpy.ones((len(sets), len(self._previous), len(moduli), 1), "int64"))]
            index_of = numpy.empty(len(is_reached), "int32")
            for exponents in reversed(self._exponents_at):
                (next_sets, following), (sets, rows) = found[0], layers.pop()
                index_of[next_sets] = numpy.arange(len(next_sets))
                degree = following.shape[3] + max(int(exponents.max()), 0)
                weights = numpy.zeros((len(sets), *following.shape[1:3], degree), "int64")
                for start in range(0, len(sets), _CHUNK):
                    part = slice(start, start + _CHUNK)
                    add = compiler.loop(loops.add_completions)
                    add(sets[part], rows[part], exponents, index_of, following, moduli, weights[part])
                    self._progress.advance(len(sets[part]))
                found = [(sets, weights), *found[: None if keeps_all else 0]]
        return found

    def _coefficients(self, residues: "Rows", cars: int) -> Coefficients:
        whole = prod(self._moduli)
        basis = [whole // modulus * pow(whole // modulus, -1, modulus) for modulus in self._moduli]
        counts = (sum(map(int.__mul__, basis, column)) % whole for column in residues.T.tolist())
        return {self._packing.values(exponent, cars): count for exponent, count in enumerate(counts) if count}
