"""What a free-form message is about: the trained classifier of topics and danger. It acts on nothing."""

from bot.understanding.classifier import Understanding, doubtful_topic, topics_in, understand
from bot.understanding.topics import TOPICS

__all__ = ["TOPICS", "Understanding", "doubtful_topic", "topics_in", "understand"]
