"""The photo reader beside stock RapidOCR, by display type and source.

Both get each photo with its previous reading. RapidOCR runs with its defaults, if it is installed, and
answers with the number in its text that lies closest above the previous reading.

The photos are those in `photos/dev` of the outside data, and in any folders that LUYS_TEST_PHOTOS lists.
Each folder has a `labels.csv` of file, reading, display, source, previous and decimals; an empty
reading marks a picture with no meter. Without any, drawn meters stand in, which shows speed only.
"""

import csv
import json
import os
import random
import re
import statistics
import time
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from core.photos.reader import read_meter
from tests.benchmarks.measuring import Figure, measure_luys, report, report_medians
from tests.photos.meters import meter_photo
from tests.support.outside import SHARED


@dataclass(frozen=True)
class Photo:
    path: Path
    reading: int | None
    display: str
    source: str
    previous: int
    decimals: int


@dataclass(frozen=True)
class Answer:
    right: bool
    confident: bool
    seconds: float


def labelled_photos():
    named = os.environ.get("LUYS_TEST_PHOTOS", "").split(os.pathsep)
    folders = [folder for folder in [SHARED / "photos" / "dev"] if folder.is_dir()]
    for folder in folders + [Path(name) for name in named if name]:
        for row in csv.DictReader((folder / "labels.csv").read_text().splitlines()):
            reading = int(row["reading"]) if row["reading"] else None
            known = int(row["previous"]), int(row["decimals"])
            yield Photo(folder / row["file"], reading, row["display"], row["source"], *known)


def drawn_photos():
    chance = random.Random(1)
    for number in range(40):
        reading, decimals, display = chance.randint(400, 99_999), number % 3, ("lcd", "drum")[number % 2]
        path = Path(f"drawn-{number}.jpg").resolve()
        path.write_bytes(meter_photo(reading, decimals=decimals, display=display))
        yield Photo(path, reading, display, "drawn", reading - chance.randint(50, 400), decimals)


def with_luys(photo):
    seen = read_meter(photo.path.read_bytes(), previous=photo.previous, decimals=photo.decimals)
    return seen.reading, seen.confident


def stock_reader():
    from rapidocr import RapidOCR

    engine = RapidOCR(params={"Global.log_level": "error"})

    def read(photo):
        texts = [text.replace(" ", "") for text in engine(str(photo.path)).txts or ()]
        numbers = [int(digits) for text in texts for digits in re.findall(r"\d+", text)]
        # Its text often loses the point, so a number may also end in the fraction digits.
        numbers += [number // 10**photo.decimals for number in numbers]
        return min((number for number in numbers if number >= photo.previous), default=None), False

    return read


def answers_of(read, photos):
    answers = {}
    for photo in photos:
        started = time.perf_counter()
        reading, confident = read(photo)
        answers[photo] = Answer(reading == photo.reading, confident, time.perf_counter() - started)
    return answers


def share(answers, quality):
    return statistics.fmean(getattr(answer, quality) for answer in answers)


def median_seconds(answers):
    return statistics.median(answer.seconds for answer in answers.values())


def confidently_wrong(answers):
    return sum(answer.confident and not answer.right for answer in answers)


def print_table(meters, ours, stock):
    print(f"{'':<16}{'photos':>8}{'right':>8}{'confident':>11}{'of those wrong':>16}{'RapidOCR right':>16}")
    groups = {
        name: [photo for photo in meters if getattr(photo, column) == name]
        for column in ("display", "source")
        for name in sorted({getattr(photo, column) for photo in meters})
    }
    for name, photos in (groups | {"all": meters}).items():
        answers = [ours[photo] for photo in photos]
        baseline = f"{share([stock[photo] for photo in photos], 'right'):.1%}" if stock else "not installed"
        print(
            f"{name:<16}{len(photos):>8}{share(answers, 'right'):>8.1%}{share(answers, 'confident'):>11.1%}"
            f"{confidently_wrong(answers):>16}{baseline:>16}"
        )


def peak_megabytes(photos):
    """Of the real command, on the largest file."""
    largest = max(photos, key=lambda photo: photo.path.stat().st_size)
    measured = measure_luys("read-meter", largest.path)
    assert json.loads(measured.output)["file"] == str(largest.path)
    return measured.peak_mb


def main(scale: float) -> None:
    photos = list(labelled_photos()) or list(drawn_photos())
    photos = random.Random(1).sample(photos, min(len(photos), max(10, round(len(photos) * scale))))
    meters = [photo for photo in photos if photo.reading is not None]
    ours = answers_of(with_luys, meters)
    stock = answers_of(stock_reader(), meters) if find_spec("rapidocr") else {}
    print_table(meters, ours, stock)

    right, confident = share(ours.values(), "right"), share(ours.values(), "confident")
    wrong = confidently_wrong(ours.values()) / max(1, round(confident * len(ours)))
    report("exactly right", f"{right:.1%}", "85%", right >= 0.85)
    report("confident", f"{confident:.1%}", "65%", confident >= 0.65)
    report("wrong among the confident", f"{wrong:.1%}", "2%", wrong <= 0.02)
    if others := [photo for photo in photos if photo.reading is None]:
        fooled = confidently_wrong(answers_of(with_luys, others).values())
        report("confident with no meter", f"{fooled} of {len(others)}", "0", not fooled)
    if stock:
        report("RapidOCR's median time", f"{median_seconds(stock):.2f} s")

    def costs(run):
        """The answers are the same in every run."""
        answers = ours if run == 1 else answers_of(with_luys, meters)
        yield Figure("median time", median_seconds(answers), "{:.2f} s", ("at most", 0.5))
        yield Figure("peak memory", peak_megabytes(photos), "{:.0f} MB", ("under", 500))

    report_medians(costs)
