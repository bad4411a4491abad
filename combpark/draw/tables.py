"""Tables with marked cells, notes, and small pictures of tree shapes."""

from collections.abc import Collection, Iterable, Sequence
from textwrap import wrap
from typing import NamedTuple

from combpark.core.errors import rough
from combpark.draw import limits
from combpark.draw.canvas import padded
from combpark.draw.labels import counted, drawn_width, printable, short, terminal_width, typeset
from combpark.draw.picture import Picture
from combpark.draw.scene import LINE_HEIGHT, Box, Label, Path, Scene, note_lines
from combpark.draw.tex import escape
from combpark.draw.tikz import COLOR_DEFINITIONS, tikz_commands
from combpark.draw.trees import thumbnail_scene

_LINE_CHARACTERS = 40
# TeX cannot break a tabular between pages, so a table taller than this, in pixels, is written as several.
_TABULAR_HEIGHT = 800


class Thumbnail(NamedTuple):
    """A cell that SVG and LaTeX draw as the shape of a binary tree, and that the text form calls ``text``."""

    text: str
    parents: Sequence[int]


Cell = str | int | Thumbnail
Marks = Collection[tuple[int, int]]


class _Content(NamedTuple):
    """What a cell shows: lines of text, or a drawing."""

    lines: Sequence[str]
    drawing: Scene | None
    width: float
    height: float
    marked: bool


class _Layout(NamedTuple):
    rows: Sequence[Sequence[_Content]]  # The header comes first.
    alignments: str
    notes: Sequence[str]


def table_text(
    header: Sequence[str], rows: Sequence[Sequence[Cell]], marked: Marks = (), notes: Iterable[str] = ()
) -> str:
    """Return an aligned table, with every row and every digit. A star follows each marked (row, column).

    >>> print(table_text(["rule", "count"], [["right", 16], ["naples", 24]], {(1, 1)}, ["* differs"]))
    rule    count
    ------  ------
    right      16
    naples     24*
    * differs
    """
    marks = set(marked)
    starred = {column for _, column in marks}
    columns = []
    for column, name in enumerate(header):
        cells = [row[column] for row in rows]
        texts = [printable(cell.text if isinstance(cell, Thumbnail) else cell) for cell in [name, *cells]]
        stars = ["*" * ((row, column) in marks) for row in range(-1, len(rows))]
        width, star_width = max(map(terminal_width, texts)), int(column in starred)
        if _alignment(cells) == "r":
            texts = [padded(text, width, to_the_right=True) for text in texts]
        title, *body = (padded(text + star, width + star_width) for text, star in zip(texts, stars, strict=True))
        columns.append([title, "-" * (width + star_width), *body])
    lines = ["  ".join(line).rstrip() for line in zip(*columns, strict=True)] or ["", ""]
    return "\n".join([*lines, *map(printable, notes)])


def table_picture(
    header: Sequence[str], rows: Sequence[Sequence[Cell]], marked: Marks = (), notes: Sequence[str] = ()
) -> Picture:
    """Return a table. Its text form is :func:`table_text`. The others cut a long table short."""
    return Picture(
        lambda: table_text(header, rows, marked, notes),
        lambda: _scene(_layout(header, rows, set(marked), notes)),
        lambda: _latex(_layout(header, rows, set(marked), notes)),
    )


def latex_table(header: Sequence[str], rows: Sequence[Sequence[str | int]]) -> str:
    """Return LaTeX with every row and every digit, where :func:`table_picture` would cut them short."""

    def whole(cell: str | int) -> _Content:
        lines = wrap(printable(cell), _LINE_CHARACTERS, break_on_hyphens=False) or [""]
        return _Content(lines, None, 0, LINE_HEIGHT * len(lines), False)

    alignments = "".join(_alignment([row[column] for row in rows]) for column in range(len(header)))
    return _latex(_Layout([[whole(cell) for cell in row] for row in [header, *rows]], alignments, ()))


def _alignment(cells: Sequence[Cell]) -> str:
    if any(isinstance(cell, int) for cell in cells):
        return "r"
    return "c" if any(isinstance(cell, Thumbnail) for cell in cells) else "l"


def _content(cell: Cell, marked: bool) -> _Content:
    if isinstance(cell, Thumbnail):
        if 0 < len(cell.parents) <= limits.MAX_THUMBNAIL_NODES:
            drawing = thumbnail_scene(cell.parents)
            left, top, right, bottom = drawing.bounds()
            return _Content((), drawing, right - left, max(LINE_HEIGHT, bottom - top + 2), marked)
        cell = cell.text
    if isinstance(cell, int) and abs(cell) >= 10**limits.MAX_CELL_CHARACTERS:
        cell = rough(cell)
    lines = wrap(short(cell, limits.MAX_CELL_CHARACTERS), _LINE_CHARACTERS, break_on_hyphens=False) or [""]
    return _Content(lines, None, max(map(drawn_width, lines)), LINE_HEIGHT * len(lines), marked)


def _layout(header: Sequence[str], rows: Sequence[Sequence[Cell]], marks: Marks, notes: Sequence[str]) -> _Layout:
    shown = rows if len(rows) <= limits.MAX_TABLE_ROWS else rows[: limits.PREVIEW_ROWS]
    columns = range(min(len(header), limits.MAX_TABLE_COLUMNS))
    omissions = ((len(rows) - len(shown), "more row"), (len(header) - len(columns), "more column"))
    if left_out := " and ".join(counted(number, noun) for number, noun in omissions if number):
        hidden = sum(row >= len(shown) or column not in columns for row, column in marks)
        left_out += f", with {counted(hidden, 'marked cell')}" * bool(hidden)
        notes = [f"Left out: {left_out}. The text form has them all.", *notes]
    contents = [
        [_content(cells[column], (row, column) in marks) for column in columns]
        for row, cells in enumerate([header, *shown], -1)
    ]
    return _Layout(contents, "".join(_alignment([row[column] for row in shown]) for column in columns), notes)


def _height(row: Sequence[_Content]) -> float:
    return max((cell.height for cell in row), default=0) + 8


def _scene(layout: _Layout) -> Scene:
    widths = [max(cell.width for cell in column) + 24 for column in zip(*layout.rows, strict=True)]
    scene = Scene()
    edges = [0.0]
    for row in layout.rows:
        left, height = 0.0, _height(row)
        for cell, width, alignment in zip(row, widths, layout.alignments, strict=True):
            _add_cell(
                scene,
                cell,
                alignment,
                Box(left + width / 2, edges[-1] + height / 2, width, height, "alert!14"),
            )
            left += width
        edges.append(edges[-1] + height)
    for y in edges[2:-1]:
        scene.add(Path([(0, y), (sum(widths), y)], "ink!12", 0.6))
    for y, thickness in ((0, 1.3), (edges[1], 0.8), (edges[-1], 1.3)):
        scene.add(Path([(0, y), (sum(widths), y)], thickness=thickness))
    scene.add_notes(layout.notes)
    return scene


def _add_cell(scene: Scene, cell: _Content, alignment: str, frame: Box) -> None:
    inset = frame.width / 2 - 12
    if cell.marked:
        scene.add(frame, Label(frame.x + inset + 2, frame.y, "*", "start", "alert"))
    if cell.drawing:
        left, top, right, bottom = cell.drawing.bounds()
        scene.add_scene(cell.drawing, frame.x - (left + right) / 2, frame.y - (top + bottom) / 2)
    for row, line in enumerate(cell.lines):
        y = frame.y + (row - (len(cell.lines) - 1) / 2) * LINE_HEIGHT
        if alignment == "c":
            scene.add(Label(frame.x, y, line))
        elif alignment == "l":
            scene.add(Label(frame.x - inset, y, line, "start"))
        else:
            scene.add(Label(frame.x + inset, y, line, "end"))


def _latex_cell(cell: _Content, alignment: str) -> str:
    if cell.drawing:
        lines = [
            "\\begin{tikzpicture}[x=1pt, y=1pt, baseline={([yshift=-0.6ex]current bounding box.center)}]",
            *tikz_commands(cell.drawing),
            "\\path ([yshift=2pt]current bounding box.north) ([yshift=-2pt]current bounding box.south);",
            "\\end{tikzpicture}",
        ]
        body = "\n  ".join(lines)
    else:
        body = " \\\\\n  ".join(escape(typeset(line)) for line in cell.lines)
        if len(cell.lines) > 1:
            body = f"\\begin{{tabular}}{{@{{}}{alignment}@{{}}}}{body}\\end{{tabular}}"
    return f"\\textcolor{{cpalert}}{{{body}\\rlap{{$^*$}}}}" if cell.marked else body


def _latex(layout: _Layout) -> str:
    header, *rows = (" & ".join(map(_latex_cell, row, layout.alignments)) + " \\\\" for row in layout.rows)
    pages: list[list[str]] = [[]]
    used = 0.0
    for line, row in zip(rows, layout.rows[1:], strict=True):
        used += _height(row)
        if used > _TABULAR_HEIGHT and pages[-1]:
            pages.append([])
            used = _height(row)
        pages[-1].append(line)
    lines = ["\\begin{center}", *COLOR_DEFINITIONS, "\\renewcommand{\\arraystretch}{1.2}%"]
    for page in pages:
        lines += [f"\\begin{{tabular}}{{{layout.alignments or 'l'}}}", "\\hline", header, "\\hline"]
        lines += [*page, "\\hline", "\\end{tabular}\\par\\medskip"]
    lines += [f"{{\\footnotesize {escape(line)}\\par}}" for line in note_lines(layout.notes, 80)]
    return "\n".join([*lines, "\\end{center}"])
