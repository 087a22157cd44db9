"""The conversation with customers, its two channels and the workers that carry its messages."""
