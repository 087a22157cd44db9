"""What work on many cards at a time needs, whatever the work is."""
