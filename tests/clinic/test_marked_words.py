"""Under a pseudo-translation into Cyrillic letters, any Latin word left over was never marked."""

import html
import io
import json
import re
from html.parser import HTMLParser
from string import ascii_letters

import pytest
from django.urls import reverse
from django.utils import translation
from django.utils.translation import trans_real
from pypdf import PdfReader

from tests.analytics.summary.lives import COMMUNITY_WALK, GRASS, RUN, SLOPE, STAIRS, living
from tests.clinic.security.full_record import awkward, make_full_record
from tests.clinic.security.routes import PLAIN_ARGUMENTS, ROUTES
from tests.clinic.security.test_routes import url_map
from tests.fixtures import store_analysis

CYRILLIC = str.maketrans(ascii_letters, 2 * "".join(map(chr, range(0x430, 0x430 + 26))))
KEPT = re.compile(r"(%%|%(?:\(\w+\))?\d*[sdg]|\{[^}]*\}|</?\w[^>]*>)")  # placeholders and tags
WORD = re.compile("[A-Za-z]{2,}")
TYPED = f"{awkward('staff')} Zebedee prosthetist administrator example org sensor csv"
NAMES = "Kstride Europe London UTC English UK US Australia"
STORED_FILES = {"consent-scan", "signed-pdf"}
VERBATIM = {"code", "script", "textarea"}
READ_ATTRIBUTES = {"alt", "aria-label", "placeholder", "title"}
CHART_TEXT = {"hovertext", "name", "text", "ticktext"}


def pseudo(sentence):
    parts = KEPT.split(sentence)
    return "".join(part if n % 2 else part.translate(CYRILLIC) for n, part in enumerate(parts))


@pytest.fixture
def pseudo_translation(monkeypatch):
    for name in ("gettext", "ngettext", "pgettext", "npgettext"):
        real = getattr(trans_real, name)
        monkeypatch.setattr(translation._trans, name, lambda *a, real=real: pseudo(real(*a)))


class Reader(HTMLParser):
    """Collects what a page shows, or says to a screen reader."""

    def __init__(self, page):
        super().__init__()
        self.texts, self.inside = [], None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.texts += [text for name, text in attributes if name in READ_ATTRIBUTES]
        if tag in VERBATIM or ("name", "timezone") in attributes:
            self.inside = tag

    def handle_endtag(self, tag):
        if tag == self.inside:
            self.inside = None

    def handle_data(self, text):
        if self.inside == "script":
            json.loads(text, object_hook=self.read_chart)
        elif not self.inside:
            self.texts.append(text)

    def read_chart(self, part):
        self.texts += [
            html.unescape(str(part[key])).replace("<br>", " ") for key in CHART_TEXT & set(part)
        ]


def text_of(response):
    if response["Content-Type"] == "application/pdf":
        pages = PdfReader(io.BytesIO(response.getvalue())).pages
        return " ".join(page.extract_text() for page in pages)
    is_page = response["Content-Type"].startswith("text/html")
    return " ".join(Reader(response.text).texts) if is_page else ""


def test_every_word_of_every_page_and_pdf_can_be_translated(
    pseudo_translation, prosthetist, administrator, client_for
):
    record = make_full_record(prosthetist, administrator)
    life = living(COMMUNITY_WALK, STAIRS, SLOPE, GRASS, RUN, days=5)
    store_analysis(record.period, life.analysis(simulated=True))
    ids = PLAIN_ARGUMENTS | {f"{kind}_id": row.id for kind, row in vars(record).items()}
    clients = {"prosthetist": client_for(prosthetist), "administrator": client_for(administrator)}

    allowed, unmarked, pages = set(WORD.findall(f"{TYPED} {NAMES}")), {}, 0
    for name, arguments in url_map():
        if name in ROUTES and ROUTES[name].method == "get" and name not in STORED_FILES:
            role = max(ROUTES[name].allowed & set(clients))
            address = reverse(name, kwargs={part: ids[part] for part in arguments})
            text = re.sub(r"\b[0-9a-f]{12}\b", "", text_of(clients[role].get(address)))
            pages += bool(text)
            if left := set(WORD.findall(text)) - allowed:
                unmarked[name] = sorted(left)

    assert pages > 55
    assert not unmarked, "\n".join(f"{name}: {words}" for name, words in unmarked.items())
