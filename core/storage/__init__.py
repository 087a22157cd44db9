"""Tables, transactions, the inbox and outbox, and the queries that several services share."""
