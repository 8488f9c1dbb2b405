import json
import re
import subprocess
import sys
from datetime import date, datetime

import pytest
from click.testing import CliRunner

import analytics
from analytics.core import translation as words
from clinic.cli import main
from tests.recordings import STEPS, STRIDES, walk_csv


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "patient").mkdir()
    for day in (4, 5):
        (tmp_path / f"patient/{day}.csv").write_bytes(walk_csv(datetime(2025, 3, day, 9)))
    return tmp_path / "patient"


def test_a_folder_gives_what_the_command_writes(folder, tmp_path):
    results = analytics.analyse(str(folder), timezone="Europe/Oslo")
    results.write(tmp_path / "python")
    options = ["--timezone", "Europe/Oslo", "--out", str(tmp_path / "command")]
    printed = CliRunner().invoke(main, ["analyse", str(folder), *options]).stdout

    assert (results.summary.steps, results.strides.num_rows) == (2 * STEPS, 2 * STRIDES)
    assert printed == f"{results}\n"
    assert analytics.read_summary(tmp_path / "command") == results.summary
    for name in ("strides.csv", "behaviour.csv", "summary.json"):
        written = (tmp_path / "python" / name).read_bytes()
        assert written == (tmp_path / "command" / name).read_bytes()


def test_one_bar_runs_through_all_the_recordings_if_it_is_asked_for(folder, capsys):
    analytics.analyse(folder)
    assert capsys.readouterr().err == ""

    analytics.analyse(folder, progress=True)
    frames = capsys.readouterr().err.strip().split("\r")
    # The two are read side by side, so either may begin first.
    named = dict(re.findall(r"\((\d) of 2\) (\S+)", " ".join(frames)))
    assert {named["1"], named["2"]} == {"4.csv", "5.csv"}
    percents = [int(frame.partition("%")[0]) for frame in frames]
    assert percents == sorted(percents)
    assert frames[-1].startswith("100%")


def test_rules_decide_which_days_count(folder):
    rules = analytics.Rules(exclusions=[analytics.Exclusion(day=date(2025, 3, 5), reason="Ill")])
    days = analytics.analyse(folder, rules=rules).summary.days
    assert [day.status for day in days] == ["too_short", "excluded"]


def test_a_mistyped_path_is_not_passed_over(folder):
    with pytest.raises(analytics.UnusableFileError, match=r"6\.csv: It cannot be read"):
        analytics.analyse([folder / "4.csv", folder / "6.csv"])


def test_an_unusable_file_in_a_folder_is_left_out_with_a_warning(folder):
    (folder / "junk.cwa").write_bytes(b"\x01\x02" * 999)
    results = analytics.analyse(folder)
    assert results.summary.steps == 2 * STEPS
    assert [warning[:20] for warning in results.warnings] == ["junk.cwa is not used"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"files": []}, "No file"),
        ({"timezone": "Mars/Base"}, "not a time zone"),
        ({"sensor_height_m": 25}, "height"),
        ({"sensor_height_m": float("nan")}, "height"),
        ({"placement": "wrist"}, "shank or thigh"),
    ],
)
def test_a_bad_argument_is_named(folder, arguments, cause):
    with pytest.raises(analytics.UnusableInputError, match=cause):
        analytics.analyse(**{"files": folder} | arguments)


@pytest.mark.parametrize(
    "misspelt",
    [
        lambda: analytics.Thresholds(valid_day_hour=8),
        lambda: analytics.Rules(exclusion=[]),
        lambda: analytics.ReadOptions(rate=50),
        lambda: analytics.ColumnMapping(acc=("x", "y", "z"), gyroscope=("p", "q", "r")),
    ],
)
def test_a_misspelt_setting_is_not_ignored(misspelt):
    with pytest.raises(ValueError, match="Extra inputs"):
        misspelt()


def test_warnings_and_errors_pass_through_the_translator(folder, monkeypatch):
    monkeypatch.setattr(words, "_translate", lambda sentence: f"«{sentence}»")
    (folder / "empty.csv").touch()
    assert analytics.analyse(folder).warnings == ("«empty.csv is not used. «It is empty.»»",)


def test_importing_the_package_loads_no_heavy_library():
    program = "import analytics, json, sys; print(json.dumps(list(sys.modules)))"
    loaded = json.loads(subprocess.check_output([sys.executable, "-c", program]))
    assert not {"numpy", "numba", "django"} & set(loaded)
