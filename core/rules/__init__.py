"""The law as pure functions over exact numbers. Rules see no clock, database or language."""
