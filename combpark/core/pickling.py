"""Pickles name only public things, so that they outlive any move of the code."""

import sys
from contextvars import ContextVar
from typing import Any

from combpark.core.errors import InputError


def by_name(name: str) -> tuple[Any, tuple[str]]:
    """Return the ``__reduce__`` value of the object named ``module:attribute``."""
    from pkgutil import resolve_name

    return resolve_name, (name,)


class PublicName:
    """Stands for a public callable, and unpickles as that callable."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, *arguments: Any) -> Any:
        resolve, name = by_name(self._name)
        return resolve(*name)(*arguments)

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        return by_name(self._name)


def is_built_in(cls: type) -> bool:
    return cls.__module__.startswith("combpark.")


def constructor(cls: type) -> Any:
    """Return what a pickle calls to build an instance of the class."""
    return PublicName(f"combpark:{cls.__name__}") if is_built_in(cls) else cls


_by_value: ContextVar[bool] = ContextVar("by_value", default=False)


def dumps_by_value(thing: Any) -> bytes:
    """Pickle lambdas and a notebook's functions too, by their code."""
    import cloudpickle

    token = _by_value.set(True)
    try:
        return bytes(cloudpickle.dumps(thing))
    finally:
        _by_value.reset(token)


class _StoredFunction:
    def __init__(self, function: Any) -> None:
        self._function = function

    def __call__(self, *arguments: Any) -> Any:
        # copy.copy uses a recipe without pickling it.
        return self._function(*arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        code = dumps_by_value(self._function)
        python = tuple(sys.version_info[:2]) if b"cloudpickle" in code else None
        return PublicName("combpark:_restore_function"), (python, code)


def stored(function: Any) -> Any:
    """Return what stands for a user's function in a pickle: its name if it can be imported, and else its code."""
    return function if function is None or _by_value.get() else _StoredFunction(function)


def _restore_function(python: tuple[int, int] | None, code: bytes) -> Any:
    """Stored pickles call this as ``combpark._restore_function``: its name and arguments must stay."""
    if python not in (None, sys.version_info[:2]):
        raise InputError(
            f"a function was stored as code of Python {'.'.join(map(str, python or ()))}, which opens in that "
            "version only; one defined in an importable module is stored by name, and opens in any"
        )
    import pickle

    return pickle.loads(code)
