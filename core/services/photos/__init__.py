"""Taking in customers' photos and keeping them under a card."""
