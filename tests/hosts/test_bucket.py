"""Photos and attachments in S3-compatible storage."""

import asyncio

import pytest
from pydantic import ValidationError

from api.doctor import storage
from bot.messages import Incoming
from bot.workers.arrivals import receive
from bot.workers.inbox import InboxWorker
from core.services.photos.files import take_in_file
from core.settings import Settings
from core.storage.photo_files import bucket_of, delete_photo_file, load_photo_file, save_photo_file
from core.storage.tables.messages import inbox, outbox
from core.storage.tables.photos import photos
from tests.faults.records import count, rows_by
from tests.photos.meters import meter_photo
from tests.support.command import luys
from tests.support.customers import PHONE, household
from tests.support.records import add_account
from tests.support.relay import Relay
from tests.support.rest import serving_api
from tests.support.s3 import new_bucket, s3_server
from tests.support.transcript import sms, telegram
from tests.support.waiting import until

NEIGHBOUR = "+37491000009"


@pytest.fixture(scope="module")
def server():
    with s3_server() as address:
        yield address


@pytest.fixture(autouse=True)
async def _nothing_of_the_machines_is_asked(monkeypatch, tmp_path):
    """Each place where an AWS client looks for credentials, a region or a server leads to one trap."""
    async with Relay() as trap:
        (tmp_path / "aws").write_text("[not a configuration")
        for name in ("EC2_METADATA_SERVICE_ENDPOINT", "CONTAINER_CREDENTIALS_FULL_URI", "ENDPOINT_URL"):
            monkeypatch.setenv(f"AWS_{name}", trap.url)
        for name in ("CONFIG_FILE", "SHARED_CREDENTIALS_FILE"):
            monkeypatch.setenv(f"AWS_{name}", str(tmp_path / "aws"))
        monkeypatch.setenv("AWS_PROFILE", "missing")
        monkeypatch.setenv("AWS_DEFAULTS_MODE", "auto")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield
        assert trap.turned_away == 0


@pytest.fixture
def named(server):
    return new_bucket(server)


@pytest.fixture
async def cable(server):
    async with Relay(server) as relay:
        yield relay


@pytest.fixture
def settings(sqlite_url, named, cable):
    return Settings(database_url=sqlite_url, **named | {"s3_url": cable.instead_of(named["s3_url"])})


async def findings(settings):
    return [(each.level, each.text.render("en")) async for each in storage.bucket(settings)]


async def test_the_api_acknowledges_a_photo_only_once_the_bucket_has_it(runtime, settings, cable):
    await add_account(runtime, "1")
    picture, away = meter_photo(150), (503, "hosts.bucket_unavailable", None)
    async with serving_api(runtime) as api:
        cable.cut()
        assert await api.refused("POST", "/accounts/1/photos", picture, read="false") == away
        assert await count(runtime, photos) == 0
        cable.mend()
        photo = await api.post("/accounts/1/photos", picture, read="false")
        assert (await api.get(f"/accounts/1/photos/{photo['id']}/image")).startswith(b"\xff\xd8")
        cable.cut()
        assert await api.refused("GET", f"/accounts/1/photos/{photo['id']}/image") == away
        cable.mend()
    note = await take_in_file(runtime, name="note.pdf", content=b"%PDF a note")
    assert await load_photo_file(settings, note.digest, "sent.pdf") == b"%PDF a note"
    await delete_photo_file(settings, note.digest, "sent.pdf")
    assert await load_photo_file(settings, note.digest, "sent.pdf") is None
    assert not settings.photo_dir.exists()


async def test_a_photo_in_the_chat_waits_for_the_bucket_but_safety_advice_does_not(
    runtime, cable, monkeypatch
):
    monkeypatch.setattr("bot.workers.inbox.RETRY_SECONDS", ())
    monkeypatch.setattr("bot.workers.inbox.BUCKET_RETRY_SECONDS", (0.05,) * 20)
    monkeypatch.setattr("core.services.photos.intake._places.acquire", lambda blocking: False)
    for card, phone in (("1000001", PHONE), ("1000002", NEIGHBOUR)):
        await household(runtime, card, phone=phone)
        await sms(runtime, phone).send("HELP")

    cable.cut()
    picture = (meter_photo(150),)
    await receive(runtime, Incoming("sms", PHONE, photos=picture), key="1")
    await receive(
        runtime, Incoming("sms", NEIGHBOUR, "a wire is sparking and on fire", photos=picture), key="2"
    )
    worker = InboxWorker(runtime, None)
    running = asyncio.create_task(worker.run())
    await until(lambda: count(runtime, inbox, reason="BucketUnavailable", state="waiting"))
    told = await until(lambda: rows_by(runtime, outbox.c.address))
    assert (list(told), "112" in told[NEIGHBOUR][0].text) == ([NEIGHBOUR], True)
    cable.mend()
    await until(lambda: count(runtime, inbox, state="handled", address=PHONE))
    worker.stop()
    await running
    assert await count(runtime, photos) == 1


async def test_exported_photos_are_measured_from_the_bucket(runtime, settings, named, server):
    chat = await telegram(runtime, holding=await household(runtime, last=(900,), zones=1, decimals=0))
    await chat.send(photos=[meter_photo(1108)])
    await chat.press("Yes")
    async with serving_api(runtime) as api:
        exported = (await api.get("/exports/photos")).decode()
    done = luys("read-meter", "-", stdin=exported, **named)
    assert (done.returncode, done.stderr) == (0, "Photos: 1. Right: 1. Confident: 1. Wrong among those: 0.\n")
    assert not settings.photo_dir.exists()
    done = luys("read-meter", "-", stdin=exported, **named | {"s3_url": f"{server}/no-such-bucket"})
    assert (done.returncode, done.stdout, "NoSuchBucket" in done.stderr) == (1, "", True)


async def test_a_folder_is_moved_to_the_bucket_and_brought_back(named):
    before, after = Settings(), Settings(**named)
    files = {"jpg": b"a photo", "pdf": b"a paper", "sent.ogg": b"a voice", "sent.bin": b"to be damaged"}
    digests = {ending: await save_photo_file(before, content, ending) for ending, content in files.items()}
    [damaged] = before.photo_dir.rglob("*.bin")
    damaged.write_bytes(b"rot")
    damaged.with_name("half.part").write_bytes(b"")
    assert await load_photo_file(after, digests["jpg"]) == b"a photo"
    assert [level for level, _ in await findings(after)] == ["ok", "warning"]

    done = luys("copy-photos", "--remove", **named)
    assert (done.returncode, damaged.name in done.stderr) == (1, True)
    assert "photos: 3. Already there: 0. Damaged: 1." in done.stdout
    assert sorted(path.suffix for path in before.photo_dir.rglob("*.*")) == [".bin", ".part"]
    damaged.unlink()
    assert [level for level, _ in await findings(after)] == ["ok"]
    assert len(list(bucket_of(after).names())) == 3
    assert await load_photo_file(after, digests["sent.ogg"], "sent.ogg") == b"a voice"

    assert "photos: 3. Already there: 0." in luys("copy-photos", "--back", **named).stdout
    assert await load_photo_file(before, digests["pdf"], "pdf") == b"a paper"
    assert "photos: 0. Already there: 3." in luys("copy-photos", **named).stdout


async def test_a_wrong_bucket_and_half_the_settings_are_named(named, server):
    wrong = named | {"s3_url": f"{server}/no-such-bucket"}
    [(level, words)] = await findings(Settings(**wrong))
    assert (level, "NoSuchBucket" in words, "sample-secret" in words) == ("fault", True, False)
    assert "NoSuchBucket" in luys("copy-photos", **wrong).stderr
    assert await findings(Settings()) == []
    for name, value in (("s3_secret_key", None), ("s3_access_key", None), ("s3_url", server)):
        with pytest.raises(ValidationError, match=name):
            Settings(**named | {name: value})
