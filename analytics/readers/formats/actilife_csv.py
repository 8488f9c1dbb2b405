"""ActiLife's raw CSV export: ten header lines, then g, with idle sleep written as repeated rows."""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import cast, get_args

import numpy as np

from analytics.core.samples import Block
from analytics.core.translation import gettext
from analytics.readers.blocks import regroup, take
from analytics.readers.headers import parse_rate_hz
from analytics.readers.log import UNIX_EPOCH, Log
from analytics.readers.recording import DateOrder, ReadOptions
from analytics.readers.recording_info import EPOCH_SUMMARY
from analytics.readers.sources import Source
from analytics.readers.tables.delimited import DelimitedTable
from analytics.readers.tables.reading import Convention, read_table, without_zero_rows
from analytics.readers.tables.stamps import parse_stamp
from analytics.readers.tables.table import Columns
from analytics.readers.tables.timing import TimeRule

GROUP_S = 600


def decode(source: Source, options: ReadOptions, log: Log) -> Iterator[Block]:
    table = DelimitedTable(source)
    log.device = "ActiGraph"  # the header's model is unreliable
    log.serial_number = table.stated("Serial Number")
    log.set_up_anew = True
    has_epochs = re.search("[1-9]", table.stated("Epoch Period"))
    if has_epochs or "Data Table File" in table.layout.preamble:
        raise source.error(
            gettext(
                "{advice} In ActiLife, that is the .gt3x file or a RAW export.",
                advice=gettext(EPOCH_SUMMARY),
            )
        )
    title = table.stated("Data File Created By")
    rate = re.search(r" at (\S+) Hz", title)
    rate_hz = parse_rate_hz(rate[1]) if rate else None
    order = _date_order(title) or options.date_order
    start = f"{table.stated('Start Date')} {table.stated('Start Time')}"
    if order and math.isfinite(start_s := parse_stamp(start, order)):
        log.clock_at_zero = UNIX_EPOCH + timedelta(seconds=start_s)
    else:
        log.note(gettext("The start date in its header cannot be read."))
    convention = Convention(_unnamed_columns(table), "g", "deg/s", order, TimeRule(rate_hz))
    blocks = read_table(table, convention, options, log)
    if rate_hz and rate_hz.is_integer():
        blocks = _without_idle_sleep(blocks, int(rate_hz), log)
    return without_zero_rows(blocks, log)


def _date_order(title: str) -> DateOrder | None:
    """The order in a .NET pattern such as `M/d/yyyy`."""
    pattern = re.search(r"date format ([dMy\W]+)", title)
    order = "".join(dict.fromkeys(re.findall("[dmy]", pattern[1].lower()))) if pattern else ""
    return cast(DateOrder, order) if order in get_args(DateOrder) else None


def _unnamed_columns(table: DelimitedTable) -> Columns | None:
    if any(table.layout.names):
        return None
    numeric = tuple(filter(table.has_numbers, range(len(table.names))))
    return Columns(() if 0 in numeric else (0,), numeric) if len(numeric) == 3 else None


def _without_idle_sleep(blocks: Iterable[Block], rate_hz: int, log: Log) -> Iterator[Block]:
    """Sleep takes whole seconds, in which every row repeats the last one measured."""
    last = np.full((1, 3), np.nan, dtype=np.float32)
    for group in regroup(blocks, GROUP_S * rate_hz):
        acc = group.acc_mps2
        repeats = (acc == np.concatenate([last, acc[:-1]])).all(axis=1) & acc.any(axis=1)
        repeats &= np.isfinite(group.time_s)
        seconds = np.arange(0, len(group), rate_hz)
        asleep = np.add.reduceat(repeats, seconds, dtype=int) == rate_hz
        starts_s = group.time_s[seconds[asleep]]
        log.idle.add(starts_s, starts_s + 1)
        last = acc[-1:]
        yield take(group, ~np.repeat(asleep, rate_hz)[: len(group)])
