"""The routes, one module for each subject. A handler's name is its promised operation id."""
