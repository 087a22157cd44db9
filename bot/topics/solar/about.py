"""A sentence about solar: the customer's own application or surplus, or else what being a producer means."""

from bot.parsing.spelling import Words, lexicon, skeletons_in
from bot.registry import Topic
from bot.topics.information import ask_a_person, person_button, utility_text
from bot.topics.solar.applying import show_application
from bot.topics.solar.asking import button
from bot.topics.solar.surplus import show_surplus
from bot.topics.wording import paragraphs
from bot.turn import Turn, command_button
from core.rules.parameters import whole_parameter
from core.services.billing.changes.memberships import list_memberships
from core.services.policies.subjects.information import SOLAR
from core.services.solar.records import live_application
from locales import Text

topic = Topic()

_CHANGES = lexicon(
    {
        "change": Words(
            exact="add added more remove removed sold stop end leave quit change kw "
            "ավելացնել ավելացրել հանել վաճառել դադարեցնել դուրս փոխել կվտ "
            "добавил добавить снял продал прекратить выйти изменить квт"
        )
    }.items()
)


@topic.answer("solar", label=Text("answer.solar.label"), needs_card=False)
async def answer_solar(turn: Turn) -> None:
    tx, current = turn.tx, turn.person.current_account
    own = (
        [turn.account] if turn.card_named else sorted(turn.person.accounts, key=lambda each: each != current)
    )
    for account in own:
        if application := await live_application(tx, account_id=account.id):
            turn.switch_to(account)
            await show_application(turn, application)
            return
        if await list_memberships(tx, account_id=account.id):
            turn.switch_to(account)
            await show_surplus(turn)
            if not account.closed_on and _CHANGES.keys() & set(skeletons_in(turn.text)):
                turn.say(Text("producer.chat.how_to_change"), button(turn, "app"))
            return
    conditions = Text(
        "answer.solar.conditions",
        kw=whole_parameter("app.plant_max_kw", tx.today),
        days=whole_parameter("answer_business_days.app_application", tx.today),
    )
    papers = await utility_text(turn, SOLAR, "papers")
    how = Text("answer.solar.how_to_apply") if own or not turn.sms else None
    turn.say(
        paragraphs(
            turn,
            Text("solar.chat.about"),
            conditions,
            papers or ask_a_person(turn, Text("answer.solar.unset")),
            how,
        ),
        [command_button(Text("solar.chat.app.menu"), "app"), person_button()],
    )
