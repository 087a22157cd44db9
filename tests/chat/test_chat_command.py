"""`luys chat`, as a process."""

import signal
import subprocess

import pytest

from tests.support.command import LUYS, environment, luys
from tests.support.customers import household, recorded

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
CHAT = "--now", "2026-05-05T10:00", "chat"


async def test_each_argument_is_a_message_and_a_dialog_outlives_the_process(runtime, database_url):
    await household(runtime)
    first = luys(*CHAT, "091 000001", "thanks", "12270", database_url=database_url)
    assert (first.returncode, first.stderr) == (0, "(No SMS is sent in reply.)\n")
    assert first.stdout.startswith("Card 1000001, so far: day 12270.")
    second = luys(*CHAT, "0037491000001", stdin="\n4510\n", database_url=database_url)
    assert second.stdout.startswith("Card 1000001: recorded day 12270, night 4510.")
    assert await recorded(runtime) == ["12270 4510"]


def test_it_answers_line_by_line_and_ends_on_ctrl_c(database_url):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [*LUYS, *CHAT, "+37491000001"]
    with subprocess.Popen(command, env=environment(database_url=database_url), text=True, **pipes) as talk:
        print("BILL", file=talk.stdin, flush=True)
        assert talk.stdout.readline().startswith("Այս հեռախոսահամարով հաշվառման քարտ չկա։")
        talk.send_signal(signal.SIGINT)
        talk.wait(60)
        assert "Traceback" not in talk.stderr.read()


def test_a_sender_must_be_a_phone_number(database_url):
    refused = luys(*CHAT, "abc", "BILL", database_url=database_url)
    assert (refused.returncode, refused.stdout, refused.stderr) == (1, "", "abc is not a phone number.\n")
