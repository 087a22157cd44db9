"""The staff console: pages rendered on the server."""
