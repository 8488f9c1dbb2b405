"""However a table was saved, it gives the clean file's samples, or a question."""

import re
from datetime import datetime

import numpy as np
import pytest

from analytics.cli.errors import explain
from analytics.core.errors import UnusableFileError
from analytics.readers.opening import open_recordings
from analytics.readers.questions import MissingAnswerError, Question
from analytics.readers.recording import ColumnMapping
from analytics.readers.tables.table import parse_number
from tests.analytics.readers.files import (
    ISO,
    PLAIN_HEADER,
    START,
    assert_is_swing,
    csv_text,
    read,
    stamped,
    swing,
    table_text,
    warned,
)

CLEAN = csv_text()
RAD = np.radians(1)
AMBIGUOUS_DATE = stamped("%d/%m/%Y %H:%M:%S.%f", datetime(2025, 4, 3, 9))
UNKNOWN_NAMES = "when,p,q,r,u,v,k"


def each_line(change):
    return "\n".join(map(change, CLEAN.splitlines())) + "\n"


def header(time, acc, gyro):
    return ",".join([time, *(form.format(axis) for form in (acc, gyro) for axis in "XYZ")])


def still(gyro="0.001,0.002,0.001", acc="0,0,9.8", names="t,ax,ay,az,gx,gy,gz"):
    return "\n".join([names, *(f"{row / 50},{acc},{gyro}" for row in range(300))])


SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page": csv_text(header("Zeit", "Beschleunigung {} [m/s²]", "Gyro {} [°/s]")).encode(
        "cp1252"
    ),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": each_line(lambda s: re.sub("[^,]+", r'"\g<0>"', s).replace(".", ",")),
    "aligned with spaces": each_line(lambda s: "".join(cell.rjust(26) for cell in s.split(","))),
    "spaces after commas": CLEAN.replace(",", ", "),
    "upper case": CLEAN.upper(),
    "reversed columns": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "extra columns": each_line(lambda line: f"note,{line},"),
    "title": "Left shank, visit 2\nOffsets,1,2,3\n\n" + CLEAN,
    "empty rows": CLEAN.replace("00\n", "00\n\n,,,,,,\n  \n") + ",,,,,,\n\n",
    "typographic minus": CLEAN.replace(",-", ",−"),
    "units in the header": csv_text(
        header("Timestamp", "Accel {} (g)", "Gyro {} (rad/s)"), acc=1, gyro=RAD
    ),
    "milli-g": csv_text(header("time", "acc{}_mg", "gyr{}_dps"), acc=1000),
    "units below the header": csv_text(
        PLAIN_HEADER + "\n,g,g,g,rad/s,rad/s,rad/s", acc=1, gyro=RAD
    ),
    "line breaks in the names": csv_text(
        ",".join(["time", *(f'"{kind}\r\n{axis}"' for kind in ("Acc", "Gyro") for axis in "XYZ")])
    ),
    "a line break in the units": csv_text(
        PLAIN_HEADER + '\n"ms\nsince 1970",g,g,g,deg/s,deg/s,deg/s',
        lambda s: f"{1741943700_000 + s * 1000:.0f}",
        acc=1,
    ),
    "a stray quote in a title": '"Left shank\n' + CLEAN,
    "groups above the header": csv_text(",Accelerometer,,,Gyroscope,,\nTime,X,Y,Z,X,Y,Z"),
    "short names": csv_text("t,ax,ay,az,wx,wy,wz"),
    "day first": csv_text(time=stamped("%d/%m/%Y %H:%M:%S.%f")),
    "month first": csv_text(time=stamped("%m/%d/%y %I:%M:%S.%f %p")),
    "month name": csv_text(time=stamped("%d %b %Y %H:%M:%S.%f")),
    "date apart": csv_text("Date," + PLAIN_HEADER, stamped("%d.%m.%Y,%H:%M:%S.%f")),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_it_gives_the_same_samples_as_the_clean_file(saved, content):
    samples, info = read(saved(content))
    assert_is_swing(samples)
    assert (info.first_timestamp, info.has_gyroscope, info.refusal) == (START, True, None)
    assert not warned(info, "left out")


def test_a_clean_plain_file_has_no_warning(saved):
    _, info = read(saved(CLEAN))
    assert (info.format, info.warnings, info.recorded) == ("plain_csv", (), ((0, 5.99),))


@pytest.mark.parametrize("names", [PLAIN_HEADER, "t,ax,ay,az,gx,gy,gz"])
def test_the_signal_settles_unstated_units_and_a_warning_says_so(saved, names):
    samples, info = read(saved(csv_text(names, acc=1, gyro=RAD)))
    assert_is_swing(samples)
    assert warned(info, "acceleration was taken to be in g")
    assert warned(info, "angular rate was taken to be in rad/s")


def test_units_are_settled_by_movement_after_a_long_rest(saved):
    rest = "".join(f"{row / 100 - 400:.2f},0,0,9.8,0.001,0,0\n" for row in range(40_000))
    samples, _ = read(saved(f"{PLAIN_HEADER}\n{rest}" + csv_text("", str, gyro=RAD)))
    assert np.degrees(samples.gyro_rad_s).max() == pytest.approx(194.4, abs=0.1)


@pytest.mark.parametrize(
    ("content", "missing", "answer"),
    [
        (csv_text(time=AMBIGUOUS_DATE), "date_order", {"date_order": "dmy"}),
        (csv_text(PLAIN_HEADER[5:], time=None), "rate", {"rate_hz": 100}),
        (csv_text(time=lambda s: f"{s * 100:.0f}"), "rate", {"rate_hz": 100}),
        (
            "// MT Manager\n"
            + csv_text("PacketCounter" + PLAIN_HEADER[4:], lambda s: f"{s * 100:.0f}"),
            "rate",
            {"rate_hz": 100},
        ),
        (csv_text(acc=1000), "acc_unit", {"acc_unit": "mg"}),
        (
            csv_text("time,x,y,z", lambda s: f"{s * 1000:.0f}", gyro=None),
            "time_unit",
            {"time_unit": "ms"},
        ),
        (
            csv_text(UNKNOWN_NAMES),
            "columns",
            {"columns": ColumnMapping(time="when", acc=("p", "q", "r"), gyro=("5", "6", "7"))},
        ),
    ],
    ids=["date", "no time", "row numbers", "xsens", "milli-g", "milliseconds", "names"],
)
def test_an_ambiguous_file_asks_and_the_answer_is_enough(saved, content, missing, answer):
    with pytest.raises(MissingAnswerError) as raised:
        read(saved(content))
    assert explain(raised.value).endswith(f"Use --{missing.replace('_', '-')}.")
    assert raised.value.question.missing == missing
    assert_is_swing(read(saved(content), **answer)[0])


def test_a_sensor_at_rest_cannot_show_its_gyroscopes_unit(saved):
    with pytest.raises(MissingAnswerError, match="moves too little"):
        read(saved(still()))
    assert read(saved(still()), gyro_unit="rad/s")[0].gyro_rad_s[0, 1] == pytest.approx(0.002)


def test_a_question_shows_the_table_and_is_signed_by_its_header_alone(saved):
    def question(content):
        with pytest.raises(MissingAnswerError) as raised:
            read(saved(content))
        return raised.value.question

    asked = question(csv_text(UNKNOWN_NAMES))
    assert asked.columns == tuple(UNKNOWN_NAMES.split(","))
    assert asked.preview[0][0] == "2025-03-14T09:15:00.000"
    assert Question.model_validate_json(asked.model_dump_json()) == asked
    assert asked.signature == question(csv_text(UNKNOWN_NAMES, str).replace(",", ";")).signature
    assert asked.signature != question(csv_text(UNKNOWN_NAMES + "2")).signature


def test_a_file_without_a_rate_is_counted_but_not_timed(saved):
    info = next(open_recordings(saved(csv_text(PLAIN_HEADER[5:], time=None)))).info()
    assert (info.sample_count, info.rate_hz, info.first_timestamp) == (600, None, None)
    assert "Give the rate" in info.refusal


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (PLAIN_HEADER + "\n", "no rows of samples"),
        (csv_text(time=lambda s: ISO(round(s * 100) % 2 / 100), count=601), "out of order"),
        ("Dear colleague,\nplease find the file attached.\n", "no rows of samples"),
        (bytes(range(256)) * 9, "not in a format"),
        (CLEAN.replace("acc_z", "other"), "no column for the z axis of acceleration"),
        (CLEAN.replace("gyro_x", "acc_x"), "more than one column for the x axis"),
        (CLEAN.replace(".", ","), "No column is named"),
        (csv_text(acc=4096), "raw or activity counts"),
        (csv_text(gyro=16.4), "raw counts"),
        (csv_text(time=lambda s: f"{9 - s:.2f}"), "newest rows come first"),
        (csv_text(time=stamped("%M:%S.%f")), "times in its column 'time' cannot be read"),
        (
            csv_text("PacketCounter" + PLAIN_HEADER[4:], lambda s: f'"37,{s * 100:03.0f}"'),
            "thousands",
        ),
    ],
    ids=range(13),
)
def test_what_cannot_be_read_is_refused_with_its_cause(saved, content, cause):
    with pytest.raises(UnusableFileError, match=cause):
        read(saved(content))


@pytest.mark.parametrize("cell", ["", "NaN", "inf", "#VALUE!", "1e30", '"', "1,2"])
def test_a_bad_cell_loses_only_its_row(saved, cell):
    lines = CLEAN.splitlines()
    lines[300] = re.sub(r",[^,]+", f",{cell}", lines[300], count=1)
    samples, info = read(saved("\n".join(lines)))
    np.testing.assert_allclose(samples.time_s, np.delete(np.arange(600), 299) / 100, atol=1e-5)
    assert warned(info, "were left out: 1 (about 0.01 s), at 2025-03-14 09:15:02")


def test_a_damaged_time_that_looks_like_a_date_loses_only_its_row(saved):
    content = csv_text(time=lambda s: "about 0.010" if s == 0.01 else f"{s:.3f}")
    assert read(saved(content))[1].sample_count == 599


def test_a_signal_without_gravity_is_described_but_refused(saved):
    _, info = read(saved(still(acc="0.02,0.01,-0.03", names=PLAIN_HEADER)))
    assert "no gravity" in info.refusal
    assert info.refusal in info.warnings


@pytest.mark.parametrize("size", [1, 0.3])
def test_brisk_movement_without_gravity_is_refused_whatever_unit_it_seems_to_have(saved, size):
    time_s, _, gyro_dps = swing(1500)
    turning = 2 * np.pi * 0.9 * time_s
    acc_mps2 = size * np.column_stack([8 * np.sin(turning), 8 * np.cos(turning), 0 * time_s + 2])
    _, info = read(saved(table_text([PLAIN_HEADER.split(",")], time_s, acc_mps2, gyro_dps)))
    assert "no gravity" in info.refusal


def test_a_given_unit_of_angular_rate_ends_the_question(saved):
    assert read(saved(csv_text(gyro=16.4)), gyro_unit="deg/s")[1].has_gyroscope


def test_a_misspelt_column_is_answered_with_the_tables_own_names(saved):
    with pytest.raises(MissingAnswerError, match="Its columns are: when, p, q"):
        read(saved(csv_text(UNKNOWN_NAMES)), columns=ColumnMapping(acc=("p", "q", "rr")))


def test_a_gyroscope_that_was_off_is_not_used(saved):
    _, info = read(saved(csv_text(gyro=0)))
    assert not info.has_gyroscope
    assert warned(info, "no gyroscope")


@pytest.mark.parametrize(
    ("cell", "number"),
    [("1,234", 1.234), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234", 1234), ("(0.5)", -0.5)],
)
def test_numbers_as_spreadsheets_write_them(cell, number):
    assert parse_number(cell) == number
