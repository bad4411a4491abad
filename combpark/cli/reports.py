"""A command's result, and its formats."""

import csv
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TextIO

from combpark.core.element import Word
from combpark.core.errors import InputError
from combpark.core.parsing import in_full
from combpark.draw import Drawable, latex_table, table_picture, table_text

FORMATS = ("text", "csv", "json", "latex", "svg")


class Report(NamedTuple):
    """A table. ``rows`` is read once, so csv and json can follow a stream."""

    header: Sequence[str]
    rows: Iterable[Sequence[Any]]
    # These take the place of the table in their formats.
    text: Callable[[], Iterable[str]] | None = None
    picture: Callable[[], Drawable] | None = None
    # With this, json is an object that holds the rows and more.
    summary: Mapping[str, Any] | None = None


def write(report: Report, form: str, stream: TextIO) -> None:
    if form == "csv":
        writer = csv.writer(stream, lineterminator="\n")
        rows = iter(report.rows)
        # A mistake in the first row must not leave a header behind.
        first = next(rows, None)
        writer.writerows(map(_spreadsheet_cells, [report.header, *([first] if first else [])]))
        writer.writerows(map(_spreadsheet_cells, rows))
    elif form == "json":
        _write_json(report, stream)
    elif form == "text" and report.text:
        stream.writelines(line + "\n" for line in report.text())
    elif form != "text" and report.picture:
        picture = report.picture()
        stream.write((picture.to_svg() if form == "svg" else picture.to_latex()).rstrip("\n") + "\n")
    else:
        cells = [[value if type(value) is int else _text(value) for value in row] for row in report.rows]
        if form == "svg":
            written = table_picture(report.header, cells).svg()
        else:
            written = (table_text if form == "text" else latex_table)(report.header, cells)
        stream.write(written.rstrip("\n") + "\n")


def only(items: Iterable[Any]) -> Any:
    """Return the one thing that a picture can show."""
    remaining = iter(items)
    first = next(remaining, None)
    if first is None or next(remaining, None) is not None:
        raise InputError("svg and latex draw exactly one object; give one, or use text, csv or json")
    return first


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(list(value)) if isinstance(value, tuple) else in_full(value)


def _spreadsheet_cells(row: Sequence[Any]) -> list[str]:
    """A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first."""
    cells = [(_text(value), type(value) is int) for value in row]
    return [
        "'" + text if not is_number and (text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r\n")) else text
        for text, is_number in cells
    ]


def _json(value: Any) -> str:
    """Integers are written in full. What JSON has no exact form for is written as it prints."""
    if type(value) is int:
        return in_full(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple | Word):
        return "[" + ", ".join(map(_json, value)) + "]"
    return json.dumps(value if value is None or isinstance(value, bool) else in_full(value))


def _write_json(report: Report, stream: TextIO) -> None:
    opening = "[" if report.summary is None else _json(report.summary)[:-1] + ', "rows": ['
    for row in report.rows:
        stream.write(f"{opening or ','}\n  {_json(dict(zip(report.header, row, strict=True)))}")
        opening = ""
    stream.write(f"{opening}\n]{'' if report.summary is None else '}'}\n")
