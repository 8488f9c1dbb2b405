"""One way to read, search and page through any kind of resource."""

import heapq
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cmp_to_key, partial, reduce
from itertools import islice
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet
from rest_framework.exceptions import ValidationError

from api.fhir.codes import Json, pruned
from api.fhir.parameters import (
    Condition,
    DateParameter,
    Parameter,
    TokenParameter,
    by_uuid,
    split,
)
from api.fhir.sorting import SortRule, compare, parse_sort, sort_values
from api.paging import UNKNOWN_CURSOR, following, read_cursor, write_cursor
from clinic.common.sealing import seal, unseal
from clinic.models.users import Role, User

ORDER = ("created_at", "id")
UUID_LENGTH = 36
MAX_VALUES = 100  # in one search; databases limit how deep a condition may be
ROWS_A_FETCH = 20  # a row can hold a whole summary

COMMON: dict[str, Parameter] = {
    "_id": TokenParameter("id", narrow=lambda id: by_uuid("id", id[:UUID_LENGTH])),
    "_lastUpdated": DateParameter(
        lambda resource: resource["meta"]["lastUpdated"],
        lambda first, last: Q(changed_at__date__range=(first, last)),
    ),
}


@dataclass(frozen=True)
class ResourceType:
    name: str
    readers: tuple[Role, ...]
    rows: Callable[[User], QuerySet[Any]]  # each with `changed_at`
    # A row can give several resources. Each one's id begins with the row's.
    build: Callable[[Any], Iterable[Json]]
    parameters: dict[str, Parameter] = field(default_factory=dict)
    holds_results: bool = False  # so that a search for it is a view of each patient found
    finds_people: bool = False  # so that a criterion left out would give the wrong person

    @property
    def all_parameters(self) -> dict[str, Parameter]:
        return COMMON | self.parameters


@dataclass(frozen=True)
class Search:
    kind: ResourceType
    rows: QuerySet[Any]
    conditions: Sequence[Condition]
    sort: str  # as `_sort` gives it

    def page(self, cursor: str | None, size: int) -> tuple[list[Json], str | None]:
        """The resources that follow the cursor, and the next page's cursor, if there is one."""
        if rules := parse_sort(self.sort, self.kind.all_parameters):
            return self._sorted_page(rules, cursor, size)
        found = list(islice(self.matches(read_cursor(cursor, self.kind.name)), size + 1))
        served = [resource for _, resource in found[:size]]
        has_next = 0 < size < len(found)
        return served, write_cursor(found[size - 1][0], self.kind.name) if has_next else None

    def _sorted_page(
        self, rules: list[SortRule], cursor: str | None, size: int
    ) -> tuple[list[Json], str | None]:
        """Builds every match, and holds one page. The cursor is sealed: it can hold a name."""
        listing, rank = f"{self.kind.name} {self.sort}", cmp_to_key(partial(compare, rules))
        found = ((sort_values(rules, built), built) for _, built in self._built())
        if cursor:
            if (text := unseal(cursor, listing)) is None:
                raise ValidationError({"cursor": UNKNOWN_CURSOR})
            last = rank(json.loads(text))
            found = (pair for pair in found if rank(pair[0]) > last)
        first = heapq.nsmallest(size + 1, found, key=lambda pair: rank(pair[0]))
        served = [pruned(built) for _, built in first[:size]]
        has_next = 0 < size < len(first)
        return served, seal(json.dumps(first[size - 1][0]), listing) if has_next else None

    def matches(self, after: Sequence[str] = ()) -> Iterator[tuple[list[Any], Json]]:
        """Each resource that follows the key `after`, with its own key."""
        return ((key, pruned(built)) for key, built in self._built(after))

    def _built(self, after: Sequence[str] = ()) -> Iterator[tuple[list[Any], Json]]:
        rows = self.rows
        if after:
            rows = rows.filter(following(ORDER, after[:2]) | Q(id=after[1]))
        for row in _in_batches(rows.order_by(*ORDER)):
            for resource in sorted(self.kind.build(row), key=lambda built: built["id"]):
                was_served = after and str(row.id) == after[1] and resource["id"] <= after[2]
                if not was_served and all(c.holds(resource) for c in self.conditions):
                    yield [row.created_at, row.id, resource["id"]], resource


def _in_batches(rows: QuerySet[Any]) -> Iterator[Any]:
    """Not `iterator()`, which fetches every row at once, as server-side cursors are off."""
    ids = list(rows.values_list("id", flat=True))
    for start in range(0, len(ids), ROWS_A_FETCH):
        yield from rows.filter(id__in=ids[start : start + ROWS_A_FETCH])


def plan_search(
    kind: ResourceType, user: User, criteria: Sequence[tuple[str, str]], sort: str = ""
) -> Search:
    """Repeated parameters must all hold; of values with commas between them, any may."""
    if sum(value.count(",") + 1 for _, value in criteria) > MAX_VALUES:
        raise ValidationError(f"A search can hold {MAX_VALUES} values at most.")
    conditions = [_any_of(name, kind.all_parameters[name], value) for name, value in criteria]
    return Search(kind, kind.rows(user).filter(*(c.rows for c in conditions)), conditions, sort)


def _any_of(name: str, parameter: Parameter, values: str) -> Condition:
    if "\0" in values:
        raise ValidationError({name: "Null characters are not allowed."})
    try:
        options = [parameter.parse(value) for value in split(values, ",") if value]
    except ValueError as error:
        raise ValidationError({name: str(error)}) from None
    return Condition(
        lambda resource: any(option.holds(resource) for option in options),
        reduce(or_, (option.rows for option in options)),
    )
