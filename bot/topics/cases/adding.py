"""Adding a customer's message to a case, and offering a review if the case is closed."""

from bot.messages import Choice
from bot.registry import Topic
from bot.topics.cards import run_command
from bot.topics.cases.finding import own_case
from bot.topics.cases.showing import case_button
from bot.turn import Turn, command_button
from core.services.cases.customer_acts import add_message
from core.services.cases.notices import receipt
from core.services.cases.records import Case
from core.services.connections.records import find_connection
from core.services.conversations.reviews import ask_for_review, open_review_of
from locales import Text

topic = Topic()


async def add_words(turn: Turn, case: Case) -> None:
    """Adds the turn's words, photos and files. While a closed case is under review, they go to the review."""
    if not case.is_open:
        case = await open_review_of(turn.tx, case) or case
    if case.card_id is None and (turn.photos or turn.has_files):  # Files are kept under a card.
        turn.photos = ()
        turn.say(Text("connection.chat.no_files"))
        if not turn.text:
            return
    photo_ids = await turn.keep_photos()
    # A file that came before the question about its case has no words either.
    text = turn.text or ("" if photo_ids else Text("live.file.sent").render(turn.language))
    case = await add_message(turn.tx, case=case, text=text, photo_ids=photo_ids)
    if case.is_open or await find_connection(turn.tx, case):
        add, show = Text("case.button.add"), Text("case.button.open")
        buttons = [case_button(case, add, "reply"), case_button(case, show, "status")]
        turn.say(Text("case.chat.added", number=case.number), buttons)
    else:
        await offer_review(turn, case)


async def offer_review(turn: Turn, case: Case) -> None:
    """Says that the words are kept with the closed case, and asks whether to have it reviewed."""
    kept = Text("live.review.kept", title=case.title)
    if case.card_id is None:
        turn.say(kept)
    elif not case.answer:
        turn.say(
            Text("live.review.file_anew", kept=kept), command_button(Text("case.chat.claim.menu"), "claim")
        )
    else:
        choices = [Choice(Text("live.review.yes"), "yes"), Choice(Text("live.review.no"), "no")]
        choices += [Choice(Text("live.review.new"), "new")] if turn.text else []
        data = {"number": case.number, "text": turn.text}
        turn.ask(take_review, Text("live.review.offer"), *choices, data=data, why=kept)


@topic.step(passing=True)
async def take_review(turn: Turn) -> None:
    case = await own_case(turn, turn.data["number"])
    if turn.choice == "new":
        await run_command(turn, "claim", turn.data["text"])
    elif turn.choice == "yes":
        review = await ask_for_review(turn.tx, case=case, reason=turn.data["text"])
        turn.say(receipt(review), case_button(review, Text("case.button.add"), "reply"))
    else:
        turn.say(Text("live.review.declined"))
