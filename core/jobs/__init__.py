"""The scheduler, and what its jobs share."""
