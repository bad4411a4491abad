"""What happened when a word was parked."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from combpark.core.errors import InputError, brief
from combpark.core.parsing import as_integer, as_support, as_word, blocks_of
from combpark.core.pickling import constructor
from combpark.draw import Drawable, Picture, run_picture
from combpark.procedures.street import Street


class Run(Drawable):
    """The cars of a word, and where each one parked. :meth:`Procedure.park` returns one.

    ``colors`` are those of a colored word. ``circle`` is the number of spots of a circular street, or 0.

    >>> from combpark import procedures
    >>> run = procedures.closest.park("2212")
    >>> run
    Run([2, 2, 1, 2], spots=[2, 3, 1, 4])
    >>> run.is_parking(), run.lucky_cars(), run.displacement(), run.outcome()
    (True, (1, 3), 3, {1: 3, 2: 1, 3: 2, 4: 4})
    """

    __slots__ = ("_circle", "_colors", "_spots", "_word")

    def __init__(self, word: Any, spots: Iterable[int | None], colors: Sequence[Any] = (), circle: int = 0) -> None:
        self._word = as_word(word)
        self._spots = tuple(None if spot is None else as_integer(spot, "a spot") for spot in spots)
        self._colors, self._circle = tuple(colors), circle
        taken = [spot for spot in self._spots if spot is not None]
        if len(self._spots) != len(self._word) or len(set(taken)) < len(taken):
            raise InputError(f"each of the {len(self._word)} cars needs a spot of its own: {brief(self._spots)}")

    @classmethod
    def _of(cls, street: Street) -> Self:
        run = object.__new__(cls)
        run._word, run._spots = tuple(street.word), tuple(street.spots)
        run._colors, run._circle = tuple(street.colors), street.circle
        return run

    def word(self) -> tuple[Any, ...]:
        """Return the letters, in order of arrival."""
        return tuple(zip(self._word, self._colors, strict=True)) if self._colors else self._word

    def spots(self) -> tuple[int | None, ...]:
        """Return the spot of each car, ``None`` for one that drove away."""
        return self._spots

    def occupied(self) -> frozenset[int]:
        """Return the set of taken spots."""
        return frozenset(spot for spot in self._spots if spot is not None)

    def outcome(self) -> dict[int, int]:
        """Return the car in each taken spot, by increasing spot. Cars count from 1."""
        return dict(sorted((spot, car) for car, spot in enumerate(self._spots, 1) if spot is not None))

    def blocks(self) -> tuple[Sequence[int], ...]:
        """Return the maximal intervals of taken spots, as ranges. One that wraps round a circle is a tuple."""
        blocks: list[Sequence[int]] = list(blocks_of(sorted(self.occupied())))
        if self._circle and len(blocks) > 1 and blocks[0][0] == 1 and blocks[-1][-1] == self._circle:
            blocks = [*blocks[1:-1], (*blocks[-1], *blocks[0])]
        return tuple(blocks)

    def subword(self, spots: Iterable[int]) -> tuple[Any, ...]:
        """Return the letters of the cars that parked in some spots, such as a block, in order of arrival."""
        chosen = set(as_support(spots))
        return tuple(letter for letter, spot in zip(self.word(), self._spots, strict=True) if spot in chosen)

    def last_spot(self) -> int | None:
        """Return the spot of the last car."""
        if not self._spots:
            raise InputError("the empty word has no last car")
        return self._spots[-1]

    def is_parking(self) -> bool:
        """Return whether the ``n`` cars took exactly the spots ``1..n``."""
        return all(spot is not None and 1 <= spot <= len(self._spots) for spot in self._spots)

    def lucky_cars(self) -> tuple[int, ...]:
        """Return the cars that got the spot that they wanted."""
        return tuple(car for car, spot in enumerate(self._spots, 1) if spot == self._word[car - 1])

    def displacement(self) -> int:
        """Return the total distance from the wanted spots, over the cars that parked.

        On a circle, a car's distance is measured along the taken spots that it passed.
        """
        pairs = [(letter, spot) for letter, spot in zip(self._word, self._spots, strict=True) if spot is not None]
        if self._circle:
            # No car passed an empty spot, so the circle can be cut open at one.
            gap = min(set(range(1, self._circle + 1)) - self.occupied())
            pairs = [((letter - gap) % self._circle, (spot - gap) % self._circle) for letter, spot in pairs]
        return sum(abs(spot - letter) for letter, spot in pairs)

    def _arguments(self) -> tuple[Any, ...]:
        return self._word, self._spots, self._colors, self._circle

    def __eq__(self, other: object) -> bool:
        return self._arguments() == other._arguments() if isinstance(other, Run) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._arguments())

    def __reduce__(self) -> tuple[Any, ...]:
        return constructor(Run), self._arguments()

    def __repr__(self) -> str:
        colors = f", colors={list(self._colors)}" if self._colors else ""
        circle = f", circle={self._circle}" if self._circle else ""
        return f"Run({list(self._word)}, spots={list(self._spots)}{colors}{circle})"

    def _picture(self) -> Picture:
        colors = [str(color) for color in self._colors] or None
        return run_picture(self._word, self._spots, colors, self._circle or None)
