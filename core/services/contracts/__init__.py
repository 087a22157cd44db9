"""How a contract begins and ends: applications to move in, terms, notices, and disputed titles."""
