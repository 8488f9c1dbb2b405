"""The FHIR routes: the same three for each kind of resource."""

from typing import Any

from django.urls import URLPattern, path, re_path

from api.base import any_method
from api.fhir.capabilities import RESOURCE_TYPES
from api.fhir.search import ResourceType
from api.fhir.views import Public, Resources


def routes_of(kind: ResourceType) -> list[URLPattern]:
    def view(**actions: Any) -> Any:
        return Resources.as_view(actions, kind=kind, readers=kind.readers)

    name = f"fhir-{kind.name.lower()}"
    return [
        re_path(f"^{kind.name}/?$", view(get="search"), name=f"{name}-search"),
        path(f"{kind.name}/_search", view(post="search"), name=f"{name}-post-search"),
        path(f"{kind.name}/<slug:id>", view(get="read"), name=name),
    ]


urlpatterns = [
    path("metadata", Public.as_view({"get": "metadata"}), name="fhir-metadata"),
    *(route for kind in RESOURCE_TYPES for route in routes_of(kind)),
    re_path("", Public.as_view(any_method("unknown")), name="fhir-unknown"),
]
