"""What the assistant did not understand, for staff to answer and give a topic."""

from typing import get_args

from aiohttp import web

from api.console.exports import send_file
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from bot.understanding.topics import TOPICS
from core.services.messaging.sentence_review import (
    Selection,
    count_waiting,
    list_sentences,
    review_sentence,
    training_lines,
)
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_SELECTIONS: tuple[Selection, ...] = get_args(Selection)


@pages.page("/sentences", role="agent", menu=Menu(Text("learning.title"), "checks", 25, count_waiting))
async def sentences_page(visit: Visit, tx: Transaction) -> View:
    show = visit.query.optional_choice("show", _SELECTIONS) or "waiting"
    found = await list_sentences(tx, show=show, before_id=visit.query.optional_whole("after"), limit=ONE_MORE)
    listing = Listing(found, lambda sentence: sentence.id)
    return View("sentences.html", listing=listing, topics=TOPICS, selections=_SELECTIONS)


@pages.act("/sentences/review", role="agent", on=sentences_page)
async def review(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    answer = form.text("answer")
    await review_sentence(
        tx, sentence_id=form.whole("sentence"), topic=form.optional_choice("topic", TOPICS), answer=answer
    )
    return Done(Text("learning.answer_queued" if answer else "console.form.saved"))


@pages.download("/sentences/topics.tsv", role="supervisor")
async def export(visit: Visit) -> web.StreamResponse:
    chunks = await training_lines(visit.runtime, visit.actor)
    return await send_file(visit, f"topics-{visit.today}.tsv", "text/tab-separated-values", chunks)
