from django.urls import reverse
from playwright.sync_api import expect

from clinic.consent_rule import current_consent
from clinic.models.patients import Patient
from tests.browser.checks import assert_accessible
from tests.clinic.security.full_record import make_full_record

PHONE = {"width": 375, "height": 740}


def test_an_administrator_invites_records_withdraws_and_sees_who_looked(
    page, sign_in, administrator, prosthetist, client_for
):
    patient = Patient.objects.create(clinic=administrator.clinic, reference="N-002")
    client_for(prosthetist).get(patient.get_absolute_url())
    sign_in(page, administrator)

    page.get_by_role("link", name="Missing").click()
    assert_accessible(page)
    page.get_by_role("link", name="N-002").click()
    page.get_by_role("link", name="Record consent").click()
    page.get_by_label("Analysis.").first.check()
    page.get_by_role("button", name="Record consent").click()
    page.get_by_role("link", name="Withdraw").click()
    page.get_by_role("button", name="Withdraw consent").click()
    expect(page.get_by_text("Withdrew all consent")).to_be_visible()
    assert current_consent(patient).replaces.purposes == ["analysis"]

    page.set_viewport_size(PHONE)
    assert_accessible(page)
    page.get_by_role("link", name="Who saw this record?").click()
    expect(page.get_by_role("region", name="Who saw this record")).to_contain_text("prosthetist")
    expect(page.get_by_role("row").filter(has_text="Record viewed").last).to_be_visible()
    events = page.locator(".table-scroll:has(.events)")
    assert events.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert_accessible(page)

    page.get_by_role("link", name="People").click()
    page.get_by_label("E-mail address").fill("new@example.org")
    page.get_by_label("Prosthetist:").check()
    page.get_by_role("button", name="Send the invitation").click()
    expect(page.get_by_text("Invited", exact=True)).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    assert_accessible(page)


def test_markup_in_a_record_is_drawn_as_text(
    page, live_server, sign_in, prosthetist, administrator
):
    record = make_full_record(prosthetist, administrator)
    sign_in(page, prosthetist)
    for route in ("report", "days"):
        page.goto(live_server.url + reverse(route, args=[record.period.id]))
        expect(page.get_by_role("heading", level=1)).to_have_text(record.patient.name)
        # Plotly reads markup in its labels too, so none of the record's may reach a figure raw.
        figures = page.locator("script[type='application/json']").evaluate_all(
            "scripts => JSON.stringify(scripts.map(script => JSON.parse(script.textContent)))"
        )
        assert "<b class" not in figures
        assert page.locator("b.x").count() == 0
