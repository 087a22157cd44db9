"""The record of a disconnection for debt: its stages, and the notices of them. It reads no money."""
