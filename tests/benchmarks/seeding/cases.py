"""A year's cases: one for every 20 cards, of which the newest tenth are open."""

from sqlalchemy import text

from tests.benchmarks.seeding.customers import NOW

_CASES = """
INSERT INTO cases (account_id, kind, status, text, received, deadline, extended, awaiting_customer, escalated,
                   answer, closed_on, filed_at, filed_by)
SELECT n * 7919 % :cards + 1, CASE WHEN n % 3 = 0 THEN 'inquiry' ELSE 'billing_error' END,
       CASE WHEN open THEN 'open' WHEN n % 3 = 0 THEN 'answered' ELSE 'rejected' END,
       'Հաշիվը սովորականից շատ է։ Խնդրում եմ ստուգել ցուցմունքը։',
       received, received + 9, false, false, false,
       CASE WHEN NOT open THEN 'Ցուցմունքը ստուգվել է և ճիշտ է։' END,
       CASE WHEN NOT open THEN received + 3 END,
       received + time '06:00', 'system'
FROM generate_series(CAST(1 AS bigint), :cases) n,
     LATERAL (SELECT CAST(n AS float) / :cases AS along, n > :cases * 9 / 10 AS open) position,
     LATERAL (SELECT CAST(:today AS date)
                     - CAST(CASE WHEN open THEN (1 - along) * 80 ELSE 10 + (0.9 - along) * 390 END AS int)
                     AS received) dated
"""
_EVENTS = """
INSERT INTO case_events (case_id, at, kind, actor, internal, text, details)
SELECT id, filed_at, 'filed', filed_by, false, text, json_build_object('deadline', deadline) FROM cases
"""


async def add_cases(tx, cards):
    await tx.execute(text(_CASES), {"cards": cards, "cases": max(cards // 20, 1), "today": NOW.date()})
    await tx.execute(text(_EVENTS))
