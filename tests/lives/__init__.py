"""Random lives of a few cards, checked against a plain model of their money."""
