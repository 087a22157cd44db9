"""Suppliers other than the universal one: their register, switching to them, and their customers' data."""
