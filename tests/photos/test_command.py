"""`luys read-meter`."""

import json

import pytest

from tests.photos.meters import meter_photo, wall_photo
from tests.support.command import luys


@pytest.fixture
def photo(tmp_path):
    path = tmp_path / "հաշվիչ.png"
    path.write_bytes(meter_photo(12270, decimals=1, image_format="PNG"))
    return str(path)


def test_one_photo_gives_one_line(photo):
    done = luys("read-meter", photo, "--previous", 12100, "--decimals", 1)
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == {"file": photo, "reading": 12270, "confident": True, "zone": None}


def test_each_line_in_gives_a_line_out(photo, tmp_path):
    wall = tmp_path / "wall.jpg"
    wall.write_bytes(wall_photo())
    lines = [
        {"file": photo, "previous": "12100.5", "decimals": 1},
        {"file": str(wall), "previous": None, "decimals": None},
        {"file": photo},
    ]
    done = luys("read-meter", "-", "--previous", 12300, stdin="\n".join(map(json.dumps, lines)) + "\n\n")
    assert done.returncode == 0
    assert [json.loads(line) for line in done.stdout.splitlines()] == [
        {"file": photo, "reading": 12270, "confident": True, "zone": None},
        {"file": str(wall), "reading": None, "confident": False, "zone": None},
        {"file": photo, "reading": 12270, "confident": False, "zone": None},
    ]


def test_a_bad_line_names_its_cause_and_the_rest_are_answered(photo, tmp_path):
    bad = [
        ({"file": str(tmp_path / "missing.jpg")}, "file", "No such file"),
        ({"file": __file__}, "file", "not a photo"),
        ({"file": "a\0b"}, "file", "Cannot open"),
        ({"previous": 5}, "file", "path"),
        ({"file": photo, "previous": -1}, "previous", "from 0 to"),
        ({"file": photo, "previous": "NaN"}, "previous", "from 0 to"),
        ({"file": photo, "decimals": 1.5}, "decimals", "whole number"),
        ([photo], None, "JSON object"),
    ]
    lines = [*(json.dumps(line) for line, _, _ in bad), "{", json.dumps({"file": photo})]
    done = luys("read-meter", "-", stdin="\n".join(lines))
    *refused, broken, good = map(json.loads, done.stdout.splitlines())
    for answer, (_, field, cause) in zip(refused, bad, strict=True):
        assert (answer["reading"], answer["confident"], answer["field"]) == (None, False, field)
        assert cause in answer["error"]
    assert "JSON object" in broken["error"]
    assert good["reading"] == 12270
    assert (done.returncode, done.stderr) == (1, "9 lines were refused.\n")


def test_a_file_that_is_no_photo_is_refused_in_words():
    done = luys("read-meter", __file__)
    assert (done.returncode, done.stdout) == (1, "")
    assert "not a photo" in done.stderr
