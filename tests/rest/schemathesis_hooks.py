"""Loaded by the Schemathesis run, to keep it from shutting itself out of the routes."""

import gc
import re

import schemathesis

OWN_KEY = "schemathesis"

gc.freeze()
gc.set_threshold(100_000)  # The run keeps most of what it makes, so searching for garbage seldom pays.


@schemathesis.hook
def before_call(_context, case, kwargs):
    # It finds its own key in the list of keys, and with that revoked would see nothing but 401.
    if case.path.endswith("/revoke") and OWN_KEY in str((case.path_parameters or {}).get("name")):
        case.path_parameters["name"] = "bank"
    # It favours a few short keys, and a reused one is refused before the route is reached. A negative case
    # is left alone: a change to its headers would put back an Authorization that it means to leave out.
    key = (case.headers or {}).get("Idempotency-Key", "")
    if case.meta and case.meta.generation.mode.is_positive and re.fullmatch("[!-~]{1,20}", key):
        case.headers["Idempotency-Key"] = key + case.id
