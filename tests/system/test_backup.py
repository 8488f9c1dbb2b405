import subprocess
import zipfile

import pytest
from click.testing import CliRunner

from clinic.cli import main
from tests.system.service import KSTRIDE, clean_environment, on_services, run_scripts


def kstride(environment, *arguments):
    return subprocess.run([KSTRIDE, *arguments], env=environment, capture_output=True, text=True)


@pytest.mark.services
@pytest.mark.long
def test_a_clinic_moves_to_postgres_and_back_with_everything_as_it_was(tmp_path):
    embedded = clean_environment(KSTRIDE_DATA=str(tmp_path / "embedded"))
    (tmp_path / "embedded").mkdir()
    (tmp_path / "embedded/secret_key").write_text("the embedded service's key")
    kstride(embedded, "manage", "migrate")
    [original] = run_scripts(embedded, "fill_clinic", "contents")
    assert len(original["rows"]["clinic.SignedReport"]) == 2
    assert kstride(embedded, "backup", tmp_path / "first.zip").returncode == 0

    with on_services() as postgres:
        postgres |= {"KSTRIDE_DATA": str(tmp_path / "moved"), "SECRET_KEY": "another key"}
        restored = kstride(postgres, "restore", tmp_path / "first.zip")
        assert (restored.returncode, "SECRET_KEY_FALLBACKS" in restored.stderr) == (0, True)
        assert run_scripts(postgres, "contents") == [original]
        assert kstride(postgres, "backup", tmp_path / "second.zip").returncode == 0

        again = kstride(postgres, "restore", tmp_path / "first.zip")
        assert (again.returncode, "already holds a clinic" in again.stderr) == (2, True)
        # New rows get new numbers.
        assert kstride(postgres, "manage", "reanalyse", "--all").stdout == "Periods queued: 3.\n"

    back = clean_environment(KSTRIDE_DATA=str(tmp_path / "back"))
    assert kstride(back, "restore", tmp_path / "second.zip").returncode == 0
    assert run_scripts(back, "contents") == [original]


@pytest.mark.parametrize(
    ("manifest", "cause"), [("not JSON", "not a backup"), ('{"format_version": 99}', "newer")]
)
def test_what_is_not_a_usable_backup_is_refused(tmp_path, monkeypatch, manifest, cause):
    monkeypatch.setenv("KSTRIDE_DATA", str(tmp_path / "data"))
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
        archive.writestr("manifest.json", manifest)

    result = CliRunner().invoke(main, ["restore", str(tmp_path / "backup.zip")])

    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not (tmp_path / "data").exists()
