"""Applying for APP status, groups, surplus and payouts in chat."""
