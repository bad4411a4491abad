"""A lot: some cars, a rule, and the spots in which all the cars must end up."""

from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any, NamedTuple

from combpark.core.counting import factorial
from combpark.core.parsing import blocks_of
from combpark.procedures.rule import Rule


class Lot(NamedTuple):
    """Either the cars fill all the spots, or the spots are an interval."""

    rule: Rule
    spots: Sequence[int]
    cars: int

    @property
    def is_full(self) -> bool:
        return self.cars == len(self.spots)

    def intervals(self) -> list[range]:
        return [self.spots] if isinstance(self.spots, range) else blocks_of(self.spots)


def _unchanged(value: Any) -> Any:
    return value


class Weights(NamedTuple):
    """The ring in which a recursion adds up words. By default it counts them."""

    # The weight of a car, from its preference minus its spot.
    of_offset: Callable[[int], Any] = lambda offset: 1
    of_chance: Callable[[Any], Any] = _unchanged
    tidy: Callable[[Any], Any] = _unchanged


COUNTING = Weights()


def shuffles(lengths: Iterable[int]) -> int:
    """Return the number of ways to interleave words of these lengths."""
    listed = list(lengths)
    return factorial(sum(listed)) // prod(map(factorial, listed)) if len(listed) > 1 else 1
