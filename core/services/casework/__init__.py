"""Staff's tools around cases: canned answers, claim briefings, merging, changing kind, notes and ratings."""
