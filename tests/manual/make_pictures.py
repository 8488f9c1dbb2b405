"""`python -m tests.manual.make_pictures`: make docs/pictures again, from a new demo.

It needs Chromium, as the browser tests do, and about 2.5 GB of temporary space.
"""

import json
import os
import shutil
import tempfile
from base64 import b64decode
from contextlib import contextmanager
from datetime import datetime, timedelta
from io import BytesIO
from pathlib import Path
from zoneinfo import ZoneInfo

import font_roboto
from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import sync_playwright

from clinic.demo.state import State
from clinic.reports.pdf.page_pictures import page_pictures
from tests.browser.checks import sign_in_at
from tests.recordings import STEPS, as_csv, short_walk
from tests.system.service import CHECKOUT, KSTRIDE, clean_environment, free_port, running, wait_for

FOLDER = CHECKOUT / "docs/pictures"
PICTURES = {
    *("lend", "sensor-check", "wearing-sheet", "files", "report", "criteria", "day", "diary"),
    *("sign", "signed", "signed-evidence", "worklist", "calibration", "trial", "outcomes"),
}
SAMPLE = "sample-report.pdf"

DESKTOP = {"width": 1180, "height": 700}
PHONE = {"width": 390, "height": 760}
COLOURS = 128
MARGIN = 14
MARK, MARK_COLOUR, MARK_HEIGHT = "Simulated data, from Kstride's demo", "#58399b", 26
DEMO_PERIODS = 6
DEMO_ZONE = ZoneInfo("Europe/London")
PATIENCE_S = 900

# The pages use the machine's own font. This makes it the same on every Linux machine.
FONTS = """<fontconfig><dir>{fonts}</dir><dir>/usr/share/fonts</dir><cachedir>{cache}</cachedir>
<match><edit name="family" mode="prepend" binding="strong"><string>Roboto</string></edit></match>
</fontconfig>"""


def save(name, png):
    """Store a picture with a small palette, above a band that marks it as simulated."""
    assert name in PICTURES
    shot = Image.open(BytesIO(png))
    picture = Image.new("RGB", (shot.width + 2, shot.height + 1 + MARK_HEIGHT), MARK_COLOUR)
    picture.paste(shot, (1, 1))
    font = ImageFont.truetype(font_roboto.font_files["Roboto"], 14)
    place = (10, picture.height - MARK_HEIGHT / 2)
    ImageDraw.Draw(picture).text(place, MARK, "white", font, anchor="lm")
    small = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1)
    small.save(FOLDER / f"{name}.png", optimize=True)


def photograph(page, name, down_to="main > *:visible"):
    """The page's content, from its top to the foot of the last element that matches `down_to`."""
    page.wait_for_load_state("networkidle")
    page.mouse.move(0, 0)
    page.evaluate("window.scrollTo(0, 0)")
    box, last = page.locator("main").bounding_box(), page.locator(down_to).last.bounding_box()
    clip = box | {"height": last["y"] + last["height"] + MARGIN - box["y"]}
    save(name, page.screenshot(clip=clip, full_page=True))


def follow(page, name):
    """Press the first link or button with this name, and wait for the page that it leads to."""
    link, button = (page.get_by_role(role, name=name, exact=True) for role in ("link", "button"))
    with page.expect_event("load"):
        link.or_(button).first.click()


def download(page, name):
    address = page.get_by_role("link", name=name, exact=True).first.get_attribute("href")
    return page.request.get(address).body()


def save_pages(pdf, *names):
    for name, drawn in zip(names, page_pictures(pdf), strict=False):
        save(name, b64decode(drawn.png_base64))


def open_patient(page, reference):
    page.goto("/patients/")
    with page.expect_event("load"):
        page.get_by_role("link", name=reference).click()


def lend_and_check(page, period):
    today = datetime.now(DEMO_ZONE).date()
    page.goto(f"/periods/{period}/files/")
    follow(page, "Lend a sensor")
    page.get_by_label("serial number").fill("6011834")
    page.get_by_label("Lent on").fill(str(today - timedelta(days=14)))
    page.get_by_label("Due back on").fill(str(today))
    page.get_by_label("Due back on").blur()
    photograph(page, "lend")
    follow(page, "Lend sensor")
    save_pages(download(page, "How to wear the sensor"), "wearing-sheet")

    open_patient(page, "DEMO-01")
    follow(page, "Check the sensor")
    start = datetime.now(DEMO_ZONE).replace(tzinfo=None) - timedelta(minutes=3)
    walk = {"name": "walk.csv", "mimeType": "text/csv", "buffer": as_csv(short_walk(), start)}
    page.get_by_label("The sensor's file").set_input_files(walk)
    page.get_by_label("Steps counted").fill(str(STEPS))
    follow(page, "Check")
    page.get_by_text("What was checked").wait_for()
    photograph(page, "sensor-check")
    page.goto("/")
    photograph(page, "worklist")


def read_and_sign(page, period):
    page.goto(f"/periods/{period}/files/")
    with page.expect_event("load"):
        page.get_by_role("button", name="Mark returned").click()
    page.reload()  # without its message
    photograph(page, "files")
    follow(page, "Report")
    photograph(page, "report", "#indication")
    save("criteria", page.locator("#criteria").screenshot())
    pdf = download(page, "PDF")
    (FOLDER / SAMPLE).write_bytes(pdf)
    save_pages(pdf, "signed", "signed-evidence")
    follow(page, "Sign a new version")
    page.locator("[name=level][value=K3]").check()
    page.mouse.click(0, 0)  # away from the field, so that it shows no focus
    save("sign", page.locator("main form").screenshot())
    page.goto(f"/periods/{period}/days/2/")
    photograph(page, "day", "main .card >> nth=0")
    follow(page, "Diary")
    photograph(page, "diary")


def start_calibration_walk(page):
    page.set_viewport_size(PHONE)
    open_patient(page, "DEMO-01")
    follow(page, "Start a calibration walk")
    with page.expect_event("load"):
        page.locator("main form .button-primary").click()
    photograph(page, "calibration")
    page.set_viewport_size(DESKTOP)


def compare(page):
    open_patient(page, "DEMO-02")
    follow(page, "Compare assessments")
    follow(page, "Read the signed version")
    photograph(page, "trial", "tbody:has-text('Timed Up and Go')")
    follow(page, "Outcomes")
    photograph(page, "outcomes", "main .card:has(table)")


@contextmanager
def signed_in(folder):
    """A browser's page, as the demo's prosthetist."""
    demo = json.loads((folder / "demo.json").read_text())
    account, fonts = demo["accounts"]["prosthetist"], folder / "fonts.conf"
    fonts.write_text(FONTS.format(fonts=Path(font_roboto.__file__).parent, cache=folder / "fonts"))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("KSTRIDE_CHROMIUM", "chromium")),
            args=["--disable-lcd-text", "--font-render-hinting=none"],
            env=os.environ | {"FONTCONFIG_FILE": str(fonts)},
        )
        page = browser.new_page(base_url=demo["url"], viewport=DESKTOP, locale="en-GB")
        page.set_default_timeout(120_000)
        sign_in_at(page, demo["url"], account["username"], account["password"])
        yield page


def take_pictures(folder):
    """`folder` is that of a running demo, to which this adds a loan, a check and a walk."""
    with signed_in(folder) as page:
        period = State.load(folder).periods[0]
        lend_and_check(page, period)
        read_and_sign(page, period)
        start_calibration_walk(page)
        wait_for(lambda: State.load(folder).finished == DEMO_PERIODS, PATIENCE_S)
        compare(page)


def main():
    with tempfile.TemporaryDirectory() as folder:
        command = [KSTRIDE, "demo", "--data", folder, "--port", str(free_port())]
        with running(command, clean_environment()):
            wait_for(Path(folder, "demo.json").exists, PATIENCE_S)
            take_pictures(Path(folder))


if __name__ == "__main__":
    main()
