"""Trains one network on pictures generated as it goes: python -m training.train --help"""

import argparse
import random
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from core.photos.rows import STRIP_HEIGHT, STRIP_WIDTH, even_contrast
from training import samples
from training.networks import Detector, Recogniser, ZoneFinder
from training.optimiser import Optimiser
from training.wheels import Wheels, load_wheels

Source = Callable[[list[Wheels]], Iterator[samples.Sample]]

BATCH = 32
# Generating a picture costs nearly as much as learning from it, so each is used about twice.
FRESH_PER_BATCH = 16
REMEMBERED = 30_000
PEAK_RATE = 3e-3
SAVE_EVERY = 500
TASKS: dict[str, tuple[type[torch.nn.Module], Source, dict[int, str]]] = {
    "detector": (Detector, samples.scenes, {0: "batch", 2: "height", 3: "width"}),
    "recogniser": (Recogniser, samples.strips, {0: "batch"}),
    "zones": (ZoneFinder, samples.zone_labels, {0: "batch", 2: "height", 3: "width"}),
}


def batches(source: Iterator[samples.Sample]) -> Iterator[list[torch.Tensor]]:
    memory = list(islice(source, 1000))
    while True:
        memory += islice(source, FRESH_PER_BATCH)
        del memory[:-REMEMBERED]
        # Every picture is met once soon after it is made, mixed with older ones.
        recent = memory[-FRESH_PER_BATCH * 16 :]
        chosen = [recent[age * FRESH_PER_BATCH + age] for age in range(16)]
        chosen += random.sample(memory, BATCH - len(chosen))
        pictures, *answers = zip(*chosen, strict=True)
        inputs = torch.from_numpy(np.stack([even_contrast(picture) for picture in pictures]))
        yield [
            inputs.contiguous(memory_format=torch.channels_last),
            *(torch.from_numpy(np.stack(part)) for part in answers),
        ]


def learning_rate(step: int, steps: int) -> float:
    """Returns the learning rate at a step. It warms up, holds, and falls to nothing over the last 70%."""
    return PEAK_RATE * min((step + 1) / 100, 1, (steps - step) / (0.7 * steps))


def export(network: torch.nn.Module, free_axes: dict[int, str], target: Path) -> None:
    example = torch.zeros(2, 3, STRIP_HEIGHT, STRIP_WIDTH)
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            network.eval(),
            (example,),
            target,
            input_names=["pictures"],
            dynamic_axes={"pictures": free_axes},
            opset_version=17,
            dynamo=False,
        )


def train(name: str, *, wheels: Path, folder: Path, steps: int, seed: int) -> None:
    build, generate, free_axes = TASKS[name]
    torch.manual_seed(seed)
    network = build().to(memory_format=torch.channels_last)
    averaged = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.97), use_buffers=True)
    optimiser = Optimiser(network)
    checkpoint, done = folder / f"{name}.pt", 0
    if checkpoint.exists():
        done, weights, momentum = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.restore(momentum)
    random.seed(f"{seed} {done}")
    totals: Counter[str] = Counter()
    for step, batch in zip(range(done, steps), batches(generate(load_wheels(wheels))), strict=False):
        with torch.autocast("cpu", torch.bfloat16):
            losses = network.loss(*batch)
        network.zero_grad()
        sum(losses.values()).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 3.0, foreach=True)
        optimiser.step(learning_rate(step, steps))
        if step % 4 == 0:
            averaged.update_parameters(network)
        totals.update({part: loss.item() for part, loss in losses.items()})
        if (step + 1) % SAVE_EVERY == 0 or step + 1 == steps:
            torch.save((step + 1, network.state_dict(), optimiser.state()), checkpoint)
            export(averaged.module, free_axes, folder / f"{name}.onnx")
            means = " ".join(f"{part} {total / SAVE_EVERY:.3f}" for part, total in totals.items())
            print(f"{time.strftime('%T')} step {step + 1} cpu {time.process_time():.0f}s {means}", flush=True)
            totals.clear()


def main() -> None:
    parser = argparse.ArgumentParser(description="Train one of the photo reader's networks.")
    parser.add_argument("network", choices=TASKS)
    parser.add_argument("--wheels", type=Path, required=True, help="the haverland_digits.tar.gz archive")
    parser.add_argument(
        "--into", type=Path, required=True, help="folder for the checkpoint and the ONNX file"
    )
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    given.into.mkdir(parents=True, exist_ok=True)
    train(given.network, wheels=given.wheels, folder=given.into, steps=given.steps, seed=given.seed)


if __name__ == "__main__":
    main()
