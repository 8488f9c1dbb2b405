"""Whatever is done to a file, and wherever its reads end, it gives one result or one refusal."""

import gzip
import zipfile

import numpy as np
import pytest
from hypothesis import given, strategies as st

from analytics.core.errors import UnusableFileError
from tests.analytics.readers import files
from tests.analytics.readers.files import csv_text, read, stamped

GT3X_SECONDS = b"".join(files.gt3x_second(second, 26 * (second % 2)) for second in range(12))
VALID = {
    "cwa": files.cwa(1600, true_hz=98.5),
    "ximu3": files.ximu3(1500, charging=(2,)),
    "ximu3 ascii": files.ximu3(binary=False),
    "gt3x": files.gt3x(GT3X_SECONDS),
    "gt3x imu": files.gt3x(b"".join(files.gt3x_imu(12)) + GT3X_SECONDS),
    "gt3x old": files.gt3x(bytes(range(250)) * 9, "activity.bin"),
    "geneactiv": files.geneactiv(pages=5),
    "activpal": files.activpal(files.activpal_counts().tobytes() + b"\0\0\xc8", 40),
    "parquet": files.parquet(np.arange(600) / 100),
    "csv": csv_text(count=300).encode(),
    "csv coarse": csv_text(time=stamped("%d/%m/%Y %H:%M:%S"), count=300).encode("utf-16"),
    "actilife": files.actilife(csv_text("", None, 1, None, count=300)).encode(),
    "xsens": b"// Update Rate: 100Hz\n"
    + csv_text("PacketCounter,ax,ay,az", lambda s: f"{s * 100:.0f}", gyro=None, count=300).encode(),
    "gzip": gzip.compress(files.cwa(), mtime=0),
    "zip": files.zipped({"a": files.ximu3()}, zipfile.ZIP_DEFLATED),
}
PLACES = st.integers(0, 10_000).map(lambda part: part / 10_000)
OVERWRITES = st.lists(st.tuples(PLACES, st.binary(min_size=1, max_size=6)), max_size=3)


def outcome(path, block_bytes):
    try:
        samples, info = read(path, block_bytes)
    except UnusableFileError as error:
        return error.cause
    assert samples.time_s[0] == 0
    assert (np.diff(samples.time_s) > 0).all()
    assert (samples.time_s.dtype, samples.acc_mps2.dtype) == (np.float64, np.float32)
    signals = [part for part in (samples.acc_mps2, samples.gyro_rad_s) if part is not None]
    assert np.isfinite(signals).all()
    return info, samples.time_s.tobytes(), np.array(signals).tobytes()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "recording"


@pytest.mark.parametrize("kind", VALID)
@pytest.mark.parametrize("block_bytes", [211, 512, 4099])
def test_block_size_changes_nothing(path, kind, block_bytes):
    path.write_bytes(VALID[kind])
    whole = outcome(path, 1 << 20)
    assert not isinstance(whole, str)
    assert outcome(path, block_bytes) == whole


@pytest.mark.filterwarnings("error", "ignore:It looks like `register_random`")  # on Python 3.14
@pytest.mark.parametrize("kind", VALID)
@given(overwrites=OVERWRITES, cut=st.just(1) | PLACES, block_bytes=st.integers(1000, 5000))
def test_any_damage_gives_a_result_or_a_refusal(path, kind, overwrites, cut, block_bytes):
    content = bytearray(VALID[kind])
    for place, written in overwrites:
        at = int(place * len(content))
        content[at : at + len(written)] = written
    path.write_bytes(content[: int(cut * len(content))])
    assert outcome(path, block_bytes) == outcome(path, 1 << 20)
