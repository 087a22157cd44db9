"""What tests share: builders of cards and books, transcripts, and servers on loopback."""
