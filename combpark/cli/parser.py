"""The arguments of the command line."""

import re
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import Any, NoReturn

from combpark.cli import commands
from combpark.cli.reports import FORMATS
from combpark.core.errors import InputError, unknown_name

_EXAMPLES = {
    "compare": ["compare phi knuth shi -n 3", "compare knuth pollak -n 5 --by inversions --format csv"],
    "count": ["count --rule naples:2 -n 1..12", "count --rule right --rule far -n 1..8"],
    "distribution": ["distribution area dinv -n 5 --format latex", "distribution height -n 8 --class BinaryTrees"],
    "park": ["park 5.11.8.3.9.3.2 --rule lbs --format svg", "park --file words.csv --format csv"],
    "map": ["map knuth --file words.csv --format json", "map 'knuth*reverse' 311", "map shi --inverse '2[1[.,.],.]'"],
    "sample": ["sample -n 20 --rule closest --count 5 --seed 1"],
    "properties": ["properties --rule my_rules.py:third -n 4"],
    "list": ["list rules"],
}
_RULE_HELP = "a rule such as lbs or naples:2, or file.py:name, which runs that file (default: right)"
_OPTIONS: dict[str, dict[str, Any]] = {
    "-n": {"required": True, "metavar": "SIZE", "help": "the size"},
    "--rule": {"default": "right", "help": _RULE_HELP},
    "--class": {"dest": "family", "default": "ParkingFunctions", "metavar": "NAME", "help": "default: %(default)s"},
    "--seed": {"type": int, "help": "makes random draws repeatable"},
    "--file": {"help": "a file with a word on each line, or a JSON list of words; - is standard input"},
    "--encoding": {"help": "the file's encoding, if it is not detected"},
    "--header": {"type": int, "metavar": "LINES", "help": "the lines to skip in the file, if they are not detected"},
    "--format": {"choices": FORMATS, "help": "default: what the suffix of --output names, or else text"},
    "--output": {"metavar": "FILE", "help": "write this file, whole or not at all, in place of standard output"},
    "--limit": {"action": "append", "default": [], "metavar": "NAME=N", "help": "raise a limit, as in sweep=1e13"},
}
_FROM_FILE = ("--file", "--encoding", "--header")


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(formatter_class=RawDescriptionHelpFormatter, allow_abbrev=False, **options)
        # A word may begin with a negative letter.
        self._negative_number_matcher = re.compile(r"-[0-9]")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")

    def _check_value(self, action: Any, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            raise unknown_name(action.dest, value, action.choices)

    def _parse_optional(self, text: str) -> Any:
        name = text.partition("=")[0]
        # The top parser sees the options of the commands too, and leaves them alone.
        if self._subparsers is None and name.startswith("--") and name not in self._option_string_actions:
            raise unknown_name("option", name, self._option_string_actions)
        return super()._parse_optional(text)


def _examples(lines: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  combpark {line}" for line in lines)


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="combpark",
        description="Parking procedures, their classes, and bijections compared by their fibers.",
        epilog=_examples([lines[0] for lines in _EXAMPLES.values()]),
    )
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, run: Callable[[Any], Any], about: str, *options: str) -> ArgumentParser:
        command = subparsers.add_parser(name, help=about, description=about, epilog=_examples(_EXAMPLES[name]))
        command.set_defaults(run=run)
        for option in (*options, "--format", "--output", "--limit"):
            command.add_argument(option, **_OPTIONS[option])
        return command

    command = add("compare", commands.compare, "compare maps by their fibers", "-n", "--rule")
    command.add_argument("maps", nargs="+", metavar="MAP", help="a name, f*g, f^-1, or file.py:name")
    command.add_argument("--by", default="shape", help="the statistic of the image (default: shape)")
    command = add("count", commands.count, "count a class, at one size or several", "--class")
    command.add_argument("-n", required=True, metavar="SIZES", help="a size, or a range such as 1..12")
    command.add_argument("--rule", action="append", help=_RULE_HELP + "; repeat it for more columns")
    command = add("distribution", commands.distribution, "count by statistics", "-n", "--rule", "--class")
    command.add_argument("statistics", nargs="+", metavar="STATISTIC", help="a name, or file.py:name")
    command = add("park", commands.park, "park words", "--rule", "--seed", *_FROM_FILE)
    command.add_argument("words", nargs="*", metavar="WORD", help="such as 311, 5.11.8 or 3,1,1")
    command = add("map", commands.apply_map, "apply a map", "--rule", *_FROM_FILE)
    command.add_argument("map", metavar="MAP", help="a name, f*g, f^-1, or file.py:name")
    command.add_argument("words", nargs="*", metavar="WORD", help="a word, or any element as it prints")
    command.add_argument("--inverse", action="store_true", help="apply the inverse")
    command = add("sample", commands.sample, "draw uniform elements", "-n", "--rule", "--class", "--seed")
    command.add_argument("--count", type=int, default=1, help="how many (default: 1)")
    add("properties", commands.properties, "search for counterexamples to a rule's properties", "-n", "--rule")
    command = add("list", commands.list_names, "list the rules, maps, statistics or classes")
    command.add_argument("what", nargs="?", metavar="KIND", help="rules, maps, statistics or classes (default: all)")
    return parser
