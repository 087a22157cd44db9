"""Faulty meters: recalculations, tampering, and the disputes that bar a disconnection."""
