"""The conversation with customers, its channels and the workers that carry its messages."""
