"""The compiled parser gives pyarrow's very bits, or leaves the chunk to it."""

import numpy as np
import pytest

from analytics.readers.tables import delimited, regular_rows
from analytics.readers.tables.regular_rows import NUMERIC_TIME, STAMP, STAMP_WITH_ZONE, UNUSED
from tests.analytics.readers.files import PLAIN_HEADER, csv_text, read, stamped

CLEAN = csv_text()
ROW = "2024-02-29T23:59:59.5+01:00,1.5,-2,.25,left\n"
ROLES = np.array([STAMP_WITH_ZONE, 0, 1, 2, UNUSED])
REGULAR = {
    "as the contract has it": CLEAN,
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "decimal commas": csv_text(time=str).replace(",", ";").replace(".", ","),
    "utc": csv_text(time=stamped("%Y-%m-%d %H:%M:%S.%fZ")),
    "behind utc": csv_text(time=stamped("%Y-%m-%dT%H:%M:%S.%f-03:30")),
    "unix time": csv_text(time=lambda time_s: f"{1741943700.000123 + time_s:.6f}"),
    "a damaged row": CLEAN[:9000] + "?" + CLEAN[9000:],
    "no last line end": CLEAN.rstrip(),
    "columns in another order": CLEAN.replace(PLAIN_HEADER, "time,az,ay,ax,a,b,c"),
}


@pytest.mark.parametrize("name", REGULAR)
def test_a_file_reads_the_same_with_either_parser(saved, monkeypatch, name):
    path, parse, parsed = saved(REGULAR[name]), regular_rows.parse, []
    expected, expected_info = read(path, block_bytes=8192)

    def watched(*arguments, **options):
        parsed.append(parse(*arguments, **options))
        return parsed[-1]

    monkeypatch.setattr(delimited, "MIN_COMPILED_BYTES", 0)
    monkeypatch.setattr(regular_rows, "parse", watched)
    samples, info = read(path, block_bytes=8192)
    assert any(parsed)
    assert info == expected_info
    for name, values in vars(expected).items():
        np.testing.assert_array_equal(getattr(samples, name), values, strict=True)


def test_a_row_gives_its_values():
    block = regular_rows.parse(ROW.encode(), ROLES, ",")
    assert block.time_s.tolist() == [1_709_247_599.5]
    assert (block.acc_mps2.tolist(), block.gyro_rad_s) == ([[1.5, -2, 0.25]], None)


def test_decimals_are_rounded_correctly():
    rng = np.random.default_rng(0)
    values = rng.normal(size=5000) * 10.0 ** rng.integers(-3, 3, 5000)
    texts = [f"{value:.{number % 13}f}" for number, value in enumerate(values)]
    chunk = "".join(f"{text},{text},0,0\n" for text in texts).encode()
    block = regular_rows.parse(chunk, np.array([NUMERIC_TIME, 0, 1, 2]), ",")
    assert block.time_s.tobytes() == np.array(texts, float).tobytes()
    assert block.acc_mps2[:, 0].tobytes() == np.array(texts, np.float32).tobytes()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("2024", year) for year in ("2023", "1969", "2200", "20x4")),
        *(("-02-", month) for month in ("-00-", "-13-", "/02/")),
        *(("23:59:59", time) for time in ("24:00:00", "23:60:00", "23:59:60", "23.59.59")),
        *((".5+", fraction) for fraction in (".+", ".1234567890+")),
        *(("+01:00", zone) for zone in ("", "+24:00", "+0100", "+1")),
        *(("1.5", cell) for cell in ("", "-", ".", "1e3", " 1", "nan", "1.2.3", "9" * 19)),
        *(("1.5", cell) for cell in ("0.1234567890123", str(2**53 + 1))),
        *(("left", cell) for cell in ('"left"', "left,right", "le\rft", "left\n")),
        (",left", ""),
        (ROW, "2024-02-29T23:59:59+0\n"),
        (ROW, "2024\n"),
    ],
)
def test_anything_else_is_left_to_pyarrow(old, new):
    assert regular_rows.parse((ROW + ROW.replace(old, new)).encode(), ROLES, ",") is None


def test_a_zone_is_not_passed_over_in_a_file_that_began_without_one():
    assert regular_rows.parse(ROW.encode(), np.array([STAMP, *ROLES[1:]]), ",") is None
