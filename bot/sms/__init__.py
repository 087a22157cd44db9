"""The SMS channel, through Kannel."""
