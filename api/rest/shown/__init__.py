"""The JSON shapes that several modules of routes answer with."""
