"""The parts of a report that repeat hundreds of times, for which a template is too slow.

Every text here passes through `escape`.
"""

import re
from collections.abc import Mapping, Sequence
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from clinic.reports.links import NumberedLinks
from clinic.reports.presentation.blocks import Figure, Row, Table
from clinic.reports.presentation.criteria import ShownDay
from clinic.reports.presentation.day_pictures import DayPicture

register = template.Library()

Links = Mapping[str, NumberedLinks]  # by route

NUMBER = re.compile(r"(<?\d(?:[\d.,–\u00a0\u202f]*\d)?%?)")


@register.simple_tag
def figure_items(figures: Sequence[Figure], is_brief: bool) -> SafeString:
    """The entries of a description list. Numbers are bold, so that units can be set smaller."""

    def item(figure: Figure) -> str:
        parts = enumerate(map(escape, NUMBER.split(str(figure.value))))
        entries = {
            "value": "".join(f"<b>{text}</b>" if place % 2 else text for place, text in parts),
            "note": escape(str(figure.note)),
            "definition": "" if is_brief else escape(str(figure.definition)),
        }
        details = [f'<dd class="figure-{kind}">{it}</dd>' for kind, it in entries.items() if it]
        return f"<div><dt>{escape(str(figure.label))}</dt> {' '.join(details)}</div>"

    return mark_safe("\n".join(map(item, figures)))


@register.simple_tag(takes_context=True)
def table_contents(context: template.Context, table: Table) -> SafeString:
    """A table's head and body. With `links` in the context, a day links to its page."""
    links = context.get("links") or {}
    kinds = [' class="number"' * (n >= table.text_columns) for n in range(len(table.columns))]
    heads = [
        f'<th scope="col"{kind}>{escape(str(name))}</th>'
        for kind, name in zip(kinds, table.columns, strict=True)
    ]
    rows = "\n".join(_row(row, kinds, links) for row in table.rows)
    return mark_safe(f"<thead><tr>{' '.join(heads)}</tr></thead>\n<tbody>{rows}</tbody>")


def _row(row: Row, kinds: Sequence[str], links: Links) -> str:
    name, *values = map(str, row.cells)
    cells = [
        f"<td{kind}>{escape(value)}</td>" for kind, value in zip(kinds[1:], values, strict=True)
    ]
    classes = "day" * bool(row.day) + " uncounted" * (not row.counted)
    head = _link(links, "day", row.day, name)
    return f'<tr class="{classes}"><th scope="row">{head}</th> {" ".join(cells)}</tr>'


@register.simple_tag
def grid_cells(cells: Sequence[str], meanings: Mapping[str, str]) -> SafeString:
    """A criterion's mark for each day."""
    marks = {
        cell: f'<td class="grid-day"><span class="cell cell-{escape(cell)}" role="img" '
        f'aria-label="{escape(meaning)}"></span></td>'
        for cell, meaning in meanings.items()
    }
    return mark_safe("".join(marks[cell] for cell in cells))


@register.simple_tag(takes_context=True)
def shown_days(context: template.Context, days: Sequence[ShownDay]) -> SafeString:
    """List items: each day that shows a criterion, and the walks that did."""
    links = context.get("links") or {}

    def item(day: ShownDay) -> str:
        walks = "".join(f" · {_link(links, 'walk', it.number, it.label)}" for it in day.walks)
        return f"<li>{_link(links, 'day', day.number, day.name)}: {escape(day.value)}{walks}</li>"

    return mark_safe("\n".join(map(item, days)))


@register.simple_tag(takes_context=True)
def day_link(context: template.Context, day: DayPicture) -> SafeString:
    return mark_safe(_link(context.get("links") or {}, "day", day.number, day.name))


@register.simple_tag
def day_shapes(day: DayPicture) -> SafeString:
    """SVG, in minutes across and per cent high: the spells of wear, and a bar for each hour."""
    worn = [
        f'<rect class="worn" x="{x:d}" width="{width:d}" height="100"/>' for x, width in day.worn
    ]
    bars = [
        f'<path d="M{60 * hour} 100m4 0v-{height:d}h52V100z"/>'
        for hour, height in enumerate(day.bars)
        if height
    ]
    return mark_safe("".join(worn + bars))


def _link(links: Links, route: str, number: int | None, text: str) -> str:
    if not (links and number):
        return escape(text)
    return f'<a href="{links[route][number]}">{escape(text)}</a>'
