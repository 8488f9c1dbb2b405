import zlib

import pytest
from hypothesis import given, strategies as st

from clinic.recordings.compressed_parts import (
    DEFLATE,
    DIFFERENCES,
    MAX_PART_BYTES,
    DamagedPartError,
    PartTooLargeError,
    expand,
)

WHOLE = zlib.compress(b"abc")


@given(st.binary(max_size=100), st.integers(1, 20))
def test_differences_add_up_to_the_file_however_they_arrive(content, step):
    earlier = bytes(12) + content
    differences = bytes((now - then) % 256 for now, then in zip(content, earlier, strict=False))
    sent = zlib.compress(differences[::2] + differences[1::2])
    chunks = [sent[start : start + step] for start in range(0, len(sent), step)]

    assert b"".join(expand(chunks, DIFFERENCES)) == content


@pytest.mark.parametrize(
    "chunks", [[], [b"abc"], [WHOLE[:-1]], [WHOLE + b"x"], [WHOLE, WHOLE], [WHOLE[:-1] + b"x"]]
)
def test_only_one_whole_stream_is_taken(chunks):
    with pytest.raises(DamagedPartError):
        next(expand(chunks, DEFLATE))


def test_the_limit_is_exact():
    assert len(next(expand([zlib.compress(bytes(MAX_PART_BYTES), 1)], DEFLATE))) == MAX_PART_BYTES
    with pytest.raises(PartTooLargeError):
        next(expand([zlib.compress(bytes(MAX_PART_BYTES + 1), 1)], DEFLATE))


def test_nothing_past_the_limit_is_inflated():
    """The fault at the end is never reached."""
    sent = zlib.compress(bytes(MAX_PART_BYTES + (1 << 20)), 1)[:-4] + b"junk"
    with pytest.raises(PartTooLargeError):
        next(expand([sent], DEFLATE))


def test_a_stream_that_gives_nothing_is_not_read_for_ever():
    empty_blocks = b"\x00\x00\x00\xff\xff" * (MAX_PART_BYTES // 5 + 1)
    with pytest.raises(PartTooLargeError):
        next(expand([WHOLE[:2], empty_blocks], DEFLATE))
