"""`python -m tests.benchmarks.throughput`: two workers that share only Postgres, Redis and S3."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import click

from tests.benchmarks.installation import call, installation, serving
from tests.benchmarks.printing import print_row
from tests.benchmarks.recordings import fortnight, working_folder
from tests.system.service import free_port

WORKERS = 2


@contextmanager
def s3_server():
    """Returns the variables that name it."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with serving("moto.server", ["--host", "127.0.0.1", "--port", str(port)], os.environ, url):
        yield {
            "S3_BUCKET": "kstride-benchmark",
            "AWS_ENDPOINT_URL": url,
            "AWS_ACCESS_KEY_ID": "benchmark",
            "AWS_SECRET_ACCESS_KEY": "benchmark",
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
        }


@click.command()
@click.option("--folder", type=click.Path(path_type=Path), help="Keep the recordings here.")
@click.option("--periods", type=click.IntRange(1), default=4, show_default=True)
def main(folder, periods):
    """Upload some fortnights, then start the workers and time them until every report is ready."""
    with working_folder(folder) as folder, s3_server() as s3, installation(**s3) as cluster:
        call(cluster, "queue_periods", periods, [str(path) for path in fortnight(folder, "cwa")])
        began_s = time.time()
        for _ in range(WORKERS):
            cluster.start_worker(concurrency=1, queues="analysis")
        done = call(cluster, "await_periods")
    took_s = done["finished_s"] - began_s
    print_row(f"{periods} fortnights, {WORKERS} workers", f"{took_s:.0f} s")
    print_row("Periods an hour", f"{3600 * periods / took_s:.0f}")
    for what, key in (("Raw files", "raw"), ("Tables", "table"), ("Database rows", "row")):
        print_row(f"{what} of a period", f"{done[f'{key}_bytes'] / 1e6:,.1f} MB")


if __name__ == "__main__":
    main()
