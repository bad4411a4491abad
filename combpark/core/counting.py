"""Powers, factorials and binomials. Past a few thousand, flint is faster than Python by orders of magnitude."""

import math

_LARGE = 10_000


def power(base: int, exponent: int) -> int:
    if exponent < _LARGE:
        return int(base**exponent)
    from flint import fmpz

    return int(fmpz(base) ** exponent)


def factorial(number: int) -> int:
    if number < _LARGE:
        return math.factorial(number)
    from flint import fmpz

    return int(fmpz.fac_ui(number))


def binomial(total: int, chosen: int) -> int:
    if chosen < _LARGE:
        return math.comb(total, chosen)
    from flint import fmpz

    return int(fmpz.bin_uiui(total, chosen))
