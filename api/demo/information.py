"""Made-up offices, hours and papers for the demo, each marked as a sample."""

from core.services.policies.subjects import information, paying
from core.services.policies.values import set_policy
from core.storage.transaction import Transaction

_MARKS = {"hy": "(նմուշ)", "en": "(sample)"}
_SAMPLES = (
    (
        information.OFFICES,
        "Երևան, Օրինակի փողոց 1, info@example.com",
        "1 Example Street, Yerevan; info@example.com",
    ),
    (information.HOURS, "երկուշաբթիից ուրբաթ, 9:00–18:00", "Monday to Friday, 9:00 to 18:00"),
    (information.NIGHT_HOURS, "23:00-ից 7:00", "23:00 to 7:00"),
    (
        information.WAYS_TO_PAY,
        "բանկում, փոստում կամ տերմինալով՝ նշելով հաշվառման քարտի համարը",
        "at a bank, a post office or a terminal, quoting your card number",
    ),
    (information.PLANNED_OUTAGES, "հրապարակվում են example.com կայքում", "announced at example.com"),
    (information.RECONNECTION, "բրիգադը նախապես կզանգահարի ձեզ", "the crew will call you before it comes"),
    (information.INSTALMENTS, "մինչև վեց ամսական վճարում", "up to six monthly payments"),
    (information.DAMAGE, "արհեստանոցի եզրակացությունը և կտրոնը", "the repair shop’s report and receipt"),
    (information.MOVE, "անձնագիր և սեփականության վկայական", "an identity document and proof of title"),
    (information.CERTIFICATE, "մեր գրասենյակում՝ անձնագրով", "at our office, with an identity document"),
    (
        information.NEW_CONNECTION,
        "անձնագիր, սեփականության վկայական և տարածքի հատակագիծ",
        "an identity document, proof of title and a plan of the site",
    ),
    (
        information.REDUCED_TARIFF,
        "սոցիալապես անապահով ճանաչված ընտանիքները՝ տեղեկանքով",
        "families registered as being in need, with their certificate",
    ),
    (information.SOLAR, "կայանի տեխնիկական անձնագիրը", "the plant’s data sheet"),
)


async def set_sample_texts(tx: Transaction) -> None:
    await set_policy(tx, name=paying.LINKS.name, value="https://pay.example.com/{card}/{amount}")
    await set_policy(tx, name=paying.RECEIPTS_BY_SMS.name, value="on")
    for text, armenian, english in _SAMPLES:
        for language, policy in text.by_language.items():
            words = armenian if language == "hy" else english
            await set_policy(tx, name=policy.name, value=f"{words} {_MARKS[language]}")
