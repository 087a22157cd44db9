"""Bills by e-mail and by post (§85): asking for them, changing and stopping that, and who gets which bill."""
