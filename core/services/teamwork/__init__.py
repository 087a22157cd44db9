"""Several members of staff working one queue: who has a case, who has it open, and what each has read."""
