"""Stores each marked sentence's code and values beside it, and words it again when it is shown."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Annotated, Any, Self, TypeVar, get_args, get_origin

from pydantic import ModelWrapValidatorHandler, computed_field, model_validator

from analytics.core.documents import Document
from analytics.core.translation import Sentence

T = TypeVar("T")


class Message(Document):
    """How a sentence was made, from which it can be worded in another language."""

    text: str
    """The sentence, as it stands in another field."""
    code: str
    """The sentence in English, with names in place of its values. It is its key for translators."""
    values: dict[str, Any]
    """By name: a number, text, a sentence's own `code` and `values`, or a list of sentences."""


class WordedDocument(Document):
    """A document whose marked sentences keep their codes, in memory and in JSON."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def messages(self) -> tuple[Message, ...]:
        """The code and values of each sentence in this object's own fields. Release 0.1.0 kept
        none."""
        return messages_in(tuple(vars(self).values()))

    @model_validator(mode="wrap")
    @classmethod
    def _keep_sentences(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        """Validation makes every sentence plain text, so their codes are put back after it."""
        document = validate(given)
        if isinstance(given, dict):
            names = _text_fields(cls)
            known = [*given.get("messages", ()), *messages_in([given.get(name) for name in names])]
            if known:
                fields = vars(document)
                fields.update(with_codes({name: fields[name] for name in names}, known))
        return document


def messages_in(value: Any) -> tuple[Message, ...]:
    """Those of a sentence, or of the sentences in a tuple, list or dict, in order of their text."""
    found: dict[str, Message] = {}

    def note(text: str) -> str:
        if isinstance(text, Sentence):
            found[text] = Message(text=text, code=text.code, values=text.values)
        return text

    _map_texts(value, note)
    return tuple(found[text] for text in sorted(found))


def with_codes(value: T, messages: Iterable[Message | dict[str, Any]]) -> T:
    """The same texts, of which those that have a message are sentences again."""
    known = map(Message.model_validate, messages)
    sentences = {it.text: Sentence.of(it.code, it.values, it.text) for it in known}
    return _map_texts(value, lambda text: sentences.get(text, text))


def reworded(value: T) -> T:
    """A copy with every sentence, however deep, in the present language. Plain text stays."""

    def reword(item: Any) -> Any:
        if isinstance(item, Sentence):
            return Sentence.of(item.code, item.values)
        copy = item.model_copy()  # its `update` would count every field as set
        fields = vars(copy)
        kind: type[Document] = type(item)
        fields.update(reworded({name: fields[name] for name in _worded_fields(kind)}))
        return copy

    return _map_texts(value, reword, (Sentence, Document))


@cache
def _text_fields(kind: type[Document]) -> tuple[str, ...]:
    """Those that may hold text of their own, rather than only numbers or other documents."""
    fields = kind.model_fields.items()
    return tuple(name for name, field in fields if _types_in(field.annotation) & {str, Any, object})


@cache
def _worded_fields(kind: type[Document]) -> tuple[str, ...]:
    """Those that may hold a sentence at any depth. The rest of a summary is not worth a search."""
    own = _text_fields(kind) if issubclass(kind, WordedDocument) else ()
    return tuple(
        name
        for name, field in kind.model_fields.items()
        if name in own or any(map(_may_hold_sentences, _types_in(field.annotation)))
    )


def _may_hold_sentences(kind: Any) -> bool:
    if not (isinstance(kind, type) and issubclass(kind, Document)):
        return False
    return issubclass(kind, WordedDocument) or bool(_worded_fields(kind))


def _types_in(annotation: Any) -> set[Any]:
    """`tuple[str | None, ...]` gives `str`, `NoneType` and `...`."""
    if get_origin(annotation) is Annotated:
        return _types_in(annotation.__origin__)
    return {it for part in get_args(annotation) for it in _types_in(part)} or {annotation}


def _map_texts(value: Any, change: Callable[[Any], Any], kinds: tuple[type, ...] = (str,)) -> Any:
    if isinstance(value, kinds):
        return change(value)
    if type(value) in (tuple, list):
        return type(value)(_map_texts(item, change, kinds) for item in value)
    if isinstance(value, dict):
        return {key: _map_texts(item, change, kinds) for key, item in value.items()}
    return value
