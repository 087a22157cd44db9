"""Penalties for late payment, and those that the distributor owes."""
