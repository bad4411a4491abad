"""A distribution as bars. Counts stay integers until they are divided by the largest, so none overflows."""

from collections.abc import Sequence
from typing import Any

from combpark.core.errors import rough
from combpark.draw.axis import ceiling, magnitude, round_step
from combpark.draw.canvas import padded
from combpark.draw.labels import SMALL_FONT_SIZE, counted, drawn_width, short, terminal_width
from combpark.draw.limits import MAX_BAR_COLUMNS, MAX_BAR_ROWS
from combpark.draw.picture import Picture, message
from combpark.draw.scene import MUTED, Box, Label, Path, Point, Scene

Items = Sequence[tuple[Any, int]]

_WIDTH, _HEIGHT = 420, 180
_BAR = "accent!80"
_BAR_CHARACTERS = 40
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def bar_chart(name: str, items: Items) -> Picture:
    """Return a bar for each pair (value, count).

    >>> print(bar_chart("area", [(0, 2), (1, 1)]).text())
    area  count
       0      2  ########################################
       1      1  ####################
    """
    name = short(name)
    if not items:
        return message(f"(no values of {name})")

    def scene() -> Scene:
        return _columns_scene(name, items) if _suits_an_axis(items) else _rows_scene(name, items)

    return Picture(lambda: _text(name, items), scene)


def _are_integers(items: Items) -> bool:
    return all(type(value) is int for value, _ in items)


def _extremes(items: Items) -> tuple[int, int]:
    return min(value for value, _ in items), max(value for value, _ in items)


def _suits_an_axis(items: Items) -> bool:
    """Return whether the values are integers, and not so few and scattered that an axis would hide them."""
    if not _are_integers(items):
        return False
    low, high = _extremes(items)
    return len(items) > MAX_BAR_ROWS or high - low < 4 * len(items) + 20


def _rows(items: Items) -> tuple[list[tuple[str, int]], list[str]]:
    """Return few enough labeled counts to give each a row, and notes on what that cost."""
    if len(items) <= MAX_BAR_ROWS or not _are_integers(items):
        left_out = len(items) - MAX_BAR_ROWS
        notes = [f"Left out: the last {counted(left_out, 'value')} of {len(items):,}."] * (left_out > 0)
        return [(short(value), count) for value, count in items[:MAX_BAR_ROWS]], notes
    low, high = _extremes(items)
    width = round_step(ceiling(high - low + 1, MAX_BAR_ROWS // 2))
    sums = dict.fromkeys(range(low // width, high // width + 1), 0)
    for value, count in items:
        sums[value // width] += count
    rows = [
        (f"{short(max(low, k * width))}..{short(min(high, (k + 1) * width - 1))}", count) for k, count in sums.items()
    ]
    return rows, [f"{counted(len(items), 'value')}, added up in ranges of {rough(width)}."]


def _text(name: str, items: Items) -> str:
    rows, notes = _rows(items)
    most = max(count for _, count in rows) or 1
    cells = [(name, "count", "")]
    cells += [(value, rough(count), "#" * ceiling(count * _BAR_CHARACTERS, most)) for value, count in rows]
    value_width, count_width = (max(terminal_width(row[k]) for row in cells) for k in (0, 1))
    lines = [f"{padded(value, value_width, True)}  {count:>{count_width}}  {bar}" for value, count, bar in cells]
    return "\n".join([*map(str.rstrip, lines), *notes])


def _rows_scene(name: str, items: Items) -> Scene:
    rows, notes = _rows(items)
    most = max(count for _, count in rows) or 1
    scene = Scene()
    scene.add(Label(-8, -22, name, "end", MUTED), Label(6, -22, "count", "start", MUTED))
    for row, (value, count) in enumerate(rows):
        y, length = 20 * row, max(count / most * 260, 1 if count else 0)
        scene.add(Label(-8, y, value, "end"), Box(length / 2, y, length, 14, _BAR))
        scene.add(Label(length + 6, y, rough(count), "start", MUTED, SMALL_FONT_SIZE))
    scene.add(Path([(0, -10), (0, 20 * len(rows) - 10)], thickness=1))
    scene.add_notes(notes)
    return scene


def _columns_scene(name: str, items: Items) -> Scene:
    low, high = _extremes(items)
    shared = ceiling(high - low + 1, MAX_BAR_COLUMNS)
    # Where values share a bar it is their tallest, which is what drawing them all would look like.
    counts = [0] * ((high - low) // shared + 1)
    for value, count in items:
        place = (value - low) // shared
        counts[place] = max(counts[place], count)
    most = max(counts) or 1
    step = min(40, _WIDTH / len(counts))
    width = step * len(counts)
    heights = [max(count / most * _HEIGHT, 1 if count else 0) for count in counts]
    scene = Scene()
    _add_count_axis(scene, most, width)
    if step < 5:
        outline: list[Point] = [((k + side) * step, -height) for k, height in enumerate(heights) for side in (0, 1)]
        scene.add(Path([(0, 0), *outline, (width, 0)], _BAR, filled=True))
    else:
        has_room = drawn_width(rough(most), 10) < step - 1
        for place, (count, height) in enumerate(zip(counts, heights, strict=True)):
            if count:
                scene.add(Box((place + 0.5) * step, -height / 2, 0.8 * step, height, _BAR))
            if count and has_room:
                scene.add(Label((place + 0.5) * step, -height - 8, rough(count), size=10))
    room = max(drawn_width(short(value), SMALL_FONT_SIZE) for value in (low, high)) + 6
    stride = round_step(ceiling(shared * int(100 * room / step), 100))
    for value in range(ceiling(low, stride) * stride, high + 1, stride) or [low]:
        x = (2 * (value - low) + 1) / (2 * shared) * step
        scene.add(Path([(x, 0), (x, 4)], thickness=1), Label(x, 14, short(value), size=SMALL_FONT_SIZE))
    scene.add(Path([(0, 0), (width, 0)], thickness=1), Label(width / 2, 34, name))
    if shared > 1:
        scene.add_notes([f"{counted(len(items), 'value')}. Each bar shows the tallest of {rough(shared)} neighbors."])
    return scene


def _add_count_axis(scene: Scene, most: int, width: float) -> None:
    stride = round_step(ceiling(most, 5))
    exponent = magnitude(stride) if most >= 10**6 else 0
    for count in range(0, most + 1, stride):
        height, text = count / most * _HEIGHT, str(count // 10**exponent)
        scene.add(Path([(0, -height), (width, -height)], "ink!12", 0.8))
        scene.add(Label(-6, -height, text, "end", MUTED, SMALL_FONT_SIZE))
    title = f"count (× 10{str(exponent).translate(_SUPERSCRIPTS)})" if exponent else "count"
    scene.add(Label(scene.bounds()[0] - 14, -_HEIGHT / 2, title, turned=True))
