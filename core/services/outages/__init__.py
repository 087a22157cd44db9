"""Power outages: entering them, telling those affected, customers' reports, and the penalties owed."""
