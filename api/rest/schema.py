"""The OpenAPI description: what every route shares is added here, once."""

import json
import re
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.plumbing import force_instance
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter

from api.problems import MEDIA_TYPE, Problem
from api.rest.fields import SyncQuery

ERRORS = {
    "400": "A value is not valid; `errors` names it.",
    "401": "No usable token.",
    "403": "The role, the token's scope or the patient's consent does not allow it.",
    "404": "It does not exist, you may not see it, or it is not ready.",
    "429": "Too many requests. Wait for the seconds in `Retry-After`.",
    "default": "Any other error.",
}
IF_NONE_MATCH = "The `ETag` of your copy. The answer is 304 if it has not changed."
IF_MATCH = "The `ETag` that you read. The answer is 412 if it has changed since."
IDEMPOTENCY_KEY = "Any text of your own. A retry with the same key creates nothing more."
NEXT_UPDATED_SINCE = "On the first page: the `updated_since` for your next sync."
WALL_CLOCK_FIELDS = {"first_timestamp", "clock_set_at", "donned_at", "doffed_at"}


class AutoSchema(openapi.AutoSchema):
    view: Any

    def get_override_parameters(self) -> list[Any]:
        action, parameters = self.view.action, []
        if "{id}" in self.path:
            about = f"The id of one of `{self.path.removeprefix('/api/v1/').split('/')[0]}/`."
            parameters.append(OpenApiParameter("id", OpenApiTypes.UUID, "path", description=about))
        if self.method == "GET":
            parameters.append(_header("If-None-Match", IF_NONE_MATCH))
        if action == "partial_update":
            parameters.append(_header("If-Match", IF_MATCH))
        if action in ("create", "split", "answer_legs"):
            parameters.append(_header("Idempotency-Key", IDEMPOTENCY_KEY))
        if action == "list":
            parameters.append(self.view.query_class)
        if action == "list" and issubclass(self.view.query_class, SyncQuery):
            parameters.append(_header("Next-Updated-Since", NEXT_UPDATED_SINCE, response=[200]))
        return parameters

    def map_parsers(self) -> list[str]:
        """Forms are accepted too, but a generated client is simpler with one kind of body."""
        return super().map_parsers()[:1]

    def _is_list_view(self, serializer: Any = None) -> bool:
        return False  # `_get_response_bodies` puts a list's rows in a page

    def get_operation_id(self) -> str:
        words = re.findall(r"(\w+)/", self.path.removeprefix("/api/v1/"))
        action = {"partial_update": "update", "destroy": "delete"}.get(
            self.view.action, self.view.action
        )
        return "_".join(dict.fromkeys([*words, action]))

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        responses = super()._get_response_bodies(direction)
        if self.view.action == "list":
            body = responses["200"]["content"]["application/json"]
            body["schema"] = _page_of(body["schema"])
        for response in responses.values():
            response["description"] = response.get("description") or "Done."
        if self.method == "GET":
            responses["304"] = {"description": "Not changed since the `ETag` in `If-None-Match`."}
        problem = self.resolve_serializer(force_instance(Problem), direction).ref
        for status, description in ERRORS.items():
            responses[status] = {
                "description": description,
                "content": {MEDIA_TYPE: {"schema": problem}},
            }
        return responses


def describe_wall_clocks(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    """JSON Schema's `time` and `date-time` need an offset, and a wall clock has none."""
    for component in result["components"]["schemas"].values():
        for name in WALL_CLOCK_FIELDS & component.get("properties", {}).keys():
            field = component["properties"][name]
            for part in (field, field.get("items", {}), *field.get("anyOf", ())):
                part.pop("format", None)
        for field in component.get("properties", {}).values():
            if field.get("format") == "time":
                field["format"] = "time-local"  # OpenAPI's name for one without an offset
    return result


def drop_titles(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    """pydantic's only repeat the names, and client generators make clashing classes of them."""
    for component in result["components"]["schemas"].values():
        for schema in (component, *component.get("properties", {}).values()):
            schema.pop("title", None)
    return result


def drop_unused(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    """A read-only document gets a twin for requests, to which nothing refers."""
    text, components = json.dumps(result, default=str), result["components"]
    used = set(re.findall(r'"#/components/schemas/(\w+)"', text))
    components["schemas"] = {n: c for n, c in components["schemas"].items() if n in used}
    return result


def _header(name: str, description: str, **options: Any) -> OpenApiParameter:
    return OpenApiParameter(name, str, OpenApiParameter.HEADER, description=description, **options)


def _page_of(row: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "object",
        "required": ["next", "results"],
        "properties": {
            "next": {
                "type": ["string", "null"],
                "format": "uri",
                "description": "The address of the next page; null on the last.",
            },
            "results": {"type": "array", "items": row, "description": "This page's rows."},
        },
    }
