"""Addresses of a period's numbered pages, of which a report or a day links to hundreds."""

from uuid import UUID

from django.urls import reverse


class NumberedLinks:
    """`NumberedLinks("day", period.id)[3]` is the third day's. The route is reversed only once."""

    def __init__(self, route: str, period_id: UUID) -> None:
        self._before, _, self._after = reverse(route, args=[period_id, 0]).rpartition("/0/")

    def __getitem__(self, number: int) -> str:
        return f"{self._before}/{number:d}/{self._after}"
