import csv
import json
from datetime import datetime

import pytest
from click.testing import CliRunner

from analytics.readers.opening import open_recordings
from clinic.cli import main

CHEAP = ("--profile", "household", "--rate", "25")


def simulate(out, *options):
    return CliRunner().invoke(main, ["simulate", "--out", str(out), *options])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def one_day(tmp_path_factory):
    out = tmp_path_factory.mktemp("simulated")
    assert simulate(out, *CHEAP, "--days", "1").exit_code == 0
    return out


def test_the_truth_files_agree_with_each_other(one_day):
    truth = json.loads((one_day / "truth.json").read_text())
    (day,) = truth["days"]
    spans = rows(one_day / "truth_behaviour.csv")
    worn_s = sum(float(s["end_s"]) - float(s["start_s"]) for s in spans if s["wear"] == "worn")
    assert truth["format_version"] == 1
    assert truth["files"] == ["simulated_household_001.cwa"]
    assert truth["steps"] == day["steps"] == 2 * len(rows(one_day / "truth_strides.csv"))
    assert day["wear_minutes"] == pytest.approx(worn_s / 60, abs=0.1)
    assert (day["date"], day["valid"], day["sensor_on_minutes"]) == ("2025-03-03", True, 1440)


def test_the_same_arguments_give_the_same_bytes_and_replace_an_earlier_run(one_day, tmp_path):
    (tmp_path / "simulated_athlete_002.ximu3").write_text("from an earlier run")
    (tmp_path / "simulated_by_hand.csv").write_text("not ours")
    simulate(tmp_path, *CHEAP, "--days", "1")
    assert contents(tmp_path) == contents(one_day) | {"simulated_by_hand.csv": b"not ours"}


def test_another_seed_gives_another_day(one_day, tmp_path):
    simulate(tmp_path, *CHEAP, "--days", "1", "--seed", "1")
    assert rows(tmp_path / "truth_strides.csv") != rows(one_day / "truth_strides.csv")


def test_an_ximu3_starts_a_file_each_morning_and_ignores_summer_time(tmp_path):
    when = ("--days", "2", "--start", "2025-03-29", "--timezone", "Europe/London")
    simulate(tmp_path, *CHEAP, "--format", "ximu3", *when)
    infos = [recording.info() for recording in open_recordings(tmp_path)]
    assert [(i.first_timestamp.day, i.first_timestamp.hour) for i in infos] == [(29, 7), (30, 6)]
    assert [info.duration_s / 3600 for info in infos] == pytest.approx([13, 13], abs=0.4)


def test_an_ax6_starts_a_file_each_week_with_its_clock_set_again(tmp_path):
    when = ("--days", "8", "--start", "2025-03-28", "--timezone", "Europe/London")
    simulate(tmp_path, *CHEAP, "--no-gyroscope", *when)
    _, second = open_recordings(tmp_path)
    assert second.info().clock_set_at == datetime(2025, 4, 4)
    assert second.info().rate_hz == pytest.approx(24.675, abs=0.001)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--rate", "60"), "must be one of 25, 50"),
        (("--format", "ximu3", "--no-gyroscope"), "always holds a gyroscope"),
        (("--format", "csv", "--post-days", "2"), "switched off in the post"),
        (("--days", "3", "--fall-day", "4"), "from 1 to 3"),
        (("--start", "9999-12-31"), "2000 to 2063"),
        (("--days", "0"), "--days"),
        (("--sensor-height", "nan"), "height"),
    ],
)
def test_what_cannot_be_simulated_is_refused_before_anything_is_written(tmp_path, options, cause):
    result = simulate(tmp_path / "out", *options)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    result = simulate(tmp_path / "file" / "out", *CHEAP, "--days", "1")
    assert result.exit_code == 2
    assert "file/out: cannot be written" in result.stderr
