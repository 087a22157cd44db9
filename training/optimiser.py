"""Muon for the hidden convolutions and AdamW for the rest: it needs fewer steps than AdamW alone."""

import math
from typing import Any

import torch
from torch import Tensor, nn

WEIGHT_DECAY = 0.08
MOMENTUM = 0.92


class Optimiser:
    """Updates a network's weights in training.

    It is our own because torch.optim.Muon takes no convolutions.
    """

    def __init__(self, network: nn.Module) -> None:
        weights = list(network.parameters())
        self._hidden = [weight for weight in weights if _is_hidden(weight)]
        self._momenta = [torch.zeros_like(weight) for weight in self._hidden]
        others = [weight for weight in weights if not _is_hidden(weight)]
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01)

    def step(self, rate: float) -> None:
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        with torch.no_grad():
            for weight, momentum in zip(self._hidden, self._momenta, strict=True):
                momentum.mul_(MOMENTUM).add_(weight.grad)
                update = _orthogonal((weight.grad + MOMENTUM * momentum).flatten(1))
                size = 0.2 * math.sqrt(max(update.shape))
                weight.mul_(1 - rate * WEIGHT_DECAY).sub_(update.reshape(weight.shape), alpha=rate * size)

    def state(self) -> tuple[Any, ...]:
        return self._momenta, self._adam.state_dict()

    def restore(self, state: tuple[Any, ...]) -> None:
        self._momenta = state[0]
        self._adam.load_state_dict(state[1])


def _is_hidden(weight: Tensor) -> bool:
    return bool(weight.ndim == 4 and len(weight) >= 32)


def _orthogonal(matrix: Tensor) -> Tensor:
    """Makes a matrix nearly orthogonal.

    It uses Newton-Schulz iteration, with the coefficients of Jordan et al. (2024).
    """
    matrix = (matrix / (matrix.norm() + 1e-7)).bfloat16()
    for _ in range(4):
        square = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
    return matrix
