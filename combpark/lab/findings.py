"""The result of a search."""

from collections.abc import Iterable
from typing import Any

from combpark.core.pickling import constructor


class Findings(list[Any]):
    """A list of what a search found. It was checked up to a size, and is not proved."""

    def __init__(self, found: Iterable[Any], searched_up_to: int) -> None:
        super().__init__(found)
        #: The largest size that was examined.
        self.searched_up_to = searched_up_to

    def __repr__(self) -> str:
        shown = ", ".join(getattr(item, "name", None) or repr(item) for item in self)
        return f"[{shown}] (searched up to size {self.searched_up_to})"

    def __reduce__(self) -> tuple[Any, ...]:
        return constructor(Findings), (list(self), self.searched_up_to)
