"""The columns of each kind of file, and how its rows are stored."""
