"""The REST API: what all its routes share, and its OpenAPI document."""
