import errno
import gzip
import subprocess
import sys
import tempfile
import zipfile

import pytest

from analytics.core.errors import UnusableFileError
from analytics.readers import containers, limits, sources
from analytics.readers.opening import open_recordings
from tests.analytics.readers import files
from tests.analytics.readers.files import assert_is_swing, csv_text, read, warned, zipped

MEMBERS = {
    "week 2/b.CWA": files.cwa(),
    "a.csv.gz": gzip.compress(csv_text().encode()),
    "broken.cwa": b"\1\2\3" * 500,
    "inner.zip": zipped({"c.gt3x": files.gt3x(files.gt3x_second(0))}, zipfile.ZIP_DEFLATED),
    ".DS_Store": b"\0\0\0\1",
    "__MACOSX/._b.CWA": b"\0\5",
    "README": b"Two weeks",
    "notes.txt": b"Worn on the left leg from 14 March.",
    "truth.json": b"{}",
    "truth_strides.csv": b"elapsed_s\n1\n",
}


def outcomes(path, name=None):
    found = []
    for recording in open_recordings(path, name=name):
        try:
            found.append((recording.name, recording.info().format))
        except UnusableFileError as error:
            found.append((error.name, None))
    return found


def test_a_folder_or_zip_gives_each_recording_and_each_fault_but_no_clutter(saved, tmp_path):
    for name, content in MEMBERS.items():
        saved(content, f"folder/{name}")
    expected = [
        ("a.csv.gz", "plain_csv"),
        ("broken.cwa", None),
        ("inner.zip/c.gt3x", "actigraph_gt3x"),
        ("week 2/b.CWA", "axivity_cwa"),
    ]
    assert outcomes(tmp_path / "folder") == expected
    in_zip = [(f"visit.zip/{name}", format_name) for name, format_name in expected]
    assert outcomes(saved(zipped(MEMBERS)), name="visit.zip") == in_zip


def test_the_converters_folder_is_one_recording_even_in_a_zip(saved):
    names = [
        f"{kind} {axis} ({unit})"
        for kind, unit in [("Gyroscope", "deg/s"), ("Accelerometer", "g")]
        for axis in "XYZ"
    ]
    rows = "".join(f"{3_000_000 + row * 10_000},0,0,0,0,0,1\n" for row in range(400))
    battery = "".join(f"{second}000000,88,4,{int(second == 4)}\n" for second in range(3, 7))
    folder = {
        "x/Inertial.csv": f"Timestamp (us),{','.join(names)}\n{rows}",
        "x/Battery.csv": f"Timestamp (us),Percentage (%),Voltage (V),Charging Status\n{battery}",
        "x/Command.json": '[\n    {"time":"2025/03/14 09.15.00"}\n]',
    }
    _, info = read(saved(zipped(folder)))
    assert (info.first_timestamp, info.charging, info.rate_hz) == (files.START, ((1, 2),), 100)


def test_names_in_an_archive_never_become_paths(saved, tmp_path):
    path = saved(zipped({"../../up\n.csv": csv_text()}), "deep/down/a.zip")
    samples, info = read(path)
    assert_is_swing(samples)
    assert info.name == "a.zip/../../up?.csv"
    assert [found for found in tmp_path.rglob("*") if found.is_file()] == [path]


def test_a_cut_off_gzip_keeps_what_came_before(saved):
    packed = gzip.compress(csv_text(count=3000).encode())
    _, info = read(saved(packed[: len(packed) // 2]))
    assert 500 < info.sample_count < 3000
    assert warned(info, "cut short")


def test_progress_rises_to_one(saved):
    (recording,) = open_recordings(saved(files.cwa(4000)), block_bytes=8192)
    fractions = [recording.fraction_read for _ in recording.blocks()]
    assert fractions == sorted(fractions)
    assert fractions[0] < 0.7 < fractions[-1] == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"README": "nothing"}), "holds no recording"),
        (zipped({"a.csv": csv_text()})[:-50], "damaged or cut short"),
        (zipped({"a.csv": csv_text()}).replace(b"9.80665", b"9.90665"), "damaged or cut short"),
        (zipped({"a.csv": "1"}).replace(b"\x14\x03\x14\0\0", b"\x14\x03\x14\0\1"), "password"),
        (zipped({"xl/workbook.xml": ""}), "spreadsheet"),
        (zipped({f"{n}.csv": "" for n in range(limits.MAX_MEMBERS + 1)}), "more than 2,000 files"),
        (zipped({"a": zipped({"b": zipped({"c": zipped({"d": csv_text()})})})}), "nested"),
        (csv_text() + "1" * 200_000, "line of more than 100,000"),
        (csv_text(count=3000) + "1" * 200_000 + "\n", "line of more than 100,000"),
    ],
    ids=range(9),
)
def test_archives_and_limits_are_refused_clearly(saved, content, cause):
    with pytest.raises(UnusableFileError, match=cause):
        read(saved(content))


@pytest.mark.parametrize(
    ("module", "limit", "pack", "cause"),
    [
        (containers, "MAX_FILE_BYTES", bytes, "larger than"),
        (containers, "MAX_UNPACKED_BYTES", lambda data: zipped({"a": data}), "unpacks to more"),
        (sources, "MAX_UNPACKED_BYTES", gzip.compress, "unpacks to more"),
    ],
)
def test_limits_of_size(saved, monkeypatch, module, limit, pack, cause):
    monkeypatch.setattr(module, limit, 5000)
    with pytest.raises(UnusableFileError, match=cause):
        read(saved(pack(files.cwa())))


def test_three_archives_deep_are_read(saved):
    inner = files.gt3x(files.gt3x_second(0))
    assert read(saved(zipped({"a": zipped({"b": zipped({"c": inner})})})))[1].sample_count == 30


def test_a_missing_file_is_a_fault_of_its_recording(tmp_path):
    (recording,) = open_recordings(tmp_path / "gone.cwa")
    with pytest.raises(UnusableFileError, match=r"gone\.cwa: It cannot be read: No such file"):
        recording.info()


def test_a_csv_loads_neither_numba_nor_pandas(saved):
    script = (
        "import sys, pathlib; from analytics.readers.opening import open_recordings\n"
        "next(open_recordings(pathlib.Path(sys.argv[1]))).info()\n"
        "print({'numba', 'pandas'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, saved(csv_text())]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda inner: zipped({"inner": inner})])
def test_an_archive_is_not_read_again_for_each_of_its_files(saved, monkeypatch, pack):
    members = {f"{number:02}.cwa": files.cwa(40 * number) for number in range(10, 30)}
    path = saved(pack(zipped(members, zipfile.ZIP_DEFLATED)))
    recordings = list(open_recordings(path))
    monkeypatch.setattr(zipfile.ZipInfo, "__init__", None)  # no directory is read again,
    if pack is not bytes:
        path.unlink()  # and a packed zip is not unpacked again
    assert [it.info().sample_count for it in recordings] == list(range(400, 1200, 40))


def test_a_packed_zip_is_read_in_place_if_there_is_no_room_to_copy_it(saved, monkeypatch):
    def no_room():
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "TemporaryFile", no_room)
    path = saved(gzip.compress(zipped({f"{number}.cwa": files.cwa() for number in range(10)})))
    assert [it.info().sample_count for it in open_recordings(path)] == [600] * 10
