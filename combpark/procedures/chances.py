"""Chances: ints, fractions, sympy expressions and floats, kept as exact as they came."""

import random
from fractions import Fraction
from functools import lru_cache
from math import isclose
from numbers import Rational, Real
from typing import Any

from combpark.core.errors import InputError, InputTypeError, brief


class Rounded(float):
    """A float chance that knows its opposite, which ``1 - chance`` would lose when the chance is near 1."""

    opposite: float

    def __rsub__(self, other: float) -> float:
        return self.opposite if other == 1 else other - float(self)


def with_opposite(chance: Any, opposite: Any) -> Any:
    if not isinstance(chance, float):
        return chance
    rounded = Rounded(chance)
    rounded.opposite = opposite
    return rounded


def scaled(value: Any, unit: Any) -> Any:
    """Return an exact value as the sort of number that the unit is."""
    try:
        return value * unit
    except OverflowError:
        raise InputError("the result is too large for a float; give the chances as Fractions") from None


def is_symbolic(value: Any) -> bool:
    return type(value).__module__.startswith("sympy.")


def as_number(value: Any, what: str) -> Any:
    """Return an int, a Fraction, a float or a sympy expression."""
    if is_symbolic(value) and getattr(value, "is_commutative", False):
        return float(value) if value.is_Float else value
    if isinstance(value, Rational):
        # Sage has methods where Python has attributes.
        top, bottom = (int(part() if callable(part) else part) for part in (value.numerator, value.denominator))
        return top if bottom == 1 else Fraction(top, bottom)
    if isinstance(value, Real):
        return value if isinstance(value, Rounded) else float(value)
    raise InputTypeError(f"{what} must be an int, a Fraction, a float or a sympy expression, not {brief(value)}")


def is_nonnegative(value: Any) -> bool:
    """Whether a number is at least 0. An expression with free symbols passes unless it cannot be."""
    return _may_be_nonnegative(value) if is_symbolic(value) else bool(value >= 0)


@lru_cache(maxsize=4096, typed=True)
def _may_be_nonnegative(expression: Any) -> bool:
    answer = expression.is_extended_nonnegative
    return answer is not False if expression.free_symbols else bool(answer)


def as_chance(value: Any) -> Any:
    chance = as_number(value, "a chance")
    if not (is_nonnegative(chance) and is_nonnegative(1 - chance)):
        raise InputError(f"a chance must lie in [0, 1], and {brief(value)} does not")
    return chance


def unit_like(*values: Any) -> Any:
    """Return 1 as the sort of number that arithmetic on these values gives."""
    if any(map(is_symbolic, values)):
        import sympy

        return sympy.Integer(1)
    return 1.0 if any(isinstance(value, float) for value in values) else Fraction(1)


def tidy(value: Any) -> Any:
    """Return an expression in lowest terms, so that it neither grows nor hides a zero."""
    return _cancelled(value) if is_symbolic(value) else value


@lru_cache(maxsize=4096, typed=True)
def _cancelled(expression: Any) -> Any:
    return expression.cancel()


def are_equal(one: Any, other: Any) -> bool:
    if isinstance(one, float) or isinstance(other, float):
        return isclose(one, other, rel_tol=1e-9)
    return bool(one == other or tidy(one - other) == 0)


def toss(chance: Any, generator: random.Random) -> bool:
    """Return True with the given chance, exactly if it is rational."""
    if is_symbolic(chance):
        if chance.free_symbols:
            raise InputError(f"cannot simulate the symbolic chance {brief(chance)}; use measure(), or give a number")
        chance = Fraction(int(chance.p), int(chance.q)) if chance.is_Rational else float(chance)
    if isinstance(chance, float):
        return generator.random() < chance
    return bool(generator.randrange(chance.denominator) < chance.numerator)
