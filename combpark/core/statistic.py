"""Statistics. A named statistic is a method of the element, and the element's class is its registry."""

from collections.abc import Callable, Iterator, ValuesView
from types import MethodType
from typing import Any

from combpark.core.errors import CombparkError, EvaluationError, InputError, InputTypeError, brief
from combpark.core.kernel import Ints, Probe, StatisticKernel, UserKernel, evaluate

#: Given a class, returns why a statistic does not exist on it, or ``None`` if it does.
Objection = Callable[[Any], str | None]


class Statistic:
    """A function of an element, with what the engines may know about it."""

    def __init__(
        self,
        name: str,
        function: Callable[[Any], Any],
        *,
        probe: Probe | None = None,
        decode: Callable[[int, int], Any] | None = None,
        per_car: Callable[[int], int] | None = None,
        objection: Objection | None = None,
        numeric: bool = True,
        built_in: bool = False,
    ) -> None:
        self.name = name
        self.function = function
        self.probe = probe
        # Turns (size, integer computed by the probe) into the value.
        self.decode = decode
        # Set if the statistic is the sum over the cars of per_car(preference - spot).
        self.per_car = per_car
        self.objection = objection
        self.numeric = numeric
        self.built_in = built_in

    def __call__(self, element: Any) -> Any:
        try:
            value = self.function(element)
            return value if type(value) is int else frozen(value)
        except Exception as error:
            if self.built_in and isinstance(error, CombparkError):
                raise
            raise statistic_failure(self.name, element, error) from error

    def __repr__(self) -> str:
        return f"Statistic {self.name}"

    def as_method(self, doc: str | None) -> Callable[[Any], Any]:
        """Return the method that names this statistic in an element's class."""
        function, objection = self.function, self.objection

        def method(self: Any) -> Any:
            problem = objection and objection(self.parent())
            if problem:
                raise InputError(f"{method.__name__} {problem}")
            return function(self)

        method.__name__ = method.__qualname__ = self.name
        method.__doc__ = doc
        method.statistic = self  # type: ignore[attr-defined]
        return method


def statistic_failure(name: str, element: Any, error: Exception) -> EvaluationError:
    return EvaluationError(f"the statistic {name} raised {error!r} on {brief(element)}")


def called(value: Any) -> Any:
    """Refuse the result of ``lambda pf: pf.luck``, which would be true and different for every element."""
    if isinstance(value, MethodType):
        raise TypeError(f"the result is the method {value.__name__} itself; are its parentheses missing?")
    return value


def frozen(value: Any) -> Any:
    """Return a value that can be counted: lists and iterators become tuples, and sets frozensets."""
    if isinstance(value, list | Iterator | ValuesView) or type(value) is tuple:
        return tuple(map(frozen, value))
    if isinstance(value, set):
        return frozenset(value)
    hash(called(value))
    if value != value:
        raise ValueError(f"{value} equals nothing, so it cannot be counted")
    # A numpy scalar would overflow in a mean.
    return value.item() if type(value).__module__ == "numpy" else value


def statistic(
    kernel: StatisticKernel, *, name: str = "", additive: bool = False, objection: Objection | None = None
) -> Callable[[Any], int]:
    """Return the method that runs a kernel. An additive one sums a function of preference minus spot."""
    described = Statistic(
        name or kernel.__name__,
        lambda element: evaluate(kernel, *element._flat()),
        probe=Probe((), kernel),
        per_car=(lambda offset: evaluate(kernel, (offset,), (0,))) if additive else None,
        objection=objection,
        built_in=True,
    )
    return described.as_method(kernel.__doc__)


def structure(function: Callable[[Any], Any], objection: Objection | None = None) -> Callable[[Any], Any]:
    """Return the method for a statistic whose values are not numbers, such as a set of cars."""
    described = Statistic(function.__name__, function, objection=objection, numeric=False, built_in=True)
    return described.as_method(function.__doc__)


def word_statistic(function: Callable[[Ints, Ints], Any]) -> Statistic:
    """Make a statistic of parking words from a function of the word and the spots, which a sweep compiles.

    Both are sequences of integers, indexed by car from 0. :doc:`/large` says what compiles; anything else
    runs in Python, with a warning.

    >>> import combpark as cp
    >>> @cp.word_statistic
    ... def last_spot(word, spots):
    ...     return spots[-1]
    >>> dict(cp.ParkingFunctions(3).distribution(last_spot))
    {1: 3, 2: 4, 3: 9}
    """
    name = as_statistic(function).name
    return Statistic(
        name,
        lambda element: function(tuple(element), element.spots()),
        probe=Probe((), UserKernel(function, name)),
        objection=lambda family: None if family._holds_parking_words else "needs a class of parking words",
    )


def as_statistic(function: Any) -> Statistic:
    """Return the statistic that any callable stands for."""
    described = getattr(function, "statistic", function)
    if isinstance(described, Statistic):
        return described
    if not callable(function):
        raise InputTypeError(f"a statistic is a name or a function, not {brief(function)}")
    return Statistic(getattr(function, "__name__", type(function).__name__), function)


def statistics_in(holder: type) -> Iterator[tuple[str, Statistic]]:
    """Yield the statistics that a class names, with the names, which may be aliases."""
    for name in dir(holder):
        described = getattr(getattr(holder, name, None), "statistic", None)
        if isinstance(described, Statistic):
            yield name, described


#: What users have registered, to be registered again on workers.
REGISTERED: dict[tuple[type, str], Statistic] = {}


def register(holder: type, name: str, described: Statistic) -> None:
    """Make a user's statistic a method of a class, in place of an earlier one of the user's."""
    if not isinstance(name, str) or not name.isidentifier() or name.startswith("_"):
        raise InputError(f"a statistic's name must be a Python name with no leading _, not {brief(name)}")
    earlier = dict(statistics_in(holder)).get(name)
    if hasattr(holder, name) and (earlier is None or earlier.built_in):
        raise InputError(f"{holder.__name__}.{name} exists already; choose another name")
    renamed = Statistic(
        name, described.function, probe=described.probe, decode=described.decode, objection=described.objection
    )
    REGISTERED[holder, name] = described
    setattr(holder, name, renamed.as_method(described.function.__doc__))
