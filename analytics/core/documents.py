"""The base of everything that is stored or served as JSON."""

import ast
import inspect
import textwrap
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler


class Document(BaseModel):
    """A frozen record. A field's docstring becomes its description in the API's schema."""

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        json_schema_serialization_defaults_required=True,
    )

    @classmethod
    def description_of(cls, field: str) -> str | None:
        """The field's docstring. pydantic's own option reads them all at import, which is slow."""
        owners = (it for it in cls.__mro__ if field in inspect.get_annotations(it))
        owner = next(owners, None)
        return _field_docstrings(owner).get(field) if owner else None

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core_schema: Any, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        schema = handler(core_schema)
        properties = handler.resolve_ref_schema(schema).get("properties", {})
        for name, field in cls.model_fields.items():
            described = properties.get(field.alias or name)
            if described is not None and (description := cls.description_of(name)):
                described.setdefault("description", description)
        return schema


class Choices(Document):
    """What a user decides. A misspelt name is refused, since its default would pass unnoticed."""

    model_config = ConfigDict(extra="forbid")


@cache
def _field_docstrings(owner: type) -> dict[str, str]:
    try:
        source = inspect.getsource(owner)
    except (OSError, TypeError):  # it was typed at a prompt
        return {}
    (definition,) = ast.parse(textwrap.dedent(source)).body
    docstrings = {}
    for pair in pairwise(ast.iter_child_nodes(definition)):
        match pair:
            case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                docstrings[name] = inspect.cleandoc(text)
    return docstrings
