"""What a free-form message is about: the trained classifier of topics and danger. It acts on nothing."""

from bot.understanding.topics import TOPICS
from bot.understanding.verdict import Understanding, topics_in, understand

__all__ = ["TOPICS", "Understanding", "topics_in", "understand"]
