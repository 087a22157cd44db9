"""The scheduled jobs. Each asks the database what is due, so it can run at any time."""
