"""`python -m training.topics`: retrains the classifier, or measures it."""

from pathlib import Path
from typing import Annotated

import typer

from bot.understanding.model import MODEL_FILE
from training.topics.corpus import CorpusError, read_corpus, read_messages
from training.topics.fitting import train
from training.topics.measuring import cross_validate


def retrain(
    exports: Annotated[
        list[Path] | None, typer.Argument(help="Exports from the console: lines of topic<TAB>text.")
    ] = None,
    output: Annotated[Path, typer.Option(help="Where to write the model.", show_default=False)] = MODEL_FILE,
    measure: Annotated[
        bool, typer.Option("--measure", help="Write no model: hold out each writer and export in turn.")
    ] = False,
) -> None:
    """Train the classifier on the corpus and the exports, and replace the model that Luys ships."""
    try:
        messages = read_corpus() + [each for file in exports or () for each in read_messages(file, file.name)]
    except CorpusError as error:
        raise SystemExit(str(error)) from None
    if measure:
        for line in cross_validate(messages):
            typer.echo(line)
    elif output.is_dir() or not output.parent.is_dir():
        raise SystemExit(f"{output}: expected the name of a file in a folder that exists")
    else:
        train(messages).save(output)
        typer.echo(f"Trained on {len(messages)} messages and wrote {output}")


if __name__ == "__main__":
    typer.run(retrain)
