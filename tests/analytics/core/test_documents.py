from pydantic import Field

from analytics.core.documents import Document


class Walk(Document):
    steps: int
    """Of both legs,
    and not strides."""
    aid: str = Field(description="As given.")
    """Not this."""
    terrain: str


class TimedWalk(Walk):
    duration_s: float
    """In seconds."""


def test_a_fields_docstring_describes_it_in_the_schema_even_if_it_is_inherited():
    properties = TimedWalk.model_json_schema()["properties"]
    assert {name: it.get("description") for name, it in properties.items()} == {
        "steps": "Of both legs,\nand not strides.",
        "aid": "As given.",
        "terrain": None,
        "duration_s": "In seconds.",
    }
