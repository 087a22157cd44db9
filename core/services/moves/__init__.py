"""Changes of a meter's holder: closing a card, opening the next, and putting either right."""
