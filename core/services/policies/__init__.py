"""Policies: the limits, switches and texts that an admin sets, and that hold from then on."""
