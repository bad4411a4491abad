"""Pickles name only public things, so that they outlive any move of the code."""

from typing import Any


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
