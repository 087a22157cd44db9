"""A card's contract: its term, the distributor's notice and ending, and a disputed title."""

from typing import Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import Given, GivenDate, Line, Shown, ShownDate, Words
from api.rest.shown.registers import GivenRegisters
from core.rules.contracts import TermKind
from core.services.contracts import endings, terms, title_disputes
from core.services.moves.grounds import standing_notice
from core.services.moves.opening import Newcomer
from core.storage.accounts import Account, account_by_id
from core.storage.transaction import Transaction
from locales import Language

route = Routes("accounts", scope="accounts")

_IN_THE_HANDOVER = {name: f"handover.{name}" for name in (*GivenRegisters.model_fields, "new_card", "insist")}
_IN_THE_HANDOVER["on"] = "handover.date"


class ContractTerm(Shown):
    kind: str
    starts: ShownDate
    until: ShownDate = Field(description="Its last day.")
    renews: bool
    notice_by: ShownDate


class ContractNotice(Shown):
    ground: str
    note: str
    given_on: ShownDate
    earliest: ShownDate = Field(description="The first day on which the contract may be ended.")


class DisputeParty(Shown):
    card: str


class TitleDispute(Shown):
    account: DisputeParty
    revived: DisputeParty | None = Field(description="The temporary card, while `account` is suspended.")
    learned_on: ShownDate
    note: str
    outcome: str | None = Field(description="occupant or owner, once it is settled.")
    ended_on: ShownDate | None


class Contract(Shown):
    closed_on: ShownDate | None
    term: ContractTerm | None
    notice: ContractNotice | None
    dispute: TitleDispute | None


class NewContractTerm(Given):
    kind: TermKind
    starts: GivenDate
    until: GivenDate


class NewContractNotice(Given):
    ground: Literal["term_expired", "owner_demand", "other_ground"]
    note: Words = Field(description="The document or the facts. The holder reads it.")


class ContractReason(Given):
    reason: Words


class Heir(Given):
    new_card: Line
    name: Line
    phone: Line | None = None
    language: Language = "hy"


class ContractEnding(GivenRegisters):
    ground: Literal[
        "agreement", "term_expired", "owner_demand", "death", "liquidation", "qualified", "other_ground"
    ]
    note: Words
    date: GivenDate
    heir: Heir | None = None
    insist: bool = False


class DisputeHandover(GivenRegisters):
    """The day and reading at which the meter passes to the other party, and that party's new card."""

    new_card: Line
    date: GivenDate
    insist: bool = False

    @property
    def checked(self) -> title_disputes.Handover:
        return title_disputes.Handover(self.new_card, self.date, self.values, self.insist)


class NewTitleDispute(Given):
    learned_on: GivenDate
    note: Words
    handover: DisputeHandover | None = Field(None, description="For a card that followed an owner's demand.")


class TitleJudgment(Given):
    winner: title_disputes.Winner
    note: Words
    handover: DisputeHandover | None = Field(None, description="If a suspended owner has won.")


@route("GET", "/accounts/{card}/contract")
async def get_contract(tx: Transaction, account: Account) -> Contract:
    return Contract.model_validate(
        {
            "closed_on": (await account_by_id(tx, account.id)).closed_on,
            "term": await terms.term_of(tx, account_id=account.id),
            "notice": await standing_notice(tx, account_id=account.id),
            "dispute": await title_disputes.dispute_of(tx, account_id=account.id),
        }
    )


@route("POST", "/accounts/{card}/contract/set-term")
async def set_contract_term(tx: Transaction, account: Account, body: NewContractTerm) -> Contract:
    await terms.set_term(tx, account=account, kind=body.kind, starts=body.starts, until=body.until)
    return await get_contract(tx, account)


@route("POST", "/accounts/{card}/contract/lift-term")
async def lift_contract_term(tx: Transaction, account: Account, body: ContractReason) -> Contract:
    await terms.lift_term(tx, account=account, reason=body.reason)
    return await get_contract(tx, account)


@route("POST", "/accounts/{card}/contract/give-notice", rehearsable=True)
async def give_contract_notice(tx: Transaction, account: Account, body: NewContractNotice) -> Contract:
    await endings.give_notice(tx, account=account, ground=body.ground, note=body.note)
    return await get_contract(tx, account)


@route("POST", "/accounts/{card}/contract/withdraw-notice")
async def withdraw_contract_notice(tx: Transaction, account: Account, body: ContractReason) -> Contract:
    await endings.withdraw_notice(tx, account=account, reason=body.reason)
    return await get_contract(tx, account)


@route(
    "POST",
    "/accounts/{card}/contract/end",
    rehearsable=True,
    renamed={"on": "date", "reason": "ground", **{name: f"heir.{name}" for name in Heir.model_fields}},
    may_wait=True,
)
async def end_contract(tx: Transaction, account: Account, body: ContractEnding) -> Contract:
    """Closes the card at that reading and issues its final bill. It is undone as any move is."""
    heir = body.heir
    await endings.end_contract(
        tx,
        account=account,
        ground=body.ground,
        note=body.note,
        on=body.date,
        values=body.values,
        heir=Newcomer(card=heir.new_card, name=heir.name, phone=heir.phone, language=heir.language)
        if heir
        else None,
        insist=body.insist,
    )
    return await get_contract(tx, account)


@route("POST", "/accounts/{card}/contract/record-dispute", rehearsable=True, renamed=_IN_THE_HANDOVER)
async def record_title_dispute(tx: Transaction, account: Account, body: NewTitleDispute) -> Contract:
    handover = body.handover.checked if body.handover else None
    await title_disputes.record_dispute(
        tx, account=account, learned_on=body.learned_on, note=body.note, handover=handover
    )
    return await get_contract(tx, account)


@route(
    "POST",
    "/accounts/{card}/contract/settle-dispute",
    role="supervisor",
    rehearsable=True,
    renamed=_IN_THE_HANDOVER,
)
async def settle_title_dispute(tx: Transaction, account: Account, body: TitleJudgment) -> Contract:
    handover = body.handover.checked if body.handover else None
    await title_disputes.settle_dispute(
        tx, account=account, winner=body.winner, note=body.note, handover=handover
    )
    return await get_contract(tx, account)


@route("POST", "/accounts/{card}/contract/undo-dispute", role="supervisor")
async def undo_title_dispute(tx: Transaction, account: Account, body: ContractReason) -> Contract:
    """Takes back the judgment if there is one, and otherwise the dispute."""
    await title_disputes.undo_dispute_step(tx, account=account, reason=body.reason)
    return await get_contract(tx, account)
