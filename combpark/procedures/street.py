"""The street: who has parked where, and the blocks that they form."""

from collections.abc import Iterable, Sequence
from typing import Any


class Block:
    """A maximal run of taken spots, with the spot that its last car wanted."""

    __slots__ = ("first", "size", "wanted")

    def __init__(self, first: int, size: int, wanted: int) -> None:
        self.first = first
        self.size = size
        self.wanted = wanted


class Street:
    """The integers, or the circle ``1..circle``, as cars arrive.

    When two blocks meet, the spots of the smaller are pointed at the larger, so ``n`` cars cost
    O(n log n) in all, and finding a spot's block is one lookup.
    """

    __slots__ = ("_occupied", "block_at", "car_at", "circle", "colors", "spots", "unseen", "word")

    def __init__(self, circle: int = 0, colors: Sequence[Any] = ()) -> None:
        self.circle = circle
        # The color of each car, the arriving one included.
        self.colors = colors
        self.word: list[int] = []
        self.spots: list[Any] = []
        self.block_at: dict[int, Block] = {}
        self.car_at: dict[int, int] = {}
        # Earlier cars that a street showing one block only leaves out.
        self.unseen = 0
        self._occupied: frozenset[int] | None = None

    def place_all(self, word: Iterable[int], spots: Iterable[int | None]) -> "Street":
        for letter, spot in zip(word, spots, strict=False):
            self.place(letter, spot)
        return self

    def place(self, letter: int, spot: int | None) -> None:
        """Record that a car wanted ``letter`` and got ``spot``, which is free, or drove away."""
        if spot is not None:
            block_at, circle = self.block_at, self.circle
            left = block_at.get(circle if spot == 1 and circle else spot - 1)
            right = block_at.get(1 if spot == circle and circle else spot + 1)
            if left is None:
                block = right or Block(spot, 0, letter)
                block.first = spot
            elif right is None:
                block = left
            else:
                block, smaller = (left, right) if left.size >= right.size else (right, left)
                self._point(smaller, block)
                block.first, block.size = left.first, left.size + right.size
            block.size += 1
            block.wanted = letter
            block_at[spot] = block
            self.car_at[spot] = len(self.word)
            self._occupied = None
        self.word.append(letter)
        self.spots.append(spot)

    def undo(self) -> None:
        """Take back the last car."""
        self.word.pop()
        spot = self.spots.pop()
        if spot is None:
            return
        block = self.block_at.pop(spot)
        del self.car_at[spot]
        self._occupied = None
        before = self.position(block, spot) - 1
        for first, size in (block.first, before), (self.wrapped(spot + 1), block.size - before - 1):
            if size:
                part = Block(first, size, 0)
                part.wanted = self.word[max(map(self.car_at.__getitem__, self.spots_of(part)))]
                self._point(part, part)

    def wrapped(self, spot: int) -> int:
        return (spot - 1) % self.circle + 1 if self.circle else spot

    def position(self, block: Block, spot: int) -> int:
        """Return the place of a spot in its block, from 1."""
        return (spot - block.first) % self.circle + 1 if self.circle else spot - block.first + 1

    def spots_of(self, block: Block) -> Iterable[int]:
        spots = range(block.first, block.first + block.size)
        return map(self.wrapped, spots) if self.circle and spots.stop > self.circle + 1 else spots

    def cars_in(self, block: Block) -> list[int]:
        """Return the indices of the cars that parked in a block, in order of arrival."""
        return sorted(map(self.car_at.__getitem__, self.spots_of(block)))

    def blocks(self) -> list[Block]:
        return sorted(set(self.block_at.values()), key=lambda block: block.first)

    def occupied(self) -> frozenset[int]:
        if self._occupied is None:
            self._occupied = frozenset(self.block_at)
        return self._occupied

    def _point(self, part: Block, block: Block) -> None:
        block_at = self.block_at
        for spot in self.spots_of(part):
            block_at[spot] = block
