"""One module for each kind of document, named as attachments name it."""
