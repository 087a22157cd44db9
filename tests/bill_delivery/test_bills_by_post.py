"""Paper bills: the request, the postage line and the file to print."""

import asyncio
import re
from io import BytesIO

from pypdf import PdfReader

from core.documents import print_file
from core.rules.months import Month
from core.services.bill_delivery.by_post import count_paper_bills, start_paper
from core.services.policies.values import set_policy
from tests.support.command import luys
from tests.support.customers import codes_sent
from tests.support.transcript import sms


def cards_in(pdf):
    return [
        re.search(r"100000\d", page.extract_text())[0] for page in PdfReader(BytesIO(pdf), strict=True).pages
    ]


async def postage_by_month(street, account):
    bills = await street.bills(account)
    return [[str(line.amount) for line in bill.lines if line.kind == "postage"] for bill in bills]


async def test_postage_is_its_own_line_from_next_months_bill_until_it_is_stopped(runtime, street, aram):
    chat = sms(runtime, aram.phone)
    assert "cannot be ordered" in await chat.send("PAPER")
    await street.do(set_policy, name="post.postage", value="250.50")
    assert "250.50" in await chat.send("ԹՂԹԱՅԻՆ")
    await chat.send("yes")
    assert "from the bill for May 2026" in await chat.send((await codes_sent(runtime, aram.phone))[-1])
    await street.run("2026-05", on="2026-06-05")
    assert "Postage" in await chat.send("WHY")
    await chat.send("PAPER")
    assert "pays no postage" in await chat.send("yes")
    await street.run("2026-06", on="2026-07-06")
    assert await postage_by_month(street, aram) == [[], ["250.50"], []]
    assert str((await street.bills(aram))[1].total) == "6722.50"
    assert [await street.look(count_paper_bills, month=Month(2026, n)) for n in (4, 5, 6)] == [0, 1, 0]
    assert (await street.faults(), await street.pending(aram)) == (set(), [])


async def test_months_billed_together_each_carry_their_postage_and_a_dry_run_leaves_none(street, aram):
    await street.do(set_policy, name="post.postage", value="100")
    await street.do(start_paper, account=aram)
    await street.run("2026-06", on="2026-07-06", dry_run=True)
    await street.run("2026-06")
    assert await postage_by_month(street, aram) == [[], ["100.00"], ["100.00"]]
    assert await street.faults() == set()


async def test_a_month_comes_as_one_file_by_every_way_in(
    street, house, api, desk, database_url, tmp_path, monkeypatch
):
    monkeypatch.setattr(print_file, "CARDS_AT_A_TIME", 2)
    await street.do(set_policy, name="post.postage", value="0")
    for n in (1, 2, 3, 4):
        await house(n, language="hy" if n == 3 else "en")
    await house(5, address="")
    for n in (1, 3):
        await api.call("POST", f"/accounts/100000{n}/bill-delivery/paper")
    assert (await api.refused("POST", "/accounts/1000005/bill-delivery/paper"))[0] == 409
    await desk.open("/cards/1000004/delivery")
    await desk.send("/cards/1000004/delivery/paper")
    await street.run("2026-05", on="2026-06-05")
    wanted = ["1000001", "1000003", "1000004"]

    assert cards_in(await (await api.send("GET", "/paper-bills/2026-05")).read()) == wanted
    assert (await api.refused("GET", "/paper-bills/2026-04"))[0] == 404
    await desk.sign_in("Lilit")
    assert "May 2026" in (await desk.open("/paper-bills")).text
    assert cards_in((await desk.download("/paper-bills/file?month=2026-05"))[1]) == wanted
    done = await asyncio.to_thread(luys, "print-bills", "2026-05", database_url=database_url)
    assert done.returncode == 0, done.stderr
    assert cards_in((tmp_path / "paper-bills-2026-05.pdf").read_bytes()) == wanted
