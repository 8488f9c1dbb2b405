import csv
import json
import subprocess
import sys
import zipfile
from datetime import datetime, timedelta

import pytest
from click.testing import CliRunner

from clinic.cli import main
from tests.recordings import STEPS, STRIDES, as_csv, short_walk, walk_csv

OUTPUTS = ("strides.csv", "behaviour.csv", "summary.json")


@pytest.fixture
def analyse(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "walk.csv").write_bytes(walk_csv())
    return lambda *arguments: CliRunner().invoke(main, ["analyse", "--out", "out", *arguments])


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def summary(folder):
    return json.loads((folder / "out/summary.json").read_text())


def test_it_writes_the_three_files_of_the_contract(analyse, tmp_path):
    assert analyse("walk.csv", "--timezone", "America/New_York").exit_code == 0

    strides, found = rows(tmp_path / "out/strides.csv"), summary(tmp_path)
    assert len(strides) == STRIDES
    assert list(strides[0])[:11] == [
        *("time", "elapsed_s", "duration_s", "cadence_spm", "bout", "terrain"),
        *("terrain_confidence", "length_m", "rise_m", "aid", "running"),
    ]
    since = datetime.fromisoformat(strides[0]["time"]) - datetime.fromisoformat(found["start"])
    assert found["start"] == "2025-03-04T09:00:00-05:00"
    assert since.total_seconds() == pytest.approx(float(strides[0]["elapsed_s"]), abs=0.002)
    assert found["steps"] == sum(found["terrain"].values()) == sum(found["aid"].values()) == STEPS
    assert found["k_level"]["indicated"] is None
    behaviour = rows(tmp_path / "out/behaviour.csv")
    assert [row["state"] for row in behaviour] == ["standing", "walking", "standing"]
    assert [row["start_s"] for row in behaviour] == ["0", *(r["end_s"] for r in behaviour[:-1])]


def test_stride_times_follow_a_clock_change_that_the_device_ignores(analyse, tmp_path):
    (tmp_path / "night.csv").write_bytes(walk_csv(datetime(2025, 3, 30, 1) - timedelta(seconds=20)))
    analyse("night.csv", "--timezone", "Europe/London")

    first, *_, last = [row["time"] for row in rows(tmp_path / "out/strides.csv")]
    assert (first[11:16], first[-6:]) == ("00:59", "+00:00")
    assert (last[11:16], last[-6:]) == ("02:00", "+01:00")


def test_the_same_input_gives_the_same_bytes_in_another_process(analyse, tmp_path):
    analyse("walk.csv")
    program = "from clinic.cli import main; main()"
    command = [sys.executable, "-c", program, "analyse", "walk.csv", "--out", "again"]
    subprocess.run(command, check=True, capture_output=True)

    for name in OUTPUTS:
        assert (tmp_path / "out" / name).read_bytes() == (tmp_path / "again" / name).read_bytes()


def test_without_a_start_days_count_from_the_first_sample(analyse, tmp_path):
    (tmp_path / "undated.csv").write_bytes(walk_csv(None))
    analyse("undated.csv")

    assert {row["time"] for row in rows(tmp_path / "out/strides.csv")} == {""}
    assert [(day["date"], day["steps"]) for day in summary(tmp_path)["days"]] == [(None, STEPS)]


def test_a_recording_without_a_step_gives_empty_results(analyse, tmp_path):
    (tmp_path / "still.csv").write_bytes(as_csv(short_walk().between(0, 3)))

    assert analyse("still.csv").exit_code == 0
    assert (summary(tmp_path)["steps"], rows(tmp_path / "out/strides.csv")) == (0, [])


def test_an_unusable_file_is_named_and_nothing_is_written(analyse, tmp_path):
    result = analyse("missing.cwa")

    assert result.exit_code == 2
    assert result.stderr.startswith("Error: missing.cwa: ")
    assert not (tmp_path / "out").exists()


def test_beside_an_unusable_file_the_others_are_analysed(analyse, tmp_path):
    (tmp_path / "junk.cwa").write_bytes(b"\x01\x02" * 999)

    assert analyse("walk.csv", "junk.cwa").exit_code == 2
    assert summary(tmp_path)["steps"] == STEPS
    assert "junk.cwa is not used" in " ".join(summary(tmp_path)["warnings"])


def test_an_unusable_member_of_a_zip_is_only_a_warning(analyse, tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("walk.csv", walk_csv())
        archive.writestr("junk.cwa", b"\x01\x02" * 999)

    result = analyse("both.zip")

    assert (result.exit_code, summary(tmp_path)["steps"]) == (0, STEPS)
    assert "Warning: both.zip/junk.cwa" in result.stderr


@pytest.mark.parametrize(
    "option", [("--timezone", "Mars/Base"), ("--start", "soon"), ("--sensor-height", "25")]
)
def test_a_bad_option_is_named(analyse, option):
    result = analyse("walk.csv", *option)
    assert (result.exit_code, option[0] in result.stderr) == (2, True)
