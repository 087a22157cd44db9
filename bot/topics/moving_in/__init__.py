"""Moving in: applying for a contract, and answering staff about the application."""
