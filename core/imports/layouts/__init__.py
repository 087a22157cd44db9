"""How banks, 1C and accounts offices lay out each kind of file, and how such rows become the kind's own."""
