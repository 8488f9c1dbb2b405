"""FHIR R4 under /fhir/: read and search, with the same tokens and rules as the REST routes."""
