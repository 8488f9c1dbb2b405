import json

import pytest
from click.testing import CliRunner

from analytics.classifiers.models import save_models, shipped_models
from clinic.cli import main
from tests.analytics.personal.courses import HOME, course
from tests.recordings import as_csv, walk_csv

HEADER = "start_s,end_s,terrain,aid\n"


@pytest.fixture
def kstride(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "short.csv").write_bytes(walk_csv())
    return lambda line: CliRunner().invoke(main, line.split())


def versions(tmp_path):
    return json.loads((tmp_path / "out" / "summary.json").read_text())["versions"]


def test_personalise_then_analyse(kstride, tmp_path):
    (tmp_path / "course.csv").write_bytes(as_csv(course().recording.samples))
    (tmp_path / "home.csv").write_bytes(as_csv(course(HOME, seed=1).recording.samples))
    rows = [f"{it.start_s},{it.end_s},{it.terrain},\n" for it in course().episodes]
    (tmp_path / "labels.csv").write_text("".join([HEADER, "0,5,stop,\n", *rows, "\n"]))
    assert "will be used" in kstride("personalise course.csv --labels labels.csv --out m").stdout
    assert kstride("analyse home.csv --model m --out out").exit_code == 0
    assert versions(tmp_path)["is_terrain_personal"]


def test_a_model_that_fails_its_check_is_written_and_falls_back(kstride, tmp_path):
    (tmp_path / "labels.csv").write_text(HEADER + "0,60,level,none\n")
    assert "falls back" in kstride("personalise short.csv --labels labels.csv --out m").stdout
    assert "did no better" in kstride("analyse short.csv --model m --out out").stderr
    assert not versions(tmp_path)["is_terrain_personal"]


def test_analyse_takes_general_models_too(kstride, tmp_path):
    save_models(shipped_models(), tmp_path / "m")
    assert kstride("analyse short.csv --model m --out out").exit_code == 0
    assert versions(tmp_path)["calibration"] is None


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ("", "empty"),
        ("from,to\n1,2\n", "needs the columns"),
        (HEADER, "labels no walking"),
        (HEADER + "0,9,lava,\n", "Line 2: terrain is 'lava'"),
        (HEADER + "0,9,level,\n9,nan,level,\n", "Line 3: end_s is 'nan'"),
        (HEADER + "-1,9,level,\n", "start_s is '-1'"),
        (HEADER + "0,9,level,stick\n", "Give one of these: none, aid."),
        ("start_s,end_s,terrain,terrain\n0,9,level,grass\n", "once each"),
        (HEADER + "9,2,level,\n", "ends before it starts"),
        (HEADER + "0,9,level,\n5,20,grass,\n", "overlap at 5 s"),
        (HEADER + "900,950,level,\n", "No stride was found"),
    ],
)
def test_unusable_labels_are_named_with_the_cause(kstride, tmp_path, labels, cause):
    (tmp_path / "labels.csv").write_text(labels)
    result = kstride("personalise short.csv --labels labels.csv --out m")
    assert result.exit_code == 2
    assert "labels.csv" in result.stderr
    assert cause in result.stderr
    assert not (tmp_path / "m").exists()


@pytest.mark.parametrize(("version", "cause"), [(1, "damaged at check"), (99, "Another release")])
def test_an_unusable_personal_model_is_refused(kstride, tmp_path, version, cause):
    save_models(shipped_models(), tmp_path / "m")
    features = json.loads((tmp_path / "m").read_text())["kstride_models"]
    content = {"kstride_personal_model": version, "features": features}
    (tmp_path / "m").write_text(json.dumps(content))
    result = kstride("analyse short.csv --model m --out out")
    assert (result.exit_code, cause in result.stderr) == (2, True)
