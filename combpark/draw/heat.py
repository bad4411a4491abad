"""A joint distribution as a heat map."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from combpark.core.errors import rough
from combpark.draw.axis import ceiling, round_step
from combpark.draw.canvas import padded
from combpark.draw.labels import SMALL_FONT_SIZE, counted, drawn_width, short, terminal_width
from combpark.draw.limits import MAX_HEAT_SIDE
from combpark.draw.picture import Picture, message, too_large
from combpark.draw.scene import MUTED, Box, Label, Scene

_SIDE = 400
_WIDEST_WITH_COUNTS = 640


class _Axis(NamedTuple):
    name: str
    places: dict[Any, int]
    labels: list[str]
    # For evenly spaced integers, the rank of the first cell among all multiples of the spacing.
    first: int | None = None
    note: str = ""


def heat_map(names: Sequence[str], items: Sequence[tuple[tuple[Any, Any], int]]) -> Picture:
    """Return a cell for each pair ((x, y), count), with x across and y upward.

    >>> print(heat_map(["area", "dinv"], [((0, 0), 1), ((0, 1), 1), ((1, 0), 1)]).text())
    dinv
       1 | 1 .
       0 | 1 1
         +----
           0 1  area
    """
    x_name, y_name = map(short, names)
    if not items:
        return message(f"(no values of {x_name} and {y_name})")
    across = _axis(x_name, [x for (x, _), _ in items])
    up = _axis(y_name, [y for (_, y), _ in items])
    if across is None or up is None:
        description = f"A distribution of {x_name} and {y_name}, with {counted(len(items), 'pair')} of values."
        return too_large(description, MAX_HEAT_SIDE, "values a side")
    cells: Counter[tuple[int, int]] = Counter()
    for (x, y), count in items:
        cells[across.places[x], up.places[y]] += count
    return Picture(lambda: _text(across, up, cells), lambda: _scene(across, up, cells))


def _axis(name: str, values: Sequence[Any]) -> _Axis | None:
    """Return a cell for each value, or None if they are too many and cannot share cells."""
    distinct = list(dict.fromkeys(values))
    few = len(distinct) <= MAX_HEAT_SIDE
    if all(type(value) is int for value in distinct):
        low, high = min(distinct), max(distinct)
        if not few or high - low < min(MAX_HEAT_SIDE, 2 * len(distinct) + 5):
            width = 1 if few else round_step(ceiling(high - low + 1, MAX_HEAT_SIDE - 1))
            first = low // width
            labels = [short(k * width) for k in range(first, high // width + 1)]
            note = f"{name} is added up in ranges of {rough(width)}, each named by its start." * (width > 1)
            return _Axis(name, {value: value // width - first for value in distinct}, labels, first, note)
    if not few:
        return None
    with suppress(TypeError):
        distinct = sorted(distinct)
    return _Axis(name, {value: k for k, value in enumerate(distinct)}, list(map(short, distinct)))


def _text(across: _Axis, up: _Axis, cells: Counter[tuple[int, int]]) -> str:
    columns = [
        [rough(cells[x, y]) if cells[x, y] else "." for y in reversed(range(len(up.labels)))] + [label]
        for x, label in enumerate(across.labels)
    ]
    widths = [max(map(terminal_width, column)) for column in columns]
    *rows, ticks = (
        " ".join(padded(cell, width, True) for cell, width in zip(row, widths, strict=True))
        for row in zip(*columns, strict=True)
    )
    margin = max(map(terminal_width, [up.name, *up.labels]))
    lines = [padded(up.name, margin, True)]
    lines += [f"{padded(label, margin, True)} | {row}" for label, row in zip(up.labels[::-1], rows, strict=True)]
    lines += [f"{'':{margin}} +-{'-' * terminal_width(ticks)}", f"{'':{margin}}   {ticks}  {across.name}"]
    return "\n".join([*lines, *filter(None, [across.note, up.note])])


def _shade(count: int, most: int) -> int:
    """Return a percentage of color. Even the least count must stand out from none."""
    return 8 + 92 * count // most


def _ticks(axis: _Axis, step: float, room: float) -> list[tuple[float, str]]:
    stride = 1 if axis.first is None else round_step(int(room / step) + 1)
    ticks = [((k + 0.5) * step, label) for k, label in enumerate(axis.labels)]
    return ticks[-(axis.first or 0) % stride :: stride] or ticks[:1]


def _scene(across: _Axis, up: _Axis, cells: Counter[tuple[int, int]]) -> Scene:
    most = max(cells.values()) or 1
    columns, rows = len(across.labels), len(up.labels)
    wide = max(26, drawn_width(rough(most), SMALL_FONT_SIZE) + 8)
    tall = 26.0
    shows_counts = wide * columns <= _WIDEST_WITH_COUNTS and tall * rows <= _WIDEST_WITH_COUNTS
    if not shows_counts:
        # Values that are not evenly spaced each need room for their own label.
        wide, tall = (min(26, max(_SIDE / len(a.labels), 14 * (a.first is None))) for a in (across, up))
    width, height = wide * columns, tall * rows
    scene = Scene()
    for (column, row), count in cells.items():
        if count:
            x, y, shade = (column + 0.5) * wide, -(row + 0.5) * tall, _shade(count, most)
            scene.add(Box(x, y, wide, tall, f"accent!{shade}"))
            if shows_counts:
                scene.add(Label(x, y, rough(count), color="paper" if shade > 72 else "ink", size=SMALL_FONT_SIZE))
    scene.add(Box(width / 2, -height / 2, width, height, None, MUTED))
    room = max(drawn_width(label, SMALL_FONT_SIZE) for label in across.labels) + 4
    for x, label in _ticks(across, wide, room):
        if across.first is None and room > wide:
            scene.add(Label(x, 6, label, "end", size=SMALL_FONT_SIZE, turned=True))
        else:
            scene.add(Label(x, 12, label, size=SMALL_FONT_SIZE))
    for y, label in _ticks(up, tall, 15):
        scene.add(Label(-6, -y, label, "end", size=SMALL_FONT_SIZE))
    left, _, _, bottom = scene.bounds()
    name_y = min(-height / 2, bottom - drawn_width(up.name) / 2)
    scene.add(Label(width / 2, bottom + 13, across.name), Label(left - 14, name_y, up.name, turned=True))
    if not shows_counts:
        _add_legend(scene, width + 22, -height, most)
    scene.add_notes([across.note, up.note])
    return scene


def _add_legend(scene: Scene, x: float, top: float, most: int) -> None:
    for k in range(21):
        scene.add(Box(x, top + 5 * k + 2.5, 12, 5, f"accent!{_shade(20 - k, 20)}"))
    scene.add(Label(x + 12, top + 5, rough(most), "start", MUTED, SMALL_FONT_SIZE))
    scene.add(Label(x + 12, top + 100, "1", "start", MUTED, SMALL_FONT_SIZE))
