"""Pages. A view checks access, calls a service and renders."""
