"""The kinds of export. An `Export` in a module here is found by itself."""
