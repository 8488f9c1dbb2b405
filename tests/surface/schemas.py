"""JSON Schema and OpenAPI as lines, one promise to a line, so that an addition changes none."""


def shape(schema):
    """A type in a few words. A named one is described where it is defined."""
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    if parts := schema.get("anyOf") or schema.get("oneOf") or schema.get("allOf"):
        return " | ".join(map(shape, parts))
    if "prefixItems" in schema:
        return f"({', '.join(map(shape, schema['prefixItems']))})"
    if "items" in schema:
        return f"[{shape(schema['items'])}]"
    if isinstance(values := schema.get("additionalProperties"), dict):
        return f"{{{shape(values)}}}"
    kind = schema.get("format") or schema.get("type", "any")
    kind = "time" if kind == "time-local" else kind  # no time of day here ever had an offset
    return " | ".join(kind) if isinstance(kind, list) else kind


def _words(schema):
    yield from schema.get("enum", [])
    for key in ("anyOf", "oneOf", "allOf"):
        for part in schema.get(key, []):
            yield from _words(part)
    if "items" in schema:
        yield from _words(schema["items"])


def value_lines(name, schema):
    yield f"{name}: {shape(schema)}{' | null' if schema.get('nullable') else ''}"
    yield from (f"{name} may be {word!r}" for word in _words(schema))
    for field, inner in schema.get("properties", {}).items():
        yield from value_lines(f"{name}.{field}", inner)


def model_lines(model):
    schema = model.model_json_schema(mode="serialization")
    for name, definition in {model.__name__: schema, **schema.get("$defs", {})}.items():
        yield from value_lines(name, definition)


def openapi_lines(document):
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield from _operation_lines(f"{method.upper()} {path}", operation)
    for name, schema in document["components"]["schemas"].items():
        yield from value_lines(name, schema)
        if name.endswith("Request"):
            yield f"{name} needs {sorted(schema.get('required', []))}"


def _operation_lines(name, operation):
    for parameter in operation.get("parameters", []):
        if parameter["in"] != "path":
            needed = " (required)" if parameter.get("required") else ""
            yield from value_lines(f"{name} takes {parameter['name']}{needed}", parameter["schema"])
    for media, body in operation.get("requestBody", {}).get("content", {}).items():
        yield f"{name} takes {media}: {shape(body['schema'])}"
    for status, response in operation["responses"].items():
        if status < "4":
            yield f"{name} gives {status}"
            for media, body in response.get("content", {}).items():
                yield from value_lines(f"{name} gives {status} {media}", body["schema"])
