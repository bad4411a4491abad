"""Languages: sets of words of one length, explored a letter at a time.

Each letter comes with a *mark* that the language computes, such as the spot where the car parks. A class that
can name its elements by such words gets iteration, ranks, shards and compiled sweeps from here.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from combpark.core.kernel import Flat
from combpark.core.progress import Progress

Move = tuple[int, int]
#: A move, and the number of words that go on from it.
Option = tuple[int, int, int]
Prefix = tuple[Move, ...]

# Iteration remembers the endings of a state if there are at most so many, for at most so many states.
_MOST_ENDINGS = 1000
_MOST_STATES = 500


class Cursor:
    """A prefix that grows and shrinks."""

    letters: list[int]
    marks: list[int]

    def moves(self) -> Iterator[Move]:
        """Yield the next moves, in order. The cursor is back at this prefix whenever the iterator resumes."""
        raise NotImplementedError

    def push(self, letter: int, mark: int) -> None:
        raise NotImplementedError

    def pop(self) -> None:
        raise NotImplementedError

    def state(self) -> Hashable:
        """Return something that, with the length of the prefix, determines how it can go on."""
        raise NotImplementedError


class Language:
    #: Whether many prefixes share a state.
    has_states = True
    #: Whether the states are few enough to be written out for compiled code.
    is_tabulable = True
    table: Any = None

    def __init__(self, length: int, width: int) -> None:
        self.length = length
        # The most moves that a prefix has.
        self.width = width

    def cursor(self) -> Any:
        raise NotImplementedError

    def options(self, cursor: Any) -> Iterable[Option]:
        raise NotImplementedError


class Automaton(Language):
    """A language given by states."""

    start: Hashable = 0

    def moves(self, state: Any, depth: int) -> Iterable[Move]:
        raise NotImplementedError

    def step(self, state: Any, letter: int, mark: int) -> Hashable:
        raise NotImplementedError

    def completions(self, state: Any, depth: int) -> int:
        raise NotImplementedError

    def cursor(self) -> "_StateCursor":
        return _StateCursor(self)

    def options(self, cursor: Cursor) -> Iterator[Option]:
        for move in cursor.moves():
            yield *move, self.completions(self.step(cursor.state(), *move), len(cursor.letters) + 1)


class _StateCursor(Cursor):
    def __init__(self, automaton: Automaton) -> None:
        self.letters, self.marks = [], []
        self._automaton, self._states = automaton, [automaton.start]

    def moves(self) -> Iterator[Move]:
        return iter(self._automaton.moves(self._states[-1], len(self.letters)))

    def push(self, letter: int, mark: int) -> None:
        self._states.append(self._automaton.step(self._states[-1], letter, mark))
        self.letters.append(letter)
        self.marks.append(mark)

    def pop(self) -> None:
        del self._states[-1], self.letters[-1], self.marks[-1]

    def state(self) -> Hashable:
        return self._states[-1]


def extensions(cursor: Cursor, depth: int) -> Iterator[None]:
    """Move the cursor to each extension by ``depth`` letters in turn, and yield there."""
    if not depth:
        yield
        return
    stack = [cursor.moves()]
    while stack:
        move = next(stack[-1], None)
        if move is None:
            stack.pop()
            if stack:
                cursor.pop()
            continue
        cursor.push(*move)
        if len(stack) < depth:
            stack.append(cursor.moves())
        else:
            yield
            cursor.pop()


def groups(language: Language, prefix: Prefix = ()) -> Iterator[tuple[Flat, Sequence[Flat]]]:
    """Yield the words that begin with a prefix, in order, as a common beginning and its list of endings."""
    cursor = language.cursor()
    for move in prefix:
        cursor.push(*move)
    rest = language.length - len(prefix)
    tail = min(rest, 3 if language.has_states else 1)
    while language.width**tail > _MOST_ENDINGS:
        tail -= 1
    known: dict[Hashable, list[Flat]] = {}
    for _ in extensions(cursor, rest - tail):
        if tail and language.has_states:
            state = cursor.state()
            if state not in known:
                if len(known) == _MOST_STATES:
                    known.clear()
                known[state] = _endings(cursor, tail)
            endings = known[state]
        else:
            endings = _endings(cursor, tail)
        yield (tuple(cursor.letters), tuple(cursor.marks)), endings


def _endings(cursor: Cursor, length: int) -> list[Flat]:
    if not length:
        return [((), ())]
    start = len(cursor.letters)
    return [
        ((*cursor.letters[start:], letter), (*cursor.marks[start:], mark))
        for _ in extensions(cursor, length - 1)
        for letter, mark in cursor.moves()
    ]


def words(language: Language, prefix: Prefix = ()) -> Iterator[Flat]:
    for (letters, marks), endings in groups(language, prefix):
        for more_letters, more_marks in endings:
            yield letters + more_letters, marks + more_marks


def prefixes(language: Language, at_least: int) -> Iterator[Prefix]:
    """Yield, in order, prefixes of one length that cut the language into about ``at_least`` shards or more."""
    depth = 0
    while depth < language.length - 1 and not _has_prefixes(language, depth, at_least):
        depth += 1
    cursor = language.cursor()
    for _ in extensions(cursor, depth):
        yield tuple(zip(cursor.letters, cursor.marks, strict=True))


def _has_prefixes(language: Language, depth: int, at_least: int) -> bool:
    if language.width**depth < at_least:
        return False
    return any(found >= at_least for found, _ in enumerate(extensions(language.cursor(), depth), 1))


def rank(language: Language, letters: Sequence[int]) -> int:
    """Return the number of words before one of the language."""
    cursor, before = language.cursor(), 0
    with Progress(language.length, "letters") as progress:
        for wanted in progress.over(letters):
            for letter, mark, count in language.options(cursor):
                if letter == wanted:
                    cursor.push(letter, mark)
                    break
                before += count
    return before


def unrank(language: Language, index: int) -> Flat:
    """Return the word of a rank that exists, with its marks."""
    cursor = language.cursor()
    with Progress(language.length, "letters") as progress:
        for _ in progress.over(range(language.length)):
            for letter, mark, count in language.options(cursor):
                if index < count:
                    cursor.push(letter, mark)
                    break
                index -= count
    return tuple(cursor.letters), tuple(cursor.marks)
