"""The integrator's guide runs as it is printed."""

import re
from pathlib import Path

import pytest

from api.fhir.codes import KSTRIDE
from clinic.models.patients import Patient
from clinic.models.webhooks import Event
from clinic.services.webhook_delivery import send_due
from clinic.services.webhooks import add_webhook, announce
from tests.api.records import secret_for, walking_csv
from tests.clinic.integration.receiver import receiving

GUIDE = (Path(__file__).parents[2] / "docs" / "integrators.md").read_text()


def test_the_examples_run(
    live_server, worker, prosthetist, administrator, tmp_path, monkeypatch, settings
):
    monkeypatch.setenv("KSTRIDE_URL", live_server.url)
    monkeypatch.setenv("KSTRIDE_TOKEN", secret_for(prosthetist))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "recording.csv").write_bytes(walking_csv())
    names = {}
    for example in re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL):
        exec(example, names)
    names["http"].close()

    assert names["summary"]["steps"] == pytest.approx(52, abs=4)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF-")
    assert len(names["copies"]) == 3  # the patient and two periods
    assert names["days"]
    assert names["steps"] == []  # half a minute makes no valid day

    with receiving(settings) as receiver:
        secret = add_webhook(administrator, receiver.url, [Event.REPORT_SIGNED]).secret
        announce(Event.REPORT_SIGNED, Patient.objects.get())
        send_due()
    [(_, headers, body)] = receiver.received
    assert names["is_genuine"](secret, headers, body)
    assert not names["is_genuine"](secret, headers, body + b" ")


def test_the_guide_states_the_real_limit_and_code_system(settings):
    assert f"{settings.API_REQUESTS_PER_MINUTE:,} requests a minute" in GUIDE
    assert KSTRIDE in GUIDE
