"""What a paper bill costs the customer."""

from core.services.policies import policy
from locales import Text

TITLE = Text("mail.policy.title")

POSTAGE = policy.amount("post.postage", Text("mail.policy.postage"), None, Text("mail.policy.postage_hint"))
