"""What each release stored must open, whole, in this one."""

import hashlib
import json
import sqlite3
import subprocess
import uuid
import zipfile
from contextlib import closing

import pytest

from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, run_scripts

RENAMED = {
    (f"clinic.{it}", "prosthesis"): "prosthesis_text" for it in ("period", "calibrationwalk")
}
DROPPED = {("clinic.signedreport", "revision")}  # by a migration, on purpose
RELEASES = sorted((CHECKOUT / "tests/system/releases").iterdir())
FIRST_PATIENT = {
    "name": "Simulated 测试",
    "shares_prosthesis": True,  # one record, for the period and the calibration walk
    "notes": "Two\nlines",
    "steps": 60,
    "steps_recomputed": 60,
    "steps_combined_again": 60,
    "has_personal_model": True,
    "excluded_because": "A fall",
    "signed": ["K2", 60],
    "as_signed": {"pdf": True, "page": True},
    "is_signed": [True, False, True],  # as stored, after a change, and with that undone
    "damaged_files": 0,
    "failed_pages": [],
}
AROUND_A_FALL = pytest.approx(120, abs=2)  # steps; the fall itself may pass for a stride
ADDITIONS = {
    "failed_pages": [],
    "steps": [AROUND_A_FALL, 60],
    "knows_other_leg": True,
    "fall_confirmed": True,
    "remembered_columns": ["a", "b", "c"],
    "checked_steps": 60,
    "signed": ["K3", AROUND_A_FALL, "simulated signer"],
    "keeps_letterhead": True,
    "trial": ["A knee", 2],
    "pdfs_as_signed": [True, True],
    "export_is_whole": True,
    "authenticator_works": True,
    "is_signed": True,
    "steps_combined_again": AROUND_A_FALL,
}


def lost_from(backup, contents):
    """Each file, and each value of each row, that the release stored and is no longer there."""
    tables = {label.lower(): rows for label, rows in contents["rows"].items()}
    with zipfile.ZipFile(backup) as archive:
        for name in archive.namelist():
            folder, _, rest = name.partition("/")
            if folder == "files":
                if contents["files"].get(rest) != hashlib.sha256(archive.read(name)).hexdigest():
                    yield name
            elif folder == "database":
                rows = map(json.loads, archive.read(name).splitlines())
                yield from values_lost(rest.removesuffix(".jsonl"), rows, tables)


def values_lost(label, rows, tables):
    for row in rows:
        key = "id" if "id" in row else "period_id"
        kept = next((it for it in tables[label] if it[key] == row[key]), {})
        for field, value in row.items():
            now = kept.get(RENAMED.get((label, field), field), "missing")
            if now != value and (label, field) not in DROPPED:
                yield label, field, value, now


@pytest.mark.parametrize("kept_as", ["data", "backup"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_data_opens(release, kept_as, tmp_path):
    environment = clean_environment(KSTRIDE_DATA=str(tmp_path), SECRET_KEY="only-for-tests")
    if kept_as == "data":
        with zipfile.ZipFile(release / "data.zip") as archive:
            archive.extractall(tmp_path)
        subprocess.run([KSTRIDE, "manage", "migrate", "-v0"], env=environment, check=True)
    else:
        subprocess.run([KSTRIDE, "restore", release / "backup.zip"], env=environment, check=True)

    has_additions = release.name != "0.1.0"
    scripts = ["use_clinic", "use_additions"] if has_additions else ["use_clinic"]
    contents, *found = run_scripts(environment, "contents", *scripts)

    assert list(lost_from(release / "backup.zip", contents)) == []
    assert found == ([FIRST_PATIENT, ADDITIONS] if has_additions else [FIRST_PATIENT])


def test_a_backup_keeps_two_record_numbers_that_differ_only_in_case(tmp_path):
    backup, table = tmp_path / "backup.zip", "database/clinic.patient.jsonl"
    added = ["Å-1", "å-1", "b-2", "B-2"]
    with zipfile.ZipFile(RELEASES[0] / "backup.zip") as old, zipfile.ZipFile(backup, "w") as new:
        patient = json.loads(old.read(table))
        rows = [patient, *(patient | {"id": str(uuid.uuid4()), "reference": it} for it in added)]
        for name in old.namelist():
            new.writestr(
                name, "\n".join(map(json.dumps, rows)) if name == table else old.read(name)
            )
    (tmp_path / "data").mkdir()
    environment = clean_environment(
        KSTRIDE_DATA=str(tmp_path / "data"), SECRET_KEY="only-for-tests"
    )
    subprocess.run([KSTRIDE, "restore", backup], env=environment, check=True)

    with closing(sqlite3.connect(next((tmp_path / "data").glob("*.sqlite3")))) as database:
        kept = database.execute("SELECT reference FROM clinic_patient WHERE search_text != ''")
        assert {reference for (reference,) in kept} == {patient["reference"], *added}
