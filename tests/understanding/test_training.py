"""Retraining, on a corpus small enough to take a moment."""

import tomllib

import pytest

from bot.understanding import TOPICS, understand
from bot.understanding.model import load_model
from training.topics import corpus
from training.topics.__main__ import retrain

VOICE = "# A voice.\n" + "outage\tno power here\nbill\thow much do I owe\n" * 20


@pytest.fixture
def small_corpus(tmp_path, monkeypatch):
    folder = tmp_path / "corpus"
    folder.mkdir()
    (folder / "voice.tsv").write_text(VOICE)
    monkeypatch.setattr(corpus, "CORPUS_FOLDER", folder)


def test_the_corpus_is_well_formed_and_every_voice_has_a_writer():
    messages = corpus.read_corpus()
    assert {message.writer for message in messages} == set(tomllib.loads(corpus.WRITERS_FILE.read_text()))
    assert {message.topics[0] for message in messages} == set(TOPICS)


@pytest.mark.usefixtures("small_corpus")
def test_an_export_teaches_a_new_wording(tmp_path):
    export = tmp_path / "export.tsv"
    export.write_text("solar\tկտուրի ապակիները\r\n" * 20, encoding="utf-8-sig")
    retrain([], output=tmp_path / "before.npz")
    retrain([export], output=tmp_path / "after.npz")
    assert understand("kturi apakinery", load_model(tmp_path / "before.npz")).topic != "solar"
    assert understand("kturi apakinery", load_model(tmp_path / "after.npz")).topic == "solar"


@pytest.mark.usefixtures("small_corpus")
def test_measuring_never_trains_on_the_writer_that_it_measures(tmp_path, capsys):
    export = tmp_path / "export.tsv"
    export.write_text("solar\tpanels on the roof\n" * 20)
    retrain([export], measure=True)
    assert "export.tsv (20 messages): first choice 0.0%" in capsys.readouterr().out


@pytest.mark.usefixtures("small_corpus")
@pytest.mark.parametrize(
    ("line", "complaint"),
    [("gas\tno gas", "line 2: there is no topic 'gas'"), ("bill", "line 2: expected a topic")],
)
def test_a_bad_line_is_named_and_no_model_is_written(tmp_path, line, complaint):
    export = tmp_path / "export.tsv"
    export.write_text(f"bill\tmy debt\n{line}\n")
    with pytest.raises(SystemExit, match=complaint):
        retrain([export], output=tmp_path / "model.npz")
    assert not (tmp_path / "model.npz").exists()
