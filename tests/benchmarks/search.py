"""`python -m tests.benchmarks.search`: finding a patient among 10,000, on either database."""

import os
import random
import statistics
import timeit
from functools import partial

import click
import django
from django.db import connection
from django.db.models import Q

from tests.benchmarks.printing import print_row

PATIENT_COUNT = 10_000
PAGE_ROWS = 50
SYLLABLES = ("an", "ber", "mül", "ler", "é", "mi", "le", "son", "øy", "vind", "ka", "ro", "th")
SEARCHES = ("vindka", "ber son", "4711", "nobody")


def made_up_name(chance):
    return " ".join("".join(chance.choices(SYLLABLES, k=3)).title() for _ in range(2))


def plain_match(patients, text):
    """The yardstick: a search that knows nothing of accents or punctuation."""
    for word in text.split():
        patients = patients.filter(Q(reference__icontains=word) | Q(name__icontains=word))
    return patients


def first_page(search, patients, text):
    found = search(patients, text).order_by("-updated_at", "id")
    return found.count(), list(found[:PAGE_ROWS])


def measure(turns):
    from clinic.models.clinics import Clinic
    from clinic.models.patients import Patient
    from clinic.patients.search import find_patients

    clinic, chance = Clinic.objects.create(name="Benchmark"), random.Random(1)
    Patient.objects.bulk_create(
        Patient(clinic=clinic, reference=f"P-{number:06}", name=made_up_name(chance))
        for number in range(PATIENT_COUNT)
    )
    connection.cursor().execute("ANALYZE")
    for text in SEARCHES:
        rivals = [
            partial(first_page, it, clinic.patients, text) for it in (find_patients, plain_match)
        ]
        times_s = [[timeit.timeit(rival, number=1) for rival in rivals] for _ in range(turns)]
        ours_ms, plain_ms = (1000 * statistics.median(it) for it in zip(*times_s, strict=True))
        figure = f"{ours_ms / plain_ms:.2f} ({ours_ms:.1f} ms over {plain_ms:.1f} ms)"
        print_row(f"{connection.vendor}, {text}", figure)


@click.command()
@click.option("--turns", type=click.IntRange(1), default=41, show_default=True)
def main(turns):
    """The two searches take turns, in a scratch database that is dropped afterwards."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")  # which need no secret
    django.setup()
    name = connection.settings_dict["NAME"]
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        measure(turns)
    finally:
        connection.creation.destroy_test_db(name, verbosity=0)


if __name__ == "__main__":
    main()
