"""The rules without a database, as `luys calc` and the API offer them."""
