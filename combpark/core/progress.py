"""A progress bar that appears only when someone is watching and the work has taken a second."""

import sys
from collections.abc import Iterable, Iterator
from time import monotonic
from typing import Any, Self, TypeVar

_Item = TypeVar("_Item")
DELAY = 1.0


def _is_watched() -> bool:
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """Counts work done. tqdm is loaded only if the bar is shown."""

    # Only the outermost piece of work shows a bar.
    _outermost: "Progress | None" = None

    def __init__(self, total: int | None, unit: str = "objects") -> None:
        self._total, self._unit = total, unit
        self._done = 0
        self._start = monotonic()
        self._bar: Any = None

    def __enter__(self) -> Self:
        if Progress._outermost is None and _is_watched():
            Progress._outermost = self
        return self

    def __exit__(self, *_: object) -> None:
        if Progress._outermost is self:
            Progress._outermost = None
        if self._bar is not None:
            self._bar.close()

    def advance(self, amount: int = 1) -> None:
        self._done += amount
        if Progress._outermost is not self:
            return
        if self._bar is None:
            elapsed = monotonic() - self._start
            if elapsed < DELAY:
                return
            from tqdm import tqdm

            self._bar = tqdm(total=self._total, unit=f" {self._unit}", unit_scale=True, leave=False, smoothing=0)
            # The estimate must count the time that passed before the bar appeared.
            self._bar.start_t -= elapsed
            self._bar.last_print_t -= elapsed
        self._bar.update(self._done - self._bar.n)

    def over(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """Yield the items, counting each one."""
        for item in items:
            yield item
            self.advance()
