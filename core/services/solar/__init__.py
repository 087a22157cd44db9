"""Autonomous power producers (APPs): applications, groups, surplus and payouts."""
