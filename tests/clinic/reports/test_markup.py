"""What is written in Python for speed says what Django would have written."""

from datetime import time
from uuid import uuid4

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import formats as django_formats, translation

from clinic.reports.links import NumberedLinks
from clinic.reports.presentation import formats
from clinic.reports.presentation.blocks import Figure, Row, Table
from clinic.reports.presentation.criteria import CitedWalk, ShownDay
from clinic.reports.presentation.remembering import remembering_words
from clinic.templatetags.report_markup import grid_cells, shown_days

TEXT, ESCAPED = '<i a="b">&', "&lt;i a=&quot;b&quot;&gt;&amp;"
PERIOD = uuid4()
LINKS = {route: NumberedLinks(route, PERIOD) for route in ("day", "walk")}


@pytest.mark.parametrize("links", [LINKS, None])
def test_text_stays_text(links):
    table = Table("Title", [TEXT, TEXT], [Row([TEXT, TEXT], day=1)])
    context = {"table": table, "figures": [Figure(TEXT, TEXT, TEXT, TEXT)], "links": links}

    assert render_to_string("reports/table.html", context).count(ESCAPED) == 4
    assert render_to_string("reports/figures.html", context).count(ESCAPED) == 4
    assert grid_cells(["shown"], {"shown": TEXT}).count(ESCAPED) == 1
    assert shown_days(context, [ShownDay(1, TEXT, TEXT, [CitedWalk(2, TEXT)])]).count(ESCAPED) == 3


@pytest.mark.parametrize("route", LINKS)
def test_a_numbered_link_is_its_routes_address(route):
    assert LINKS[route][1200] == reverse(route, args=[PERIOD, 1200])


@pytest.mark.parametrize("language", ["en-gb", "en-us", "nb", "de", "de-ch", "hi", "en-in"])
def test_numbers_and_times_are_the_languages_own(language):
    with translation.override(language), remembering_words():
        for value, digits in [(0, 0), (0, 2), (-1234.5, 1), (12345678, 0), (999.25, 2)]:
            expected = django_formats.number_format(value, digits, force_grouping=True)
            assert formats.number(value, digits) == expected
        assert formats.clock(time(13, 5, 59)) == django_formats.time_format(time(13, 5, 59))


def test_no_word_is_remembered_for_the_next_page():
    for language, expected in [("en-gb", "1,000"), ("de", "1.000")]:
        with translation.override(language), remembering_words():
            assert formats.number(1000) == expected
