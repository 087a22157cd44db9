"""How a number explains itself."""

from typing import Annotated

from pydantic import BeforeValidator, Field, model_validator

from api.rest.shapes import Shown, ShownText
from core.formats.json_values import plain
from core.formats.steps import explain_step
from core.rules import steps


class Step(Shown):
    name: str
    provision: str | None = Field(
        description='Of the trading rules ("88.21") or the contract ("contract 21").'
    )
    values: Annotated[dict[str, str | int | None], BeforeValidator(plain)]
    text: ShownText

    @model_validator(mode="before")
    @classmethod
    def _with_its_sentence(cls, step: steps.Step) -> dict[str, object]:
        return {
            "name": step.name,
            "provision": step.provision,
            "values": step.values,
            "text": explain_step(step),
        }


class Section(Shown):
    kind: str
    title: ShownText
    lines: list[ShownText]
