"""A few flats whose every event happens twice: in the product, and in the model.

An event that can be taken back returns a function that does so. One that does not apply returns None.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import count

from core.actors import OPERATOR
from core.imports.undoing import undo_import
from core.rules.months import Month
from core.services.billing.changes.card_terms import change_terms, list_changes, take_back_change
from core.services.billing.ledger.adjustments import pending_adjustments
from core.services.billing.ledger.balances import owed_by_card
from core.services.billing.ledger.payments import list_entries
from core.services.billing.payments.recording import record_payment
from core.services.billing.payments.refunds import refund_deposit, reverse_refund
from core.services.billing.payments.reversals import move_payment, restore_payment, reverse_payment
from core.services.billing.penalties.late_penalties import late_penalties
from core.services.billing.run.releasing import release_bill
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.moves.undoing import undo_move
from core.services.readings.meter_change import replace_meter
from core.services.readings.reviewing import review_reading
from core.services.readings.submitting import submit_reading
from core.services.readings.withdrawing import withdraw_reading
from tests.imports.office import Office, faults
from tests.lives.model import DAY, HOUSEHOLDS, Card, Meter, Reading, after, counts_at
from tests.support.books import Books

START = date(2026, 1, 1)
# Each flat's first group, its zones, and the most that a register runs in a day. Only the home changes hands.
FLATS = {"home": ("residential", 2, 6), "shop": ("lv", 1, 5), "works": ("mv6", 2, 14)}
_WHY = {"reason": "A mistake"}
_READINGS = "card,date,day,night,source,meter,ratio,zones"


@dataclass(eq=False)
class Payment:
    reference: str
    day: date
    amount: Fraction
    card: Card
    changes: int = 0

    @property
    def stands(self):
        return self in self.card.payments


def _decimal(amount):
    return Decimal(amount.numerator) / amount.denominator


def _named(registers):
    return dict(zip(("day", "night"), map(Decimal, registers), strict=False))


def _row(card, reading, meter, *terms):
    day, night = (*reading.registers, "")[:2]
    return card.number, reading.on, day, night, reading.source, meter.serial, *(terms or ("", ""))


class Town:
    def __init__(self, runtime, folder):
        self.runtime, self.books, self.office = runtime, Books(runtime), Office(runtime, folder)
        self.today, self.numbers, self.accounts = START, count(101), {}
        self.cards, self.holders, self.payments, self.entered = [], {}, [], set()

    async def found(self):
        self.books.on(self.today)
        rows = []
        for flat, (group, zones, _) in FLATS.items():
            meter = Meter(f"M{next(self.numbers)}", 1, Reading(START, (1000, 500)[:zones], "distributor"))
            self.cards.append(card := Card(str(next(self.numbers)), [meter], [(date.min, group)], START))
            self.holders[flat] = [card]
            rows.append((card.number, "Aram", group, zones, meter.serial))
        await self._import("accounts", "card,name,group,zones,meter", rows)
        await self._import(
            "readings", _READINGS, [_row(c, c.meters[0].first, c.meters[0]) for c in self.cards]
        )

    def wait(self, days):
        self.today += days * DAY
        self.books.on(self.today)

    # Readings

    async def read(self, flat, day, share, way):
        """Enters a reading that lies `share` percent of the way between its neighbours."""
        if not (planned := self._plan_reading(flat, day, share, "distributor" if way == "file" else way)):
            return None
        card, meter, reading = planned
        if way == "file":
            return await self._read_by_file([planned])
        entry = {"values": _named(reading.registers), "source": way, "taken_on": day, "insist": True}
        sent = await self._do(submit_reading, card, **entry)
        if sent.repeated:
            return None
        if sent.status == "held":
            await self.books.do(review_reading, reading_id=sent.reading_id, accept=True)
        meter.others.append(reading)
        self._follow()

        async def withdraw():
            if counts_at(day) >= card.end:  # A move has passed it on to another card.
                return
            await self.books.do(withdraw_reading, reading_id=sent.reading_id, **_WHY)
            meter.others.remove(reading)
            self._follow(undoing=True)

        return withdraw

    async def read_all(self, day, shares):
        """Imports the distributor's round, which misses a flat whose share is None."""
        wanted = [(flat, share) for flat, share in zip(FLATS, shares, strict=True) if share is not None]
        planned = [
            each for flat, share in wanted if (each := self._plan_reading(flat, day, share, "distributor"))
        ]
        return await self._read_by_file(planned) if planned else None

    async def _read_by_file(self, planned):
        number = await self._import("readings", _READINGS, [_row(c, r, m) for c, m, r in planned])
        for _, meter, reading in planned:
            meter.others.append(reading)
        self._follow()

        async def undo():
            if any(counts_at(reading.on) >= card.end for card, _, reading in planned):
                return
            await self._undo(number)
            for _, meter, reading in planned:
                meter.others.remove(reading)
            self._follow(undoing=True)

        return undo

    def _plan_reading(self, flat, day, share, source):
        if not START < day <= self.today:
            return None
        mark, holders = counts_at(day), self.holders[flat]
        meter = [each for each in holders[0].meters if each.first.on <= day][-1]
        if day == meter.first.on or any(mark == card.end for card in holders):
            return None
        earlier = [each for each in meter.readings if counts_at(each.on) < mark or each is meter.first]
        later = [each for each in meter.readings if counts_at(each.on) > mark or each is meter.last]
        room = FLATS[flat][2] * max((day - max(each.on for each in earlier)).days, 1)
        registers = []
        for zone in range(len(meter.first.registers)):
            low = max(each.registers[zone] for each in earlier)
            high = min((each.registers[zone] for each in later), default=low + room // (zone + 1))
            registers.append(low + (high - low) * share // 100)
        if (key := (meter, day, *registers)) in self.entered:  # A repeat is no new reading.
            return None
        self.entered.add(key)
        card = next(each for each in holders if mark < each.end)
        return card, meter, Reading(day, tuple(registers), source)

    async def swap_meter(self, flat, day, share, ratio, zones, by_file):
        card = self.holders[flat][-1]
        old = card.meters[-1]
        day = max(day, *(each.on + DAY for each in old.readings))
        if counts_at(day) <= counts_at(old.first.on):
            return None
        if not (planned := self._plan_reading(flat, day, share, "staff")):
            return None
        last, last.final = planned[2], True
        new = Meter(f"M{next(self.numbers)}", ratio, Reading(day, (share, 7)[:zones]))
        if by_file:
            rows = [_row(card, last, old), _row(card, new.first, new, ratio, zones)]
            number = await self._import("readings", _READINGS, rows)
        else:
            meter = {
                "serial": new.serial,
                "digits": 6,
                "decimals": 0,
                "ratio": Decimal(ratio),
                "zones": zones,
            }
            readings = {"last": _named(last.registers), "first": _named(new.first.registers)}
            await self._do(replace_meter, card, on=day, insist=True, **meter, **readings)
        old.last = last
        card.meters.append(new)
        self._follow()
        cards_then = len(self.cards)

        async def undo():
            if new.readings == [new.first] and len(self.cards) == cards_then and card.end == date.max:
                await self._undo(number)
                old.last = None
                card.meters.remove(new)
                self._follow(undoing=True)

        return undo if by_file else None

    # Groups

    async def change_group(self, flat, day, group, by_file):
        """With no `day`, the change is undated."""
        card = self.holders[flat][-1]
        group = HOUSEHOLDS[group not in ("residential", "lv")] if flat == "home" else group
        change = day or self.today, group
        if card.group(change[0]) == group or (card, *change) in self.entered or not (day or card.bills):
            return None
        self.entered.add((card, *change))
        if by_file := by_file and day:
            number = await self._import(
                "accounts", "card,name,group,from", [(card.number, "Aram", group, day)]
            )
        else:
            await self._do(change_terms, card, starts=day, group=group, **_WHY)
            number = (await self._list(list_changes, card))[0].id
        card.groups.append(change)
        self._follow()

        async def undo():
            await (
                self._undo(number) if by_file else self._do(take_back_change, card, change_id=number, **_WHY)
            )
            card.groups.remove(change)
            self._follow(undoing=True)

        return undo

    # Payments

    async def pay(self, card, day, percent, by_file):
        """Pays that much of what is asked, or of 5,000 if nothing is."""
        asked = card.after_credits() if card.after_credits() > 0 else 5000
        payment = Payment(f"P{next(self.numbers)}", day, Fraction(int(asked * percent) or 1, 100), card)
        amount = _decimal(payment.amount)
        if by_file:
            row = payment.reference, card.number, day, amount
            number = await self._import("payments", "reference,card,date,amount", [row])
        else:
            await self._do(record_payment, card, reference=payment.reference, day=day, amount=amount)
        self.payments.append(payment)
        self._put(payment, card)
        if by_file:
            return self._unless_changed(payment, lambda: self._undo(number), None)
        return self._unless_changed(payment, lambda: self._change(reverse_payment, payment), None)

    async def reverse(self, payment, by_file):
        if by_file:
            row = f"R{next(self.numbers)}", payment.card.number, self.today, _decimal(payment.amount)
            number = await self._import(
                "payments", "reference,card,date,amount,reverses", [(*row, payment.reference)]
            )
        else:
            await self._change(reverse_payment, payment)
        self._put(payment, None)
        if by_file:
            return self._unless_changed(payment, lambda: self._undo(number), payment.card)
        return self._unless_changed(payment, lambda: self._change(restore_payment, payment), payment.card)

    async def move_payment(self, payment, to):
        if (source := payment.card) is to:
            return None
        await self._change(move_payment, payment, to=await self._account(to))
        self._put(payment, to)
        back = await self._account(source)
        return self._unless_changed(payment, lambda: self._change(move_payment, payment, to=back), source)

    async def refund(self, card):
        refund = Payment(f"D{next(self.numbers)}", self.today, card.after_credits(), card)
        await self._do(refund_deposit, card, reference=refund.reference)
        self._put(refund, card)
        return self._unless_changed(refund, lambda: self._change(reverse_refund, refund), None)

    async def _change(self, service, payment, **arguments):
        entries = await self._list(list_entries, payment.card, limit=1000)
        entry = next(each for each in entries if each.reference == payment.reference)
        await self._do(service, payment.card, entry_id=entry.id, **arguments, **_WHY)

    def _put(self, payment, card):
        """Leaves the model's payment on that card, or on none."""
        if payment.stands:
            payment.card.payments.remove(payment)
        if card:
            payment.card = card
            card.payments.append(payment)
        payment.changes += 1
        self._follow()

    def _unless_changed(self, payment, undo_in_product, card_before):
        changes = payment.changes

        async def undo():
            if payment.changes == changes:
                await undo_in_product()
                self._put(payment, card_before)

        return undo

    # Moves

    async def hand_over(self, day, share):
        holders = self.holders["home"]
        leaver, mark = holders[-1], counts_at(day)
        if mark <= leaver.start or any(counts_at(each.first.on) == mark for each in leaver.meters):
            return None
        if not (planned := self._plan_reading("home", day, share, "staff")):
            return None
        (_, meter, reading), number = planned, str(next(self.numbers))
        await self._do(close_card, leaver, on=day, values=_named(reading.registers), insist=True)
        await self.books.do(
            open_card, after=await self._account(leaver), newcomer=Newcomer(card=number, name="Aram")
        )
        reading.final, leaver.end = True, mark
        meter.others.append(reading)
        self.cards.append(newcomer := Card(number, leaver.meters, [(date.min, "residential")], mark))
        holders.append(newcomer)
        leaver.correct(self.today, moving=True)
        leaver.bill(mark, self.today)

        async def undo():
            if holders[-1] is newcomer:
                await self._do(undo_move, leaver, **_WHY)
                holders.pop()
                meter.others.remove(reading)
                leaver.end, newcomer.end = date.max, date.min
                for card in (newcomer, leaver):
                    card.correct(self.today, moving=True)

        return undo

    # Bills, and what must hold after every event

    async def run_bills(self):
        through = after(self.today.replace(day=1), -1)
        while True:
            await self.books.run(str(Month.of(through)))
            held = await self.books.held()
            assert {cause for _, cause in held.values()} <= {"no_closing", "too_large"}, held
            if not (large := [card for card, (_, cause) in held.items() if cause == "too_large"]):
                break
            await release_bill(self.runtime, account=await self.office.account(large[0]), actor=OPERATOR)
        for card in self.cards:
            card.bill(through, self.today)
        self._follow()

    async def money(self):
        """Returns the product's figures, by card."""
        accounts, found = [await self._account(card, fresh=False) for card in self.cards], {}
        async with self.runtime.read() as tx:
            ids = [account.id for account in accounts]
            owed, waiting = await owed_by_card(tx, account_ids=ids), await pending_adjustments(tx, ids)
            for card, account in zip(self.cards, accounts, strict=True):
                own = [
                    each for each in waiting if each.account_id == account.id and each.kind != "late_penalty"
                ]
                business = any(group not in HOUSEHOLDS for _, group in card.groups)
                late = await late_penalties(tx, account=account) if business else []
                found[card.number] = {
                    "balance": owed[account.id].balance,
                    "to_pay": owed[account.id].to_pay,
                    "deposit": owed[account.id].deposit,
                    "waiting": sum(each.amount for each in own),
                    "late": sum(each.penalty.penalty for each in late),
                }
        return found

    async def check_against_model(self):
        for card, found in zip(self.cards, (await self.money()).values(), strict=True):
            expected = {
                "balance": card.balance(),
                "to_pay": max(card.after_credits(), 0),
                "deposit": max(-card.after_credits(), 0),
                "waiting": sum(amount for (kind, _), amount in card.waiting().items() if kind != "late"),
                "late": sum(card.late_penalty(month, self.today) for month in card.bills),
            }
            expected = {name: _decimal(amount) for name, amount in expected.items()}
            assert found == expected, f"card {card.number}: the product has {found}, the model {expected}"

    def _follow(self, *, undoing=False):
        for card in self.cards:
            card.correct(self.today, undoing=undoing)

    async def _account(self, card, *, fresh=True):
        if fresh or card not in self.accounts:
            self.accounts[card] = await self.office.account(card.number)
        return self.accounts[card]

    async def _do(self, service, card, **arguments):
        return await self.books.do(service, account=await self._account(card), **arguments)

    async def _list(self, service, card, **arguments):
        return await self.books.look(
            service, account_id=(await self._account(card, fresh=False)).id, **arguments
        )

    async def _import(self, kind, header, rows):
        report = await self.office.send(kind, "\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        assert faults(report) == []
        return report.import_id

    async def _undo(self, number):
        (await undo_import(self.runtime, which=number, actor=OPERATOR)).raise_if_refused()
