"""The three networks and their losses."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from core.photos.rows import DETECTOR_HEIGHT, DETECTOR_REACH, KINDS, STRIP_HEIGHT


def _layer(inputs: int, outputs: int, *, stride: int = 1, size: int = 3) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, size, stride, (size - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class _Residual(nn.Module):
    def __init__(
        self, channels: int, size: tuple[int, int] = (3, 3), dilation: tuple[int, int] = (1, 1)
    ) -> None:
        super().__init__()
        padding = (size[0] // 2 * dilation[0], size[1] // 2 * dilation[1])
        self.convolution = nn.Conv2d(channels, channels, size, 1, padding, dilation, bias=False)
        self.norm = nn.BatchNorm2d(channels)
        nn.init.constant_(self.norm.weight, 0.5)

    def forward(self, features: Tensor) -> Tensor:
        return torch.relu(features + self.norm(self.convolution(features)))


class _Attention(nn.Module):
    """Lets each place compare itself with the whole strip: a blurred 6 with the 8 beside it."""

    HEADS = 4

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.ask = nn.Conv2d(channels, 3 * channels // 2, 1, bias=False)
        self.answer = nn.Conv2d(channels // 2, channels, 1, bias=False)
        self.norm = nn.BatchNorm2d(channels)
        nn.init.constant_(self.norm.weight, 0.2)

    def forward(self, features: Tensor) -> Tensor:
        _, channels, _, places = features.shape
        size = channels // 2 // self.HEADS
        queries, keys, values = self.ask(features).reshape(-1, 3, self.HEADS, size, places).float().unbind(1)
        weights = (keys.transpose(2, 3) @ queries / size**0.5).softmax(2)
        gathered = (values @ weights).reshape(-1, channels // 2, 1, places)
        answer = self.answer(gathered.contiguous(memory_format=torch.channels_last))
        return torch.relu(features + self.norm(answer))


class Detector(nn.Module):
    """The network that finds registers.

    It tells for every 8-pixel cell: whether it lies on a register, and where that register ends.
    """

    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(
            _layer(3, 16, stride=2, size=4),
            _layer(16, 32, stride=2),
            _Residual(32),
            _layer(32, 48, stride=2),
            _Residual(48),
        )
        self.coarse = nn.Sequential(
            _layer(48, 64, stride=2),
            _Residual(64),
            _Residual(64, (1, 5)),
            _Residual(64),
            _Residual(64, (1, 5)),
            _layer(64, 48, size=1),
        )
        self.merge = _layer(48, 48)
        self.head = nn.Conv2d(48, 6, 1)

    def forward(self, pictures: Tensor) -> tuple[Tensor, Tensor]:
        fine = self.fine(pictures)
        cells = self.head(self.merge(fine + functional.interpolate(self.coarse(fine), scale_factor=2.0)))
        return cells[:, 0].float() - 3, cells[:, 1:].float()

    def loss(self, pictures: Tensor, marks: Tensor, ways: Tensor) -> dict[str, Tensor]:
        scores, guessed = self(pictures)
        on = marks == 1
        count = on.sum().clamp(min=1)
        entropy = functional.binary_cross_entropy_with_logits(scores, on.float(), reduction="none")
        focal = entropy * (scores.sigmoid() - on.float()).abs() * (marks >= 0)
        height = ways[:, 4].exp() * DETECTOR_HEIGHT / DETECTOR_REACH
        errors = (guessed - ways).abs()
        lengthwise, crosswise = errors[:, 0] + errors[:, 2], errors[:, 1] + errors[:, 3]
        misplaced = (lengthwise * 0.3 + crosswise * 0.7) / height + errors[:, 4] * 1.5
        return {"found": 2 * focal.sum() / count, "placed": misplaced[on].sum() / count}


class Recogniser(nn.Module):
    """The network that reads digits.

    It gives, for every 4-pixel frame of a strip: blank or a digit, and its place; for the strip: its kind.
    """

    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            _layer(3, 32, stride=2, size=4),
            _layer(32, 64, stride=2),
            _Residual(64),
            _Residual(64),
            _layer(64, 96, stride=2),
            _Residual(96),
            _Residual(96),
        )
        self.context = nn.Sequential(
            _layer(96 * STRIP_HEIGHT // 8, 192, size=1),
            _Residual(192, (1, 3)),
            _Attention(192),
            _Residual(192, (1, 3), (1, 2)),
            _Attention(192),
            _Residual(192, (1, 3), (1, 3)),
        )
        self.frames = nn.Conv2d(192, 2 * 14, 1)
        self.kind = nn.Linear(192, len(KINDS))

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        features = self.context(self.shapes(strips).flatten(1, 2).unsqueeze(2))
        pairs = self.frames(features).float().permute(0, 2, 3, 1)
        frames = pairs.reshape(-1, features.shape[3] * 2, 14).transpose(1, 2)
        return frames[:, :11], frames[:, 11:], self.kind(features.mean((2, 3)))

    def loss(
        self, strips: Tensor, classes: Tensor, places: Tensor, shown: Tensor, kinds: Tensor
    ) -> dict[str, Tensor]:
        scores, guessed, kind_scores = self(strips)
        digits, lengths = classes > 0, (shown > 0).sum(1)
        log_odds = scores.log_softmax(1).permute(2, 0, 1)
        frames = torch.full_like(lengths, scores.shape[2])
        sequence = functional.ctc_loss(log_odds, shown, frames, lengths, reduction="none", zero_infinity=True)
        return {
            # Known digit positions spare CTC its slow start.
            "frames": functional.cross_entropy(scores, classes),
            "sequence": 0.15 * sequence[lengths > 0].mean(),
            "fraction": 0.9
            * functional.binary_cross_entropy_with_logits(guessed[:, 0][digits], places[:, 0][digits]),
            "placed": (guessed[:, 1:] - places[:, 1:]).abs().sum(1)[digits].mean(),
            "kind": 0.4 * functional.cross_entropy(kind_scores, kinds),
        }


class ZoneFinder(nn.Module):
    """The network that finds zone labels.

    It gives, for every cell of a display: the log odds of a day label and of a night label.
    """

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            _layer(3, 16, stride=2, size=4),
            _layer(16, 32, stride=2),
            _Residual(32),
            _layer(32, 48, stride=2),
            _Residual(48),
            _Residual(48, (1, 5)),
            _Residual(48, (1, 3), (1, 2)),
            nn.Conv2d(48, 2, 1),
        )

    def forward(self, pictures: Tensor) -> tuple[Tensor]:
        return (self.layers(pictures) - 4,)

    def loss(self, pictures: Tensor, zones: Tensor) -> dict[str, Tensor]:
        evidence = self(pictures)[0].flatten(2).logsumexp(2)
        return {"zone": functional.cross_entropy(functional.pad(evidence, (1, 0)), zones)}
