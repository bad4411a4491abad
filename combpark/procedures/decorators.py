"""The decorators that turn a user's function into a procedure, and the way in which those are stored."""

import os
import sys
from collections.abc import Callable
from functools import partial
from types import FunctionType
from typing import Any
from weakref import WeakValueDictionary

from combpark.core.errors import InputTypeError, brief
from combpark.core.pickling import PublicName, by_name, stored
from combpark.procedures import kinds
from combpark.procedures.colors import UserLanguage
from combpark.procedures.procedure import Procedure
from combpark.procedures.rule import Rule

Function = Callable[..., Any]

# A rule that comes back from a pickle or a worker is the one that left.
_ALIVE: WeakValueDictionary[str, Procedure] = WeakValueDictionary()


def local_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a local, memoryless procedure from ``function(size, position)``.

    The function gets the size of the block and the position of the wanted spot in it, from 1. It returns
    ``LEFT``, ``RIGHT`` or a bool; with ``random=True``, the chance of going right. It must be pure.

    >>> @local_rule
    ... def outward(size, position):
    ...     return 2 * position > size
    >>> outward.park("222").spots()
    (2, 3, 1)
    """
    return _declare(kinds.LOCAL, function, random, name)


def block_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a locally decided, memoryless procedure from ``function(first, last, spot)``.

    The block is ``first..last``. The function answers as that of a :func:`local_rule` does.
    """
    return _declare(kinds.BLOCK, function, random, name)


def memoryless_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a memoryless procedure from ``function(occupied, spot)``, where ``occupied`` is a frozenset."""
    return _declare(kinds.MEMORYLESS, function, random, name)


def last_car_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a local procedure from ``function(size, position, last_position)``.

    ``last_position`` is the position in the block that its latest car wanted.
    """
    return _declare(kinds.LAST_CAR, function, random, name)


def local_history_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a local procedure from ``function(subword, position)``.

    ``subword`` holds the preferences of the block's cars in order of arrival, shifted so that the block
    starts at 1. Each question costs the length of the block.
    """
    return _declare(kinds.LOCAL_HISTORY, function, random, name)


def history_rule(function: Function | None = None, *, random: bool = False, name: str | None = None) -> Any:
    """Make a bilateral procedure from ``function(word, occupied, spot)``. ``word`` holds the earlier cars."""
    return _declare(kinds.HISTORY, function, random, name)


def spot_rule(function: Function | None = None, *, name: str | None = None) -> Any:
    """Make a procedure from ``function(word, occupied, spot)``, which returns any free spot.

    It may return ``None``: the car drives away, and the word is not parking.
    """
    return _declare(kinds.SPOT, function, False, name)


def colored_rule(
    function: Function | None = None,
    *,
    language: Function | None = None,
    random: bool = False,
    name: str | None = None,
) -> Any:
    """Make a local procedure on letters (spot, color) from ``function(subword, letter)``.

    Both are shifted so that the block starts at 1. ``language`` tests whether the rule is defined on a word.
    It should be closed under subwords, and a word is refused if any of its prefixes fails the test.

    >>> red_right = colored_rule(lambda subword, letter: letter[1] == "red")
    >>> red_right.park([(2, "red"), (2, "blue"), (1, "red")]).spots()
    (2, 1, 3)
    """
    return _declare(kinds.COLORED, function, random, name, language)


def _declare(
    kind: kinds.Kind,
    function: Function | None,
    random: bool,
    name: str | None,
    language: Function | None = None,
    token: str | None = None,
) -> Any:
    if function is None:
        return partial(_declare, kind, random=random, name=name, language=language)
    if not callable(function):
        raise InputTypeError(f"{kind.name} needs a function, not {brief(function)}")
    name = str(name or getattr(function, "__name__", type(function).__name__))
    _require_arity(kind, function, name)
    tested = None if language is None else UserLanguage(language)
    rule = Rule(kind, function, name, is_random=bool(random), language=tested)
    token = token or os.urandom(16).hex()
    procedure = _ALIVE[token] = Procedure(rule, token, _stored_form)
    procedure.__doc__ = function.__doc__
    return procedure


def _require_arity(kind: kinds.Kind, function: Function, name: str) -> None:
    if isinstance(function, FunctionType):
        code = function.__code__
        takes_any = bool(code.co_flags & 4)
        required = code.co_argcount - len(function.__defaults__ or ())
        if required > len(kind.parameters) or (code.co_argcount < len(kind.parameters) and not takes_any):
            wanted = ", ".join(kind.parameters)
            raise InputTypeError(f"a {kind.name} takes ({wanted}), and {name} takes {code.co_argcount} arguments")


def _stored_form(procedure: Procedure) -> tuple[Any, ...]:
    """A rule of an importable module is stored by name. One from a notebook, or a lambda, by its code."""
    rule = procedure._rule
    module, name = getattr(rule.function, "__module__", ""), getattr(rule.function, "__name__", "")
    if module != "__main__" and getattr(sys.modules.get(module), name, None) is procedure:
        return by_name(f"{module}:{name}")
    test = rule.language.test if isinstance(rule.language, UserLanguage) else None
    arguments = procedure._identity, rule.kind.name, rule.name, rule.is_random, stored(rule.function), stored(test)
    return PublicName("combpark:_restore_rule"), arguments


def _restore_rule(token: str, kind: str, name: str, random: bool, function: Function, language: Function | None) -> Any:
    """Stored pickles call this as ``combpark._restore_rule``: its name and arguments must stay."""
    return _ALIVE.get(token) or _declare(kinds.KINDS[kind], function, random, name, language, token)
