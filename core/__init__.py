"""The law, the records and what is done with them. At its top stands only what every layer needs."""
