"""`kstride simulate`: write a virtual patient's sensor files, with the truth beside them."""

from datetime import datetime
from pathlib import Path
from typing import Any

import click

from analytics.cli.options import parse_start, timezone_option
from analytics.core.errors import UnusableInputError
from analytics.simulation import period
from analytics.simulation.body import Placement
from analytics.simulation.formats import FORMATS
from analytics.simulation.profiles import PROFILES

MAX_DAYS = 366
MAX_POST_DAYS = 14


@click.command()
@click.option(
    "--profile",
    type=click.Choice(PROFILES),
    default="community",
    show_default=True,
    help="The life to lead: K1, K2, K2-K3, K3 or K3-K4, in this order.",
)
@click.option(
    "--days", type=click.IntRange(1, MAX_DAYS), default=14, show_default=True, help="Valid days."
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(FORMATS),
    default="cwa",
    show_default=True,
    help="A file a week (cwa), or a file a day.",
)
@click.option(
    "--out",
    "out_dir",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to. An earlier simulation in it is replaced.",
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="Another seed, other days.")
@click.option(
    "--start",
    metavar="DATE",
    default=period.DEFAULT_START.isoformat(),
    show_default=True,
    callback=parse_start,
    help="The first day.",
)
@timezone_option
@click.option(
    "--rate",
    "rate_hz",
    metavar="HZ",
    type=click.IntRange(min=1),
    help="Samples a second.  [default: 100; 50 for csv]",
)
@click.option(
    "--gyroscope/--no-gyroscope", "has_gyroscope", default=True, help="Record angular rate."
)
@click.option(
    "--placement",
    type=click.Choice(Placement, case_sensitive=False),
    default="mid_shank",
    show_default=True,
    help="Where the sensor is strapped: 0.08, 0.22 or 0.38 m above the ankle, or on the thigh.",
)
@click.option(
    "--sensor-height",
    "height_m",
    metavar="METRES",
    type=float,
    help="Above the ankle (or the knee, on a thigh), in place of the placement's own.",
)
@click.option(
    "--post-days",
    type=click.IntRange(0, MAX_POST_DAYS),
    default=0,
    help="Days in the post after the last valid day (cwa only).",
)
@click.option("--fall-day", type=click.IntRange(min=1), help="The day, from 1, that has a fall.")
def simulate(out_dir: Path, start: datetime | None, **settings: Any) -> None:
    """Write a simulated patient's sensor files, with the truth beside them."""
    first_date = start.date() if start else period.DEFAULT_START
    try:
        paths = period.simulate(out_dir=out_dir, start=first_date, **settings)
    except OSError as error:
        raise UnusableInputError(f"{out_dir}: cannot be written ({error.strerror}).") from error
    for path in paths:
        click.echo(path)
