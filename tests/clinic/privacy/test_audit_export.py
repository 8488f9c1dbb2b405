import csv
from datetime import UTC, datetime, timedelta
from io import StringIO
from zoneinfo import ZoneInfo

import pytest
from django.urls import reverse

from clinic.models.audit import AuditEvent
from clinic.privacy import audit_export
from clinic.privacy.audit_meaning import with_meaning

AT = datetime(2024, 6, 1, 23, 30, 5, 999_999, tzinfo=UTC)


@pytest.fixture
def export(administrator, client_for):
    client = client_for(administrator)
    return lambda: client.get(reverse("audit-export"), {"until": "2024-12-31"})


def test_each_cell_is_text(export, patient, colleague):
    colleague.first_name, colleague.last_name = "=SUM(", '"Å")'
    colleague.save()
    patient.change(reference=" +44")
    events = patient.clinic.audit_events
    events.create(at=AT.replace(month=1, microsecond=0), action="clinic.created")
    events.create(
        at=AT,
        user=colleague,
        patient=patient,
        action="patient.listed",
        target="period 1",
        detail={"fields": ["é", None]},
        channel="api",
        route="api-reports",
        address="::1",
    )

    assert export().getvalue().decode("utf-8-sig").split("\r\n")[1:] == [
        '"2024-06-02T00:30:05+01:00","colleague","\'=SUM( ""Å"")","patient.listed","\' +44",'
        '"period 1","{""fields"": [""é"", null]}","api","api-reports","::1","patient.viewed"',
        '"2024-01-01T23:30:05+00:00","","","clinic.created","","","","system","","",'
        '"clinic.created"',
        "",
    ]


def test_it_is_read_in_short_queries_that_repeat_and_miss_nothing(
    export, clinic, monkeypatch, django_assert_max_num_queries
):
    monkeypatch.setattr(audit_export, "EVENTS_A_QUERY", 2)
    for number in range(5):
        clinic.audit_events.create(at=AT, action="page.viewed", target=number)
    parts = iter(export())
    text = next(parts)

    for _page in range(3):
        with django_assert_max_num_queries(2) as queries:
            text += next(parts)
        assert queries[0]["sql"].endswith("LIMIT 2")
        clinic.audit_events.create(at=AT, action="page.viewed", target="later")

    rows = csv.DictReader(StringIO((text + b"".join(parts)).decode("utf-8-sig")))
    assert [row["target"] for row in rows] == list("43210")


@pytest.mark.parametrize("zone", ["Europe/London", "Asia/Kathmandu", "Australia/Lord_Howe"])
def test_times_are_local_across_a_change_of_the_clocks(clinic, zone):
    nights = [datetime(2024, 10, 27, tzinfo=UTC), datetime(2024, 4, 6, 14, tzinfo=UTC)]
    nights.append(datetime(2024, 10, 5, 14, tzinfo=UTC))
    times = [night + n * timedelta(minutes=17, seconds=7) for night in nights for n in range(9)]
    AuditEvent.objects.bulk_create(AuditEvent(clinic=clinic, at=at) for at in times)

    lines = "".join(audit_export.audit_lines(with_meaning(clinic.audit_events), ZoneInfo(zone)))

    assert [row[0] for row in csv.reader(StringIO(lines))] == [
        at.astimezone(ZoneInfo(zone)).isoformat() for at in reversed(times)
    ]
