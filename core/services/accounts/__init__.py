"""Finding registration cards and correcting their customers' details."""
