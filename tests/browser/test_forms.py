import pytest
from django.urls import reverse
from playwright.sync_api import expect

from clinic.calibration.walks import start_walk
from clinic.models.calibrations import CalibrationWalk
from clinic.models.patients import Patient
from tests.browser.checks import assert_accessible


@pytest.fixture
def other_page(new_context, sign_in, colleague):
    page = new_context().new_page()
    sign_in(page, colleague)
    return page


def test_two_people_a_double_click_back_and_reload(
    page, other_page, live_server, sign_in, prosthetist, patient
):
    sign_in(page, prosthetist)
    for person, name in ((page, "Ann Lee"), (other_page, "Anne Leigh")):
        person.goto(live_server.url + reverse("patient-edit", args=[patient.id]))
        person.fill("[name=name]", name)
    other_page.fill("[name=date_of_birth]", "1960-02-01")
    other_page.get_by_role("button", name="Save").click()
    expect(other_page.locator("h1")).to_contain_text("Anne Leigh")
    page.fill("[name=prosthesis]", "Blade")
    page.get_by_role("button", name="Save").click()
    for _time in range(2):
        expect(page.locator(".conflict tbody td")).to_have_text(["Anne Leigh", "Ann Lee"])
        page.reload()
    page.set_viewport_size({"width": 375, "height": 667})
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1")).to_contain_text("Ann Lee")
    saved = Patient.objects.get()
    assert (saved.prosthesis, saved.date_of_birth.year) == ("Blade", 1960)
    page.go_back()
    expect(page.locator("[name=name]")).to_have_value("Ann Lee")

    page.goto(live_server.url + reverse("period-add", args=[patient.id]))
    page.fill("[name=last_date]", "0026-06-01")
    page.get_by_role("button", name="Add period").click()
    expect(page.locator("[name=last_date][aria-invalid]")).to_be_focused()
    page.fill("[name=last_date]", "")
    page.get_by_role("button", name="Add period").dblclick()
    page.wait_for_url("**/files/")
    assert patient.periods.count() == 1

    page.goto(live_server.url + reverse("tokens"))
    page.fill("[name=name]", "Sync")
    page.press("[name=name]", "Enter")
    secret = page.locator(".secret").inner_text()
    page.reload()
    assert (page.locator(".secret").inner_text(), prosthetist.tokens.count()) == (secret, 1)

    Patient.objects.create(clinic=patient.clinic, reference="N-002")
    page.goto(live_server.url + reverse("patients"))
    page.get_by_role("searchbox").fill("lee")
    page.get_by_role("button", name="Search").click()
    page.wait_for_url("**?found=*")
    page.get_by_role("link", name="Ann Lee").click()
    expect(page.locator("h1")).to_contain_text("Ann Lee")
    page.go_back()
    expect(page.locator("main li a")).to_have_text(["Ann Lee"])


def test_what_back_puts_in_a_form_does_not_undo_a_colleague_s_change(
    page, live_server, sign_in, prosthetist, patient
):
    def save_and_see(name):
        page.get_by_role("button", name="Save").click()
        expect(page.locator("h1")).to_contain_text(name)

    sign_in(page, prosthetist)
    page.goto(live_server.url + reverse("patient-edit", args=[patient.id]))
    page.fill("[name=name]", "Typed")
    page.goto(live_server.url)
    patient.change(side="left")
    page.go_back()
    save_and_see("Typed")
    assert Patient.objects.get().side == "left"

    patient.change(name="Theirs", side="right")
    page.go_back()
    expect(page.locator("[name=name]")).to_have_value("Theirs")
    save_and_see("Theirs")
    assert Patient.objects.get().side == "right"


def test_taps_outlast_their_tab_and_another_phone(
    page, other_page, live_server, sign_in, prosthetist, patient
):
    def saved_taps():
        return [tap.terrain for tap in CalibrationWalk.objects.get().taps]

    walk = start_walk(prosthetist, patient, "Foot")
    course = live_server.url + reverse("calibration-course", args=[walk.id])
    sign_in(page, prosthetist)
    other_page.goto(course)
    tab = page.context.new_page()
    tab.goto(course)
    page.goto("about:blank")
    page.context.set_offline(True)
    for terrain in ("level", "grass", "stop"):
        tab.click(f"[data-terrain={terrain}]")
    expect(tab.locator("#connection")).to_contain_text("No connection")
    tab.close()
    page.context.set_offline(False)
    assert saved_taps() == []
    page.goto(live_server.url)
    expect(page.get_by_role("status")).to_contain_text("now saved")
    assert saved_taps() == ["level", "grass", "stop"]

    other_page.click("[data-terrain=uneven]")
    expect(other_page.locator("#connection")).to_contain_text("Saved: 3. On this phone: 1.")
    assert saved_taps() == ["level", "grass", "stop"]
    other_page.get_by_role("button", name="Use this phone's taps").click()
    expect(other_page.locator("#connection")).to_have_text("Saved")
    assert saved_taps() == ["uneven"]
