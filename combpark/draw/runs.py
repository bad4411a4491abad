"""A run as a diagram of space and time: a row for each car, and under them the street as they leave it."""

from collections.abc import Sequence
from typing import NamedTuple

from combpark.core.parsing import blocks_of
from combpark.draw.axis import street_columns
from combpark.draw.canvas import Canvas
from combpark.draw.labels import SMALL_FONT_SIZE, counted, drawn_width, short
from combpark.draw.limits import MAX_CARS
from combpark.draw.picture import Picture, message, too_large
from combpark.draw.scene import FAINT, MUTED, Box, Label, Path, Scene

_ROW = 22


class _Way(NamedTuple):
    """Where a car went, in columns. A way that wraps leaves by one end and enters by the other."""

    wanted: int
    got: int | None
    wraps: bool
    remark: str

    def legs(self, before: float, after: float) -> list[tuple[float, float]]:
        """Return the straight parts, given where the two ends of the street are."""
        if self.got is None or self.got == self.wanted:
            return []
        if not self.wraps:
            return [(self.wanted, self.got)]
        leaves, enters = (after, before) if self.got < self.wanted else (before, after)
        return [(self.wanted, leaves), (enters, self.got)]


class _Layout(NamedTuple):
    spots: Sequence[str | None]
    ways: Sequence[_Way]
    blocks: Sequence[range]
    notes: Sequence[str]


def run_picture(
    word: Sequence[int],
    spots: Sequence[int | None],
    colors: Sequence[object] | None = None,
    circle: int | None = None,
) -> Picture:
    """Return the way of each car from the spot that it wanted to the one that it got, or None if it left.

    ``colors`` are shown as text. With ``circle=m``, the street is the cycle 1..m.

    >>> print(run_picture([2, 2, 5, 3], [2, 3, 5, 1]).text())
    car 1        1
    car 2        o-->2
    car 3        :   :       3
    car 4    4<------o       :
    street  [4   1   2]  .  [3]
    spot     1   2   3   4   5
    """
    if not word:
        return message("(no cars)")
    if len(word) > MAX_CARS:
        left = spots.count(None)
        outcome = f"{left:,} drove away" if left else "all parked"
        return too_large(f"A run of {counted(len(word), 'car')}: {outcome}.", MAX_CARS, "cars")
    if circle:
        word = [(letter - 1) % circle + 1 for letter in word]
    parked = [spot for spot in spots if spot is not None]
    street = street_columns([*word, *parked, *([1, circle] if circle else [])])
    ways = []
    for car, (wanted, got) in enumerate(zip(word, spots, strict=True)):
        remarks = ([] if colors is None else [short(colors[car])]) + ["drove away"] * (got is None)
        wraps = bool(circle) and got is not None and _is_cut_off(wanted, got, spots[:car])
        column = None if got is None else street.index(got)
        ways.append(_Way(street.index(wanted), column, wraps, ", ".join(remarks)))
    layout = _Layout(
        [None if spot is None else short(spot) for spot in street],
        ways,
        blocks_of(sorted(map(street.index, parked))),
        [f"On a circle: spot 1 follows spot {short(circle)}."] if circle else [],
    )
    return Picture(lambda: _text(layout), lambda: _scene(layout))


def _is_cut_off(wanted: int, got: int, taken: Sequence[int | None]) -> bool:
    """Return whether a free spot lies between two spots, so that the car must have gone around."""
    return any(spot not in taken for spot in range(min(wanted, got) + 1, max(wanted, got)))


def _text(layout: _Layout) -> str:
    cars, columns = len(layout.ways), len(layout.spots)
    step = max(len(str(cars)), *(len(spot or "") for spot in layout.spots)) + 3
    margin = max(len("street"), len(f"car {cars}")) + 1

    def x(column: float) -> int:
        return margin + int((column + 0.5) * step)

    canvas = Canvas()
    for column, spot in enumerate(layout.spots):
        canvas.center(cars, x(column), "." if spot else "...")
        canvas.center(cars + 1, x(column), spot or "...")
    for row, way in enumerate(layout.ways):
        car = str(row + 1)
        canvas.write(row, 0, f"car {car}")
        legs = way.legs(-0.5, columns - 0.5)
        for start, end in legs:
            canvas.stroke(row, x(start), x(end), "-")
        canvas.write(row, x(way.wanted), "x" if way.got is None else "o")
        if way.got is not None:
            first = x(way.got) - len(car) // 2
            if legs and legs[-1][0] < way.got:
                canvas.write(row, first - 1, ">")
            elif legs:
                canvas.write(row, first + len(car), "<")
            canvas.write(row, first, car)
            canvas.write(cars, first, car)
            for later in range(row + 1, cars):
                canvas.write(later, x(way.got), ":")
        canvas.write(row, x(columns - 0.5) + 2, way.remark)
    digits = len(str(cars))
    for block in layout.blocks:
        canvas.write(cars, x(block[0]) - digits // 2 - 1, "[")
        canvas.write(cars, x(block[-1]) + (digits + 1) // 2, "]")
    canvas.write(cars, 0, "street")
    canvas.write(cars + 1, 0, "spot")
    return "\n".join([canvas.text(), *layout.notes])


def _scene(layout: _Layout) -> Scene:
    cars, columns = len(layout.ways), len(layout.spots)
    step = max(
        28,
        drawn_width(str(cars)) + 8,
        *(drawn_width(spot or "", SMALL_FONT_SIZE) + 8 for spot in layout.spots),
    )
    left, right, curb = -step / 2, (columns - 0.5) * step, (cars - 0.5) * _ROW
    street_y = curb + 18
    scene = Scene()
    for row, way in enumerate(layout.ways):
        # A spot is shaded from the moment it is taken, so each row shows the blocks as its car leaves them.
        if way.got is not None:
            height = (cars - row) * _ROW
            scene.add(Box(way.got * step, curb - height / 2, step, height, "accent!12"))
    for row, way in enumerate(layout.ways):
        y = row * _ROW
        scene.add(Path([(left, y - _ROW / 2), (right, y - _ROW / 2)], "ink!10", 0.6))
        scene.add(Label(left - 10, y, f"car {row + 1}", "end", MUTED, SMALL_FONT_SIZE))
        if way.remark:
            scene.add(Label(right + 10, y, way.remark, "start", MUTED, SMALL_FONT_SIZE))
        _add_way(scene, way, way.legs((left - 4) / step, (right + 6) / step), step, y)
    for column, spot in enumerate(layout.spots):
        if spot:
            scene.add(Box(column * step, street_y, step, 24, None, FAINT))
        scene.add(Label(column * step, street_y + 24, spot or "…", size=SMALL_FONT_SIZE))
    for block in layout.blocks:
        middle = (block[0] + block[-1]) / 2 * step
        scene.add(Box(middle, street_y, len(block) * step, 24, "accent!25", "accent", radius=2))
    for car, way in enumerate(layout.ways, 1):
        if way.got is not None:
            scene.add(Label(way.got * step, street_y, str(car)))
    scene.add(Label(left - 10, street_y, "street", "end", MUTED, SMALL_FONT_SIZE))
    scene.add(Label(left - 10, street_y + 24, "spot", "end", MUTED, SMALL_FONT_SIZE))
    scene.add_notes(layout.notes)
    return scene


def _add_way(scene: Scene, way: _Way, legs: Sequence[tuple[float, float]], step: float, y: float) -> None:
    x = way.wanted * step
    if way.got is None:
        scene.add(*(Path([(x - 4, y - rise), (x + 4, y + rise)], "alert", 1.6) for rise in (-4, 4)))
        return
    for start, end in legs:
        forward = 1 if start < end else -1
        tip = end * step - forward * 6 * (end == way.got)
        back = tip - forward * 7
        scene.add(
            Path([(start * step, y), (back, y)]),
            Path([(tip, y), (back, y - 3.2), (back, y + 3.2)], filled=True),
        )
    if legs:
        scene.add(Box(x, y, 7, 7, "paper", "ink", radius=3.5))
    scene.add_dot(way.got * step, y, 4.5, "accent")
