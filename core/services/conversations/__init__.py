"""Talking with customers: live conversations, answers to cases, reviews, and answers that were lost."""
