"""Runs the networks that ship in `models/`. `training/` makes them."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np
import onnxruntime

from core.photos.rows import Pixels, even_contrast

MODELS = Path(__file__).parent / "models"

Network = Literal["detector", "recogniser", "zones"]


def run_network(name: Network, pictures: Sequence[Pixels]) -> list[Pixels]:
    """Returns the network's outputs for RGB pictures of one size."""
    batch = np.stack([even_contrast(picture) for picture in pictures])
    return list(_session(name).run(None, {"pictures": batch}))


@cache
def _session(name: Network) -> onnxruntime.InferenceSession:
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # One core a photo leaves the others to the chat, and no arena gives the memory back.
    options.intra_op_num_threads = 1
    options.enable_cpu_mem_arena = False
    return onnxruntime.InferenceSession(MODELS / f"{name}.onnx", options, ["CPUExecutionProvider"])


def softmax(scores: Pixels, axis: int) -> Pixels:
    odds = np.exp(scores - scores.max(axis, keepdims=True))
    return np.asarray(odds / odds.sum(axis, keepdims=True))


def sigmoid(scores: Pixels) -> Pixels:
    return np.asarray((1 + np.tanh(scores / 2)) / 2)
