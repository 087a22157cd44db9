"""Commands as people type them."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.parsing.commands import CommandFinder, Request, answer_in
from bot.parsing.months import month_in
from bot.parsing.vocabulary import COMMAND_WORDS, FILLERS
from core.formats.folding import cleaned
from core.refusals import Refusal
from core.rules.months import Month

FINDER = CommandFinder(COMMAND_WORDS.items(), free_text={"claim", "object", "ask", "app", "group", "link"})
MINE = {"0000001", "1000001"}

SPELLINGS = {
    "bill": "BILL | bill? | /bill | /bill@LuysBot | Balance please | how much do I owe? | հաշիվ | "
    "ՀԱՇԻՎ | Հաշի՞վը | հաշիվս։ | հաշվի մասին | պարտք | ինչքա՞ն է իմ պարտքը | պա՛րտք | hashiv "
    "| Hashiv@ | hashivy | ha6iv | partq | partk | partqs inchqan e | счёт | СЧЕТ | долг | "
    "какой у меня долг? | barev, hashivs kuxarkeq",
    "read": "READ | reading | ցուցմունք | ՑՈՒՑՄՈՒՆՔ | ցուցմունքները | հաշվիչի ցուցմունքը | cucmunq | "
    "cucmunk | tsutsmunk | tsutsmunq | cucmunq@ | показания | Показание счётчика",
    "claim": "CLAIM | բողոք | Բողո՜ք | դիմում-բողոք | boxoq | boghok | bokhoq | boxoq unem | жалоба | "
    "хочу подать жалобу",
    "penalty": "PENALTY | տույժ | տույժը | tuyj | tuyzh | tuij | пеня | штраф | bill penalty",
    "surplus": "SURPLUS | ավելցուկ | ավելցուկս | avelcuk | aveltsuk | излишек",
    "help": "HELP | օգնություն | Օգնությո՜ւն | ognutyun | ognutyoun | помощь",
    "why": "WHY | why is my bill so high? | ինչո՞ւ | ինչու է հաշիվը բարձր | inchu | in4u | почему такой счёт",
    "status": "STATUS | ընթացք | @ntacq | yntacq | claim status | status of my claim | բողոքիս ընթացքը "
    "| статус",
    "cancel": "CANCEL | չեղարկել | chexarkel | 4egharkel | отмена | cancel please",
    "stop": "STOP | stop. | Stop reminders please | ստոպ | стоп",
    "hello": "hello | բարև | բարեւ ձեզ | ԲԱՐԵՎ | barev | привет",
    "history": "HISTORY | reading history | պատմություն | patmutyun | история",
    "en": "EN | English | language english | անգլերեն",
    "hy": "HY | հայերեն | hayeren",
    "pdf": "PDF | bill pdf | PDF-ը",
    "chart": "CHART | գրաֆիկ | grafik",
    "card": "CARD | քարտ | qart",
    "cards": "CARDS | քարտերս | qarter",
    "app": "APP | ԻԷԱ",
    "object": "OBJECT | առարկություն | ararkutyun | возражение",
    "ask": "ASK | հարց | harc | вопрос",
    "group": "GROUP | խումբ | xumb | khumb",
}


@pytest.mark.parametrize("command", SPELLINGS)
def test_every_spelling_means_its_command(command):
    found = {text: FINDER.find(text).command for text in SPELLINGS[command].split(" | ")}
    assert found == dict.fromkeys(found, command)


@pytest.mark.parametrize(
    "text",
    ["հաշվիչ", "hashvich", "hashvi4", "счётчик", "please don't stop", "inch en anum", "asdf", "", "???"],
)
def test_what_is_no_command(text):
    assert FINDER.find(text).command is None


def test_no_spelling_has_two_meanings():
    meanings = {}
    for command, words in COMMAND_WORDS.items():
        for form in words.skeletons():
            meanings.setdefault(form, set()).add(command)
    assert {frozenset(both) for both in meanings.values() if len(both) > 1} == {frozenset({"card", "cards"})}
    assert meanings.keys() & set(FILLERS.skeletons()) == set()


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        ("CLAIM stop charging me, the bill is wrong", "stop charging me, the bill is wrong"),
        ("claim: stop", "stop"),
        ("Բողոք՝ հաշիվը սխալ է։", "հաշիվը սխալ է։"),
        ("դիմում-բողոք հաշիվը սխալ է", "հաշիվը սխալ է"),
        ("Hello, I have a complaint - charged twice", "charged twice"),
        ("my bill is wrong and I want to complain", "my bill is wrong and I want to complain"),
        ("CLAIM 1000001 was billed twice", "1000001 was billed twice"),
        ("CLAIM <b>=1+1</b>", "<b>=1+1</b>"),
        ("I would like to file a claim please", ""),
        ("բողոք ունեմ", ""),
        ("bill claim", ""),
    ],
)
def test_a_claim_keeps_its_words(text, statement):
    request = FINDER.find(text, MINE)
    assert (request.command, request.arguments, request.card) == ("claim", statement, None)


@pytest.mark.parametrize(
    ("text", "command", "arguments"),
    [
        ("1000001 BILL 2026-04", "bill", "2026-04"),
        ("BILL 1000001", "bill", ""),
        ("№1000001, հաշիվ", "bill", ""),
        ("քարտ 1000001 ցուցմունք 1200 450", "read", "1200 450"),
        ("1000001 1200 450", None, "1200 450"),
        ("1000001 CLAIM too high", "claim", "too high"),
        ("card 1000001", "card", ""),
        ("1000001", None, ""),
    ],
)
def test_a_card_of_ones_own_is_taken_out(text, command, arguments):
    request = FINDER.find(text, MINE)
    assert (request.command, request.arguments, request.card) == (command, arguments, "1000001")


@pytest.mark.parametrize("text", ["7654321 BILL", "7654321 READ 1200 450", "7654321 CLAIM too high"])
def test_another_card_before_a_command_is_noticed(text):
    assert FINDER.find(text, MINE).other_card


def test_a_number_before_the_word_reading_is_a_reading():
    assert FINDER.find("12345 ցուցմունք", MINE) == Request("read", "12345")


def test_invisible_characters_do_not_hide_a_word():
    assert FINDER.find(cleaned("\u200eհա\u200bշիվ\x00 ")).command == "bill"


def test_yes_and_no_count_only_on_their_own():
    texts = [
        "Yes!",
        "այո՛",
        "ayo",
        "да",
        "ok",
        "ճիշտ է",
        "No",
        "ո՛չ",
        "voch",
        "not right",
        "ճիշտ չէ",
        "no, 1250",
        "not sure it is right",
        "yes no",
    ]
    assert [answer_in(text) for text in texts] == ["yes"] * 6 + ["no"] * 5 + [None] * 3


@pytest.mark.parametrize(
    "text", ["2026-04", "04.2026", "4/2026", "April", "apr 2026", "ապրիլի", "за апрель", "4"]
)
def test_a_month_in_any_form(text):
    assert month_in(text, today=date(2026, 5, 5)) == Month(2026, 4)


def test_a_month_with_no_year_is_in_the_past():
    assert month_in("դեկտեմբեր", today=date(2026, 5, 5)) == Month(2025, 12)
    assert month_in("may I see it", today=date(2026, 6, 5)) is None


@pytest.mark.parametrize("text", ["2026-13", "2026", "7654321", "March April", "0000-01"])
def test_an_unclear_month_is_refused(text):
    with pytest.raises(Refusal):
        month_in(text, today=date(2026, 5, 5))


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.lists(st.text(max_size=6) | st.sampled_from(["claim", "bill", "card", "0000001", "-", "/", "4", "՞"]))
)
def test_no_message_makes_the_finder_raise(parts):
    assert FINDER.find(" ".join(parts), MINE).card in {None, *MINE}
