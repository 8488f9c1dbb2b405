"""Expanding a part of an upload that the browser compressed (static/js/compression.js).

Its offset, length and checksum are those of the file's own bytes, and those are what is stored.
"""

import zlib
from collections.abc import Iterable, Iterator

import numpy as np

DEFLATE = "deflate"
DIFFERENCES = "differences-v1+deflate"
ENCODINGS = (DEFLATE, DIFFERENCES)
MAX_PART_BYTES = 8 << 20  # as sent, and as expanded
SAMPLE_BYTES = 12  # of an AX6: six channels of 16 bits


class DamagedPartError(Exception):
    """The part is not exactly one whole zlib stream."""


class PartTooLargeError(Exception):
    """The part, as sent or as expanded, is over MAX_PART_BYTES."""


def expand(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """Yield the file's bytes once the whole part has come. Nothing is read until they are asked
    for, and no more than one byte over the limit is ever inflated."""
    inflater, inflated, sent_bytes = zlib.decompressobj(), bytearray(), 0
    for chunk in chunks:
        sent_bytes += len(chunk)
        try:
            inflated += inflater.decompress(chunk, MAX_PART_BYTES + 1 - len(inflated))
        except zlib.error:
            raise DamagedPartError from None
        if max(sent_bytes, len(inflated)) > MAX_PART_BYTES:
            raise PartTooLargeError
    if not inflater.eof or inflater.unused_data:
        raise DamagedPartError
    yield _add_up(inflated) if encoding == DIFFERENCES else bytes(inflated)


def _add_up(differences: bytearray) -> bytes:
    """Each byte came as its difference from the one a sample earlier: the even ones first."""
    length, given = len(differences), np.frombuffer(differences, np.uint8)
    padded = np.zeros(length + -length % SAMPLE_BYTES, np.uint8)
    padded[0:length:2], padded[1:length:2] = np.split(given, [(length + 1) // 2])
    samples = padded.reshape(-1, SAMPLE_BYTES)
    np.cumsum(samples, axis=0, dtype=np.uint8, out=samples)
    return padded[:length].tobytes()
