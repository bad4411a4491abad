"""Laying integers along a line."""

from collections.abc import Iterable
from itertools import count

_LONGEST_GAP_SHOWN = 3


def street_columns(spots: Iterable[int]) -> list[int | None]:
    """Return the spots in order with the short gaps filled, and None for each long gap.

    >>> street_columns([1, 3, 10 ** 9])
    [1, 2, 3, None, 1000000000]
    """
    columns: list[int | None] = []
    previous = None
    for spot in sorted(set(spots)):
        if previous is not None:
            columns += [None] if spot - previous - 1 > _LONGEST_GAP_SHOWN else range(previous + 1, spot)
        columns.append(spot)
        previous = spot
    return columns


def round_step(at_least: int) -> int:
    """Return the first of 1, 2, 5, 10, 20, 50, ... that is large enough.

    >>> round_step(0), round_step(3), round_step(501)
    (1, 5, 1000)
    """
    first_exponent = max(0, at_least.bit_length() * 30102 // 100000 - 1)
    steps = (digit * 10**exponent for exponent in count(first_exponent) for digit in (1, 2, 5))
    return int(next(step for step in steps if step >= at_least))


def ceiling(numerator: int, denominator: int) -> int:
    """Return a quotient rounded up, exactly."""
    return -(-numerator // denominator)
