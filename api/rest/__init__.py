"""The REST routes under /api/v1/: one module a resource, with its serializers and its view."""
