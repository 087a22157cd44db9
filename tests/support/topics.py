"""Writing a sentence on a topic, in a way that holds however the classifier is retrained."""

from bot.registry import all_topics


async def write_about(chat, topic, sentence):
    """Returns the topic's answer, in English. If topics are offered instead, the customer picks that one."""
    answer = await chat.send(sentence)
    label = all_topics().answers[topic].label.render("en")
    return await chat.press(label) if label in chat.buttons else answer
