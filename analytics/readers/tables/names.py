"""What a column holds, and in which unit, going by its name."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from analytics.readers.recording import AccUnit, GyroUnit, TimeUnit

Unit = TypeVar("Unit", bound=str)


class Kind(Enum):
    ACC = auto()
    BARE_AXIS = auto()  # "X" alone: acceleration, unless another column is named as such
    FREE_ACC = auto()  # with gravity removed
    GYRO = auto()
    TIME = auto()
    DATE = auto()
    COUNTER = auto()
    SUMMARY = auto()
    OTHER = auto()


ACC = r"a|acc|acc?[eé]l\w*|aksel\w*|beschl\w*"
GYRO = r"g|w|g[yi]ro?|g[yi]ros\w*|omega|angular\w*|angvel|rotationrate|drehrate|winkelgeschw\w*"
FREE = r"free|lin|linear|user"
AXISLESS = {
    Kind.SUMMARY: r"axis ?\d|steps?|counts|enmo|svm\w*|vector magnitude|activity ?(code|score)",
    Kind.TIME: r"t|ts|(date|sample|unix)?time(stamp)?s?|stamp|sec(ond)?s?|ms|millis\w*|elapsed|"
    r"unix|utc|epoch|(uhr)?zeit\w*|tijd|tid|temps|heure|tiempo|hora",
    Kind.DATE: r"date|datum|dato|fecha",
    Kind.COUNTER: r"n|samples?|index|(packet)?counter|packet|frame|row",
}
ACC_UNITS: dict[AccUnit, str] = {
    "m/s2": r"\bm ?(/|per|p)? ?s(ec)?\W{0,2}[2s]|\bm ?/ ?s",
    "mg": r"\bmg\b|\bmilli ?g\b",
    "g": r"\S.*\bg\b",
}
GYRO_UNITS: dict[GyroUnit, str] = {"rad/s": r"\brad", "deg/s": r"\bdeg|\bgrad|\bdps\b|°"}
TIME_UNITS: dict[TimeUnit, str] = {
    "ms": r"\b(ms|msec|millis\w*)\b",
    "us": r"\b([uμ]s|usec|micros\w*)\b",
    "ns": r"\b(ns|nanos\w*)\b",
    "s": r"\b(s|secs?|seconds?)\b",
}


@dataclass(frozen=True)
class Meaning:
    kind: Kind
    axis: str = ""


def understand(name: str) -> Meaning:
    text = re.sub(r"[\[(].*[\])]", " ", _spaced(name))
    text = re.sub(rf"\b({ACC}|{GYRO})([xyz])\b", r"\1 \2", text)
    text = re.sub(rf"\b([xyz])({ACC}|{GYRO})\b", r"\2 \1", text)
    text = re.sub(r"\b([xyz]) g\b", r"\1", text).replace("rotation rate", "gyro")
    axes = re.findall(r"\b[xyz]\b", text)
    if len(axes) == 1:
        return Meaning(_kind_of_axis(text, name), axes[0])
    kinds = (kind for kind, words in AXISLESS.items() if _has(words, text))
    return Meaning(next(kinds, Kind.OTHER))


def unit_in(name: str, units: dict[Unit, str]) -> Unit | None:
    return next(
        (unit for unit, pattern in units.items() if re.search(pattern, _spaced(name))), None
    )


def _kind_of_axis(text: str, name: str) -> Kind:
    if _has(rf"({FREE}) ?({ACC})", text):
        return Kind.FREE_ACC
    if _has(ACC, text):
        return Kind.OTHER if _has("angular", text) else Kind.ACC
    if _has(GYRO, text) or re.search(r"(deg|rad|°) ?/ ?s|\bdps\b", _spaced(name)):
        return Kind.GYRO
    if unit_in(name, ACC_UNITS) and not _has(r"grav\w*|vel\w*", text):
        return Kind.BARE_AXIS
    return Kind.BARE_AXIS if re.fullmatch(r"\W*(axis )?[xyz]( axis)?\W*", text) else Kind.OTHER


def _has(words: str, text: str) -> bool:
    return bool(re.search(rf"\b({words})\b", text))


def _spaced(name: str) -> str:
    """In lower case, with its words apart."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name[:200]))
    return re.sub(r"[_.\s]+", " ", text.lower())
