"""What delimited text and Parquet have in common: named columns, read a batch of rows at a time."""

import hashlib
import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.readers.log import Log
from analytics.readers.questions import Missing, MissingAnswerError, Question
from analytics.readers.recording import DateOrder
from analytics.readers.sources import Source

PREVIEW_ROWS = 200
QUESTION_ROWS = 5
QUESTION_CELL_LETTERS = 60
TYPED_NEGATIVE = re.compile(r"\((.+)\)|(.+)-")  # as accountants write it
# 1,234.5 and 1.234.567 and 1 234; but 1,234 alone has a decimal comma.
GROUPED_DIGITS = re.compile(
    r"(?!-?\d+[.,]\d+$)-?\d{1,3}(?P<mark>[,. '])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d+)?"
)


@dataclass(frozen=True)
class SensorRows:
    """A column that names each row's sensor, and the sensor that is wanted, if any was chosen."""

    column: int
    chosen: str | None
    is_certain: bool = True  # or else it names sensors only if time steps back where it changes


@dataclass(frozen=True)
class Columns:
    """Positions in a row, from 0."""

    time: tuple[int, ...]  # none, one, or a date and a time of day
    acc: tuple[int, ...]
    gyro: tuple[int, ...] = ()
    date_order: DateOrder | None = None  # set where the time is text rather than a number
    unpadded_ms: bool = False
    gyro_time: tuple[int, ...] = ()  # set where a row's angular rate is of another moment
    sensor: SensorRows | None = None

    @property
    def signals(self) -> tuple[int, ...]:
        return self.acc + self.gyro


class Table(ABC):
    def __init__(self, source: Source, names: Sequence[str], preview: list[list[str]]) -> None:
        self.source = source
        self.names = _distinct(names)
        self.preview = preview

    def rename(self, names: Sequence[str]) -> None:
        self.names = _distinct(names)

    @abstractmethod
    def rows(self, columns: Columns, log: Log) -> Iterator[Block]:
        """Values in the file's units, NaN where unreadable; text stamps as seconds since 1970."""

    @abstractmethod
    def texts(self, column: int) -> Iterator[str]:
        """Every cell of a column."""

    def cells(self, *columns: int) -> list[str]:
        """The preview of a column, or of several joined by spaces."""
        if len(columns) == 1:
            return [row[columns[0]].strip() for row in self.preview]
        return [" ".join(row[column].strip() for column in columns) for row in self.preview]

    def has_numbers(self, column: int) -> bool:
        return any(math.isfinite(parse_number(cell)) for cell in self.cells(column))

    def ask_which_sensor(self, names: Iterable[str]) -> MissingAnswerError:
        choices = tuple(sorted(names))
        cause = gettext(
            "It holds {count} sensors: {names}. Say which sensor was on the leg to be assessed.",
            count=len(choices),
            names=", ".join(f'"{name}"' for name in choices),
        )
        return self.ask("sensor", cause, choices)

    def ask(
        self, missing: Missing, cause: str, choices: tuple[str, ...] = ()
    ) -> MissingAnswerError:
        rows = self.preview[:QUESTION_ROWS]
        header = "\n".join(name.casefold() for name in self.names)
        question = Question(
            missing=missing,
            columns=self.names,
            preview=tuple(tuple(tidy(c)[:QUESTION_CELL_LETTERS] for c in row) for row in rows),
            signature=hashlib.sha256(header.encode()).hexdigest(),
            choices=choices,
        )
        return MissingAnswerError(self.source.name, cause, question)


def parse_number(cell: str) -> float:
    """A number as people and spreadsheets write it, or NaN."""
    try:
        return float(cell.replace("_", "?"))  # Python alone allows underscores in numbers
    except ValueError:
        text = unicodedata.normalize("NFKC", cell).strip().replace("−", "-")
    if grouped := GROUPED_DIGITS.fullmatch(text):
        text = text.replace(grouped["mark"], "")
    text = text.replace(",", ".")
    if negative := TYPED_NEGATIVE.fullmatch(text):
        text = f"-{negative[1] or negative[2]}"
    try:
        return float(text.replace("_", "?"))
    except ValueError:
        return math.nan


def block_of(time: Floats | None, signals: Sequence[Floats]) -> Block:
    def stacked(axes: Sequence[Floats]) -> Floats:
        return np.stack(axes, axis=1, dtype=np.float32)

    time = np.zeros(len(signals[0])) if time is None else time
    return Block(time, stacked(signals[:3]), stacked(signals[3:]) if signals[3:] else None)


def tidy(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _distinct(names: Sequence[str]) -> tuple[str, ...]:
    distinct: dict[str, None] = {}
    for number, given in enumerate(names, start=1):
        name = tidy(given) or f"column {number}"
        while name in distinct:
            name = f"{name} [{number}]"
        distinct[name] = None
    return tuple(distinct)
