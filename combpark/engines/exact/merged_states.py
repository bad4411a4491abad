"""The recursion that every automaton has: go letter by letter, and keep one weight for each state."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, Protocol

from combpark.core.errors import TooLargeError
from combpark.core.limits import get_limits, require_within
from combpark.core.progress import Progress
from combpark.core.scouting import scout
from combpark.engines.automata.automaton import Move
from combpark.engines.exact.rings import Coefficients, Ring, Weight, length_of

#: A state in a dict takes the memory of about so many of the objects that the limit ``listing`` counts.
STATE_COST = 16
_BYTES_IN_AN_OBJECT = 50
_MOVES_AT_A_TIME = 10_000
# After so many steps a search is slow enough for scouts to pay. They go out again as the work grows.
_FIRST_SCOUT = 20_000


class WeightedMoves(Protocol):
    length: int
    width: int
    start: Any
    most_states: int | None

    def weighted_moves(self, state: Any, depth: int) -> Iterable[tuple[Move[Hashable], Any]]:
        """Return the moves, each with what the ring turns into its weight."""


def _widest_to_come(sizes: Sequence[int], layers: int) -> int:
    """Estimate from below the widest layer of sets of places. Their growth slows, but ever less, as binomials do."""
    if len(sizes) < 3:
        return 0
    widest, growth = Fraction(sizes[-1]), Fraction(sizes[-1], sizes[-2])
    slowing = min(growth / Fraction(sizes[-2], sizes[-3]), Fraction(3, 4))
    for _ in range(layers):
        if (growth := growth * slowing) <= 1:
            break
        widest *= growth
    return int(widest)


def _cost_of(state: Hashable) -> int:
    """Return the memory of a state in a dict, in the objects that the limit ``listing`` counts."""
    parts = state if isinstance(state, tuple) else ()
    return max(STATE_COST, sum(map(sys.getsizeof, (state, *parts))) // _BYTES_IN_AN_OBJECT)


class MergedStates:
    """How many states there are may be known only by exploring, so the limits are checked on the way.

    With ``most_steps``, a run that takes more is given up with a ``TooLargeError``.
    """

    def __init__(self, automaton: WeightedMoves, ring: Ring, work: str, most_steps: int | None = None) -> None:
        self._automaton, self.ring, self._work, self._most_steps = automaton, ring, work, most_steps

    def weight(self) -> Weight:
        return sum(self._layers(self.ring)[-1].values())

    def total(self) -> Coefficients:
        return self.ring.coefficients(self.weight(), self._automaton.length)

    def after(self, state: Hashable, depth: int, moves: Sequence[Move[Hashable]]) -> Iterator[Coefficients]:
        """Yield, for each move from a state, the values of the ways to go on."""
        to_come = self._automaton.length - depth - 1
        for _, _, after in moves:
            yield self.ring.coefficients(self._completions[depth + 1].get(after, 0) if to_come else 1, to_come)

    @cached_property
    def _completions(self) -> list[dict[Hashable, Weight]]:
        layers, times, last = self._layers(Ring(), keeps_all=True), self.ring.times, self._automaton.length - 1
        held = 0
        with Progress(sum(map(len, layers)), "states") as progress:
            for depth in range(last, 0, -1):
                layer, following = layers[depth], layers[depth + 1]
                for state in progress.over(layer):
                    moves = self._automaton.weighted_moves(state, depth)
                    rests = ((following[after] if depth < last else 1, values) for (_, _, after), values in moves)
                    weight = layer[state] = sum(times(rest, values) for rest, values in rests if rest)
                    held += length_of(weight)
                    require_within("listing", held, self._work, is_least=True)
        return layers

    def _layers(self, ring: Ring, keeps_all: bool = False) -> list[dict[Hashable, Weight]]:
        """Return the weight of the prefixes that reach each state, at the last depth or at all of them."""
        automaton, times = self._automaton, ring.times
        layers: list[dict[Hashable, Weight]] = [{automaton.start: 1}]
        steps = held = 0
        sizes, next_scout = [1], _FIRST_SCOUT
        with Progress(None, "states") as progress:
            for depth in range(automaton.length):
                following: dict[Hashable, Weight] = {}
                is_last, size, states = depth == automaton.length - 1, len(layers[-1]), iter(layers[-1].items())
                steps += size * automaton.width
                self._require_time(steps)
                self._require_time_to_come(size, depth)
                if steps > next_scout and size:
                    self._scout(layers[-1], depth, steps - size * automaton.width)
                    next_scout = 8 * steps
                while some := list(islice(states, _MOVES_AT_A_TIME // max(automaton.width, 1) + 1)):
                    for state, weight in some:
                        for (_, _, after), values in automaton.weighted_moves(state, depth):
                            key = None if is_last else after
                            following[key] = following.get(key, 0) + times(weight, values)
                    cost = _cost_of(next(reversed(following), None)) + length_of(next(iter(following.values()), 1)) // 2
                    self._require_room((held + len(following)) * cost)
                    progress.advance(len(some))
                if depth < automaton.length - 2 and size > 1000 and not self._is_closed(following, depth + 1):
                    # Growth slows from one layer to the next, but seldom by half, and then seldom by three quarters.
                    then = max(len(following) // (8 * size), 1) if depth < automaton.length - 3 else 1
                    self._require_room(len(following) ** 2 // (2 * size) * then * STATE_COST)
                sizes.append(len(following))
                if automaton.most_states and len(following) > 5000:
                    widest = min(_widest_to_come(sizes, automaton.length - depth - 2), automaton.most_states // 100)
                    self._require_room(widest * STATE_COST)
                following = {state: ring.tidy(weight) for state, weight in following.items()}
                layers = [*layers, following] if keeps_all else [following]
                held += len(following) * keeps_all
        return layers

    def _scout(self, layer: dict[Hashable, Weight], depth: int, steps: int) -> None:
        """Refuse if a layer to come is too large. ``steps`` is the work so far, which bounds the effort."""
        automaton, limits = self._automaton, get_limits()
        width, to_come = automaton.width, max((automaton.length - depth) // 4, 1)
        of_weight = length_of(next(iter(layer.values()))) // 2
        most_steps = min(self._most_steps or limits["recursion"], limits["recursion"])
        enough = min(limits["listing"] // (STATE_COST + of_weight), most_steps // (width * to_come))
        if automaton.most_states and automaton.most_states <= enough:
            return

        def following(state: Hashable, depth: int) -> list[Hashable]:
            return [move[2] for move, _ in automaton.weighted_moves(state, depth)]

        enough = min(enough, max(steps, 10 * _FIRST_SCOUT) ** 2 // (100 * width))
        for reached, size, state in scout(list(layer), following, range(depth, automaton.length - 1), width, enough):
            self._require_room(size * (_cost_of(state) + of_weight))
            self._require_time_to_come(size, reached)

    def _require_time_to_come(self, size: int, depth: int) -> None:
        # The layers to come are seldom all much smaller than this one.
        self._require_time(size * self._automaton.width * ((self._automaton.length - depth) // 4))

    def _is_closed(self, layer: dict[Hashable, Weight], depth: int) -> bool:
        """Return whether some of a layer's states lead only to others of it, as when a rule forgets old cars."""
        some = islice(layer, 0, None, len(layer) // 10 + 1)
        return all(move[2] in layer for state in some for move, _ in self._automaton.weighted_moves(state, depth))

    def _require_time(self, steps: int) -> None:
        if self._most_steps is not None and steps > self._most_steps:
            raise TooLargeError(f"{self._work} was given up")
        require_within("recursion", steps, self._work, is_least=True)

    def _require_room(self, amount: int) -> None:
        if amount > get_limits()["listing"]:
            advice = 'let the rule or the statistic keep less, try method="python", or '
            require_within("listing", amount, f"{self._work}, whose states are too many,", advice, is_least=True)
