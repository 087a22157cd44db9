"""Collecting a debt: advances, warnings, clearance and reconnection, and how payments move them."""
