"""Work out from a table's first rows how its time column becomes seconds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from analytics.core.arrays import Floats
from analytics.core.samples import MAX_SAMPLE_INTERVAL_S, Block
from analytics.core.translation import gettext
from analytics.core.units import DAY_S
from analytics.readers.limits import MAX_RATE_HZ, MIN_RATE_HZ, RATE_ROUNDING
from analytics.readers.log import UNIX_EPOCH, Log
from analytics.readers.recording import ReadOptions, TimeUnit
from analytics.readers.recording_info import DISORDERED, EPOCH_SUMMARY
from analytics.readers.tables import bursts, retiming
from analytics.readers.tables.clocks import UNIX_CLOCK_S
from analytics.readers.tables.names import TIME_UNITS, Kind, understand, unit_in, utc_offset_in
from analytics.readers.tables.spacing import Spacing, measure_long_ticks, measure_spacing
from analytics.readers.tables.stamps import split_stamp
from analytics.readers.tables.table import PREVIEW_ROWS, Columns, Table

UNIT_S: dict[TimeUnit, float] = {
    "s": 1,
    "ms": 1e-3,
    "us": 1e-6,
    "ns": 1e-9,
    "days": DAY_S,
}
SPREADSHEET_DAY_ZERO = UNIX_EPOCH - timedelta(days=25_569)  # 30 December 1899
SPREADSHEET_DAYS = (30_000, 70_000)  # 1982 to 2091
USUAL_EPOCHS_S = (5, 10, 15, 30, 60)
TIME_OF_DAY_STEP_BACK_S = 2 * 3600  # further back than this is the next day
UNTIMED_RATE_HZ = 100  # only so that samples can be counted: no time is reported
RATES_AGREE_WITHIN = 0.05


@dataclass(frozen=True)
class TimeRule:
    """What a format or its header says about time."""

    rate_hz: float | None = None
    unit: TimeUnit | None = None
    wraps_at: int | None = None
    numbers_packets: bool = False  # so a skipped step is a lost sample
    unix_time_is_local: bool = False
    is_raw: bool = False  # known to be no summary by epoch
    pauses: tuple[Floats, Floats] | None = None  # as `retiming.insert_pauses` takes them


@dataclass(frozen=True)
class Timing:
    """Applied to a table's rows, it gives seconds."""

    columns: Columns
    rule: TimeRule
    unit_s: float
    spacing: Spacing  # in seconds
    is_time_of_day: bool = False
    is_local_clock: bool = False

    def apply(self, blocks: Iterator[Block], log: Log) -> Iterator[Block]:
        if not self.columns.time:
            blocks = retiming.number_rows(blocks)
        elif self.is_time_of_day:
            blocks = retiming.unwrap(blocks, DAY_S, TIME_OF_DAY_STEP_BACK_S)
        elif self.rule.wraps_at:
            blocks = retiming.unwrap(blocks, self.rule.wraps_at, self.rule.wraps_at / 2)
        if self.unit_s != 1:
            blocks = (replace(block, time_s=block.time_s * self.unit_s) for block in blocks)
        if self.rule.numbers_packets:
            interval_s = 1 / self.rule.rate_hz if self.rule.rate_hz else self.spacing.interval
            return retiming.count_lost_packets(blocks, interval_s, log)
        if self.rule.pauses:
            blocks = retiming.insert_pauses(blocks, *self.rule.pauses)
        if self.spacing.burst_period:
            log.note(gettext("Its stamps come in bursts, so its samples were spaced evenly."))
            blocks = bursts.spread_bursts(blocks, self.spacing.burst_period, self.spacing.interval)
        elif self.spacing.coarse_tick:
            log.note(gettext("Its stamps are coarser than its samples, which were spaced evenly."))
            blocks = retiming.spread_repeats(
                blocks, self.spacing.coarse_tick, self.spacing.interval
            )
        elif self.spacing.jittery:
            log.note(gettext("Its stamps are bunched or out of order, and were smoothed."))
            blocks = retiming.smooth_jitter(blocks, self.spacing.interval)
        return retiming.undo_clock_changes(blocks, log) if self.is_local_clock else blocks


def settle_timing(
    table: Table, columns: Columns, probe: Block, rule: TimeRule, options: ReadOptions, log: Log
) -> Timing:
    """`probe` is the table's first rows. The clock, if there is one, goes into `log`."""
    spacing = measure_spacing(probe) if columns.time else None
    if spacing is None:
        return _untimed(table, columns, probe, rule, options, log)
    if spacing.interval < 0:
        raise table.source.error(
            gettext("Its newest rows come first. Sort it by time, oldest first.")
        )
    if spacing.interval == 0:  # as many steps go back as forward
        raise table.source.error(gettext(DISORDERED))
    if columns.date_order:
        timing = _stamped(table, Timing(columns, rule, 1, spacing), log)
    else:
        known = probe.time_s[np.isfinite(probe.time_s)]
        first = float(max(np.median(known[:PREVIEW_ROWS]), np.median(known)))  # it may be reset
        unit = (
            rule.unit or options.time_unit or _find_unit(table, columns, rule, first, spacing, log)
        )
        if unit == "samples":
            if spacing.interval < 1 and not spacing.coarse_tick:
                raise table.source.error(
                    gettext(
                        "Its sample numbers are not whole. Save it without thousands separators."
                    )
                )
            return _counted(table, columns, rule, options, log)
        _take_numeric_clock(first, unit, rule, log)
        if unit == "days" and log.clock_at_zero:
            log.utc_offset_s = utc_offset_in(table.names[columns.time[0]])
        timing = Timing(columns, rule, UNIT_S[unit], spacing.scaled(UNIT_S[unit]))
    if not rule.numbers_packets:
        timing = _with_true_rate(table, timing, probe, options.rate_hz, log)
    return _within_limits(table, timing, can_ask=not (columns.date_order or options.time_unit))


def _with_true_rate(
    table: Table, timing: Timing, probe: Block, given_hz: float | None, log: Log
) -> Timing:
    """Stamps to the minute, or in long bursts, may show no rate; then the user must give it."""
    probe = replace(probe, time_s=probe.time_s * timing.unit_s)
    spacing = bursts.measure_bursts(probe, given_hz) or timing.spacing
    if spacing.coarse_tick and spacing.coarse_tick > MAX_SAMPLE_INTERVAL_S:
        spacing = measure_long_ticks(probe.time_s, spacing.coarse_tick)
    if not spacing.is_evident:
        fault = gettext("Its stamps are too coarse or too bunched to show its sampling rate.")
        is_too_low = given_hz and given_hz * spacing.interval < 1 - RATES_AGREE_WITHIN
        if spacing.coarse_tick and is_too_low:
            fault, given_hz = gettext("It has too many rows for the rate that was given."), None
        if rate_hz := _usable_rate(table, fault, timing.rule.rate_hz, given_hz, log):
            spacing = replace(spacing, interval=1 / rate_hz)
        elif spacing.interval * MIN_RATE_HZ > 1:
            spacing = replace(spacing, interval=1 / UNTIMED_RATE_HZ)
    if given_hz and abs(given_hz * spacing.interval - 1) > RATES_AGREE_WITHIN:
        log.note(
            gettext(
                "The rate that was given is not used, because its stamps show {rate_hz:.4g} Hz.",
                rate_hz=1 / spacing.interval,
            )
        )
    return replace(timing, spacing=spacing)


def _within_limits(table: Table, timing: Timing, can_ask: bool) -> Timing:
    if timing.spacing.interval * MIN_RATE_HZ > 1.01:
        raise table.source.error(
            gettext(
                "Its rows are {interval:.3g} s apart. {advice}",
                interval=timing.spacing.interval,
                advice=gettext(EPOCH_SUMMARY),
            )
        )
    if can_ask and timing.spacing.interval * MAX_RATE_HZ * RATE_ROUNDING < 1:
        raise table.ask(
            "time_unit",
            gettext(
                "Its times imply a rate over {most:,} Hz. Give their unit.",
                most=MAX_RATE_HZ,
            ),
        )
    return timing


def _untimed(
    table: Table, columns: Columns, probe: Block, rule: TimeRule, options: ReadOptions, log: Log
) -> Timing:
    """Rows are counted where there are no stamps, or they never change or cannot be read."""
    fault = None
    if columns.date_order and 0 < (first_s := probe.time_s[0]) < UNIX_CLOCK_S[1]:
        # A stamp that never advances still says when the recording began.
        _stamped(table, Timing(columns, TimeRule(), 1, Spacing(1)), log)
        if log.clock_at_zero:
            log.clock_at_first_sample = log.clock_at_zero + timedelta(seconds=first_s)
            log.clock_at_zero = None
    elif columns.time and not np.isfinite(probe.time_s).any():
        fault = gettext(
            "The times in its column {name!r} cannot be read; a spreadsheet may have shortened "
            "them.",
            name=table.names[columns.time[0]],
        )
        if options.rate_hz:
            log.note(gettext("{fault} Its rows were taken to have no gaps.", fault=fault))
    return _counted(table, replace(columns, time=(), date_order=None), rule, options, log, fault)


def _counted(
    table: Table,
    columns: Columns,
    rule: TimeRule,
    options: ReadOptions,
    log: Log,
    fault: str | None = None,
) -> Timing:
    fault = fault or gettext("It states neither its sampling rate nor usable times.")
    rate_hz = _usable_rate(table, fault, rule.rate_hz, options.rate_hz, log) or UNTIMED_RATE_HZ
    return Timing(columns, rule, 1 / rate_hz, Spacing(1 / rate_hz))


def _usable_rate(
    table: Table, fault: str, stated_hz: float | None, given_hz: float | None, log: Log
) -> float | None:
    """The header's rate, or else the user's. Without either, the question goes into `log`."""
    for rate_hz in filter(None, (stated_hz, given_hz)):
        if MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
            return rate_hz
        fault = gettext(
            "A rate of {rate_hz:g} Hz is outside {least} to {most:,} Hz.",
            rate_hz=rate_hz,
            least=MIN_RATE_HZ,
            most=MAX_RATE_HZ,
        )
    cause = gettext("{fault} Give the rate it was recorded at.", fault=fault)
    log.missing_rate = table.ask("rate", cause)
    return None


def _stamped(table: Table, timing: Timing, log: Log) -> Timing:
    stamp = next(filter(None, map(split_stamp, table.cells(*timing.columns.time))))
    if stamp.date is None:
        log.note(gettext("Its stamps have no date."))
        return replace(timing, is_time_of_day=True)
    named_s = utc_offset_in(*(table.names[at] for at in timing.columns.time))
    if stamp.utc_offset_s is not None:
        _take_utc_clock(UNIX_EPOCH, stamp.utc_offset_s, log)
    elif named_s is not None:
        _take_utc_clock(UNIX_EPOCH - timedelta(seconds=named_s), named_s, log)
    else:
        log.clock_at_zero = UNIX_EPOCH
        # A device's clock ignores summer time, but other software's stamps may follow it.
        log.set_up_anew |= not log.device
        return replace(timing, is_local_clock=not log.device)
    return timing


def _take_utc_clock(utc_at_zero: datetime, own_offset_s: int, log: Log) -> None:
    """Another of the table's clocks may have shown the wearer's offset, where this one is UTC."""
    log.utc_offset_s = own_offset_s or log.utc_offset_s or 0
    log.clock_at_zero = utc_at_zero + timedelta(seconds=log.utc_offset_s)


def _take_numeric_clock(first: float, unit: TimeUnit, rule: TimeRule, log: Log) -> None:
    if unit == "days" and SPREADSHEET_DAYS[0] < first < SPREADSHEET_DAYS[1]:
        log.clock_at_zero = SPREADSHEET_DAY_ZERO
    elif UNIX_CLOCK_S[0] < first * UNIT_S[unit] < UNIX_CLOCK_S[1]:
        if rule.unix_time_is_local:
            log.clock_at_zero = UNIX_EPOCH
        else:
            _take_utc_clock(UNIX_EPOCH, 0, log)


def _find_unit(
    table: Table, columns: Columns, rule: TimeRule, first: float, spacing: Spacing, log: Log
) -> TimeUnit:
    name = table.names[columns.time[0]]
    if stated := unit_in(name, TIME_UNITS):
        return stated
    if SPREADSHEET_DAYS[0] < first < SPREADSHEET_DAYS[1] and spacing.interval * MAX_RATE_HZ < 1:
        return "days"
    for unit, unit_s in UNIT_S.items():
        is_clock = unit != "days" and UNIX_CLOCK_S[0] < first * unit_s < UNIX_CLOCK_S[1]
        if is_clock and spacing.interval * unit_s <= max(USUAL_EPOCHS_S):
            return unit
    if spacing.interval == 1 or (understand(name).kind is Kind.COUNTER and spacing.interval > 1):
        return "samples"
    if spacing.interval < 1:
        return "s"
    most_hz = MAX_RATE_HZ * RATE_ROUNDING
    fitting = [u for u, s in UNIT_S.items() if MIN_RATE_HZ <= 1 / (spacing.interval * s) <= most_hz]
    is_raw = rule.is_raw or columns.gyro or spacing.coarse_tick
    if len(fitting) != 1 or (spacing.interval in USUAL_EPOCHS_S and not is_raw):
        raise table.ask(
            "time_unit",
            gettext(
                "Its time advances by {interval:g} a row, in no stated unit. Give the unit. "
                "If it is seconds, this is an epoch summary: export the raw signal.",
                interval=spacing.interval,
            ),
        )
    log.note(
        gettext(
            "Its time was taken to be in {unit}, the only unit that gives a usual rate.",
            unit=fitting[0],
        )
    )
    return fitting[0]
