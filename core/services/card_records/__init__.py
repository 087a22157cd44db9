"""What a card holds beside its terms and books: papers (§32, §78) and joint readings (§76)."""
