"""Listing, reading, creating once and changing safely: the same for every resource."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from rest_framework import exceptions
from rest_framework.renderers import JSONRenderer
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from api.base import Routes, etag_of
from api.paging import read_cursor, read_page, write_cursor
from api.problems import Conflict, PreconditionFailed
from api.rest.fields import PageQuery, SyncQuery
from clinic import audit
from clinic.access import open_record
from clinic.common.locks import lock_patient
from clinic.integration.idempotency import Created, KeyReusedError, create_once
from clinic.integration.sync import settled_until
from clinic.models.patients import Patient
from clinic.runtime.storage import sha256_of


class Changeable(Routes):
    def retrieve(self, request: Any, id: UUID) -> Response:
        raise NotImplementedError

    @contextmanager
    def unchanged(self, id: UUID, patient_id: UUID) -> Iterator[None]:
        """Honour `If-Match`, under the lock that `clinic` takes for the patient's rows."""
        with transaction.atomic():
            if "If-Match" in self.request.headers:
                lock_patient(patient_id)
                content = JSONRenderer().render(self.retrieve(self.request, id).data)
                if not self.has_etag("If-Match", etag_of(content)):
                    raise PreconditionFailed
            yield


class Listing(Routes):
    serializer_class: Any
    query_class: type[PageQuery] = SyncQuery
    order: tuple[str, ...] = ("created_at", "id")

    def page(self, *sources: QuerySet[Any]) -> Response:
        request, headers = self.request, {}
        filters = self.filters(self.query_class)
        after = read_cursor(filters.pop("cursor", None), request.path)
        size = filters.pop("page_size")
        if issubclass(self.query_class, SyncQuery) and not after:
            headers["Next-Updated-Since"] = (
                f"{settled_until().astimezone(UTC):%Y-%m-%dT%H:%M:%S.%fZ}"
            )
        filtered = [self.filtered(source, **filters) for source in sources]
        rows, last = read_page(filtered, self.order, after, size)
        link = last and replace_query_param(
            request.build_absolute_uri(), "cursor", write_cursor(last, request.path)
        )
        return Response({"next": link, "results": self.show_all(rows)}, headers=headers)

    def filtered(self, rows: QuerySet[Any], **filters: Any) -> QuerySet[Any]:
        return rows.filter(**filters)

    def filters(self, query_class: Any) -> dict[str, Any]:
        """A mistyped filter is refused: ignored, it would give other patients' rows."""
        given, known = self.request.query_params.dict(), query_class().fields
        if unknown := [name for name in given if name not in known]:
            message = f"This list takes only {', '.join(known) or 'its address'}."
            raise exceptions.ValidationError(dict.fromkeys(unknown, message))
        return self.validated(query_class, given)

    def show_all(self, rows: list[Any]) -> Any:
        return self.serializer_class(rows, many=True).data


class Resource(Listing, Changeable):
    route: str  # the name of the route to one row

    def visible(self) -> QuerySet[Any]:
        """The rows that the caller may see, from `clinic.access`."""
        raise NotImplementedError

    def with_details(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """Add `changed_at` and whatever else the serializer reads, in the same query."""
        raise NotImplementedError

    def holds_results(self, row: Any) -> bool:
        """Whether to be served this row, even in a list, is to view the patient's record."""
        return False

    def show_all(self, rows: list[Any]) -> Any:
        audit.note_listed(map(audit.patient_id_of, rows))
        audit.note_viewed(*map(audit.patient_id_of, filter(self.holds_results, rows)))
        return super().show_all(rows)

    def list(self, request: Any) -> Response:
        return self.page(self.with_details(self.visible()))

    def retrieve(self, request: Any, id: UUID) -> Response:
        return Response(self.serializer_class(self.find(id)).data)

    def find(self, id: UUID) -> Any:
        return open_record(self.with_details(self.visible()), id=id)

    def created(self, values: dict[str, Any], create: Callable[[], Created]) -> Response:
        """Answer a POST. With an `Idempotency-Key` that came before, `create` is not called."""
        made_now: list[Created] = []

        def create_and_note() -> Created:
            made_now.append(create())
            return made_now[0]

        if key := self.request.headers.get("Idempotency-Key"):
            id = self._once(key, values, create_and_note)
        else:
            id = create_and_note().id
        # An integrator may not see the patient that it adds, until they agree to sharing.
        rows = self.visible().model.objects.all() if made_now else self.visible()
        row = self.with_details(rows).filter(id=id).first()
        if row is None:
            raise Conflict(f"This request has already created {id}, which you cannot read.")
        audit.note_viewed(audit.patient_id_of(row))
        location = self.request.build_absolute_uri(reverse(self.route, args=[id]))
        data = self.serializer_class(row).data
        return Response(data, HTTPStatus.CREATED, headers={"Location": location})

    def _once(self, key: str, values: dict[str, Any], create: Callable[[], Created]) -> UUID:
        asked = json.dumps([self.request.path, values], sort_keys=True, default=_fingerprint)
        try:
            return create_once(self.request.user, key, asked, create)
        except KeyReusedError:
            message = "This Idempotency-Key came before, with a different request."
            raise Conflict(message, "key_reused") from None


def named_patient(
    patients: QuerySet[Patient], values: dict[str, Any]
) -> tuple[Patient, dict[str, Any]]:
    """The patient that a request's body names, and the rest of the body."""
    rest = dict(values)
    patient = patients.filter(id=rest.pop("patient_id")).first()
    if patient is None:
        raise exceptions.NotFound({"patient": "There is no such patient."})
    return patient, rest


def _fingerprint(value: Any) -> str:
    return sha256_of(value) if isinstance(value, UploadedFile) else str(value)
