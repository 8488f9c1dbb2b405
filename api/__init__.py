"""REST and FHIR. It calls the services of `clinic`, and holds no rules of its own."""
