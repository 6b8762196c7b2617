"""The network of `upres::neural` and the filter around it, for grey pictures of shape (count, 1, height, width)."""
from functools import cache
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

REACH = 2  # A texel's detail depends on the texels that are at most this far away.
SHAPES = ((4, 1, 3, 3), (2, 8, 1, 1), (1, 4, 3, 3), (1, 1, 3, 3))
MIRRORED_AXES: list[list[int]] = [[], [3], [2], [2, 3]]  # none, x, y, both


class Weights(NamedTuple):
    """Each layer's filters, as [filter][input channel][row][column]."""
    first: Tensor
    mix: Tensor
    last: Tensor
    skip: Tensor

    def centred(self) -> "Weights":
        """Makes the filters that read luma sum to zero, so that a flat picture gains no detail."""
        return self._replace(first=self.first - self.first.mean((2, 3), keepdim=True),
                             skip=self.skip - self.skip.mean((2, 3), keepdim=True))


@cache
def mirror_indices(shape: torch.Size) -> Tensor:
    """Picks each filter in its four mirror images. Input channels are mirror images too, so they change places."""
    indices = torch.arange(shape.numel()).view(shape)
    channels = torch.arange(shape[1])
    images = [indices[:, channels ^ mirror if len(channels) > 1 else channels].flip(axes)
              for mirror, axes in enumerate(MIRRORED_AXES)]
    return torch.stack(images, 1).flatten(0, 1)


def layer(filters: Tensor, channels: Tensor) -> Tensor:
    if filters.shape[-1] == 3:
        channels = functional.pad(channels, [1] * 4, "replicate")
    return functional.conv2d(channels, filters.take(mirror_indices(filters.shape)))


def limit(channels: Tensor) -> Tensor:
    """clamp(a, -|b|, |b|) of the channels' two halves, in a form whose gradient is quicker than that of clamp."""
    value, bound = channels.chunk(2, 1)
    bound = bound.abs()
    return ((value + bound).abs() - (value - bound).abs()) * 0.5


def detail(weights: Weights, luma: Tensor) -> Tensor:
    """What to add to a bilinear enlargement, at twice the size of `luma`."""
    features = limit(layer(weights.mix, limit(layer(weights.first, luma))))
    return functional.pixel_shuffle(layer(weights.last, features) + layer(weights.skip, luma), 2)


def bilinear(pictures: Tensor, size: torch.Size) -> Tensor:
    if pictures.shape[2:] == size:
        return pictures
    return functional.interpolate(pictures, size, mode="bilinear", align_corners=False)


def taps(source_size: int, size: int) -> tuple[Tensor, Tensor]:
    """The texels before and after each pixel, on one axis."""
    before = ((torch.arange(size) + 0.5) * source_size / size - 0.5).floor().long()
    return before.clamp(min=0), (before + 1).clamp(max=source_size - 1)


class Enlargement(NamedTuple):
    """The part of the filter that does not depend on the weights, which training computes only once."""
    source: Tensor
    smooth: Tensor
    least: Tensor
    greatest: Tensor

    @staticmethod
    def of(source: Tensor, size: torch.Size) -> "Enlargement":
        corners = torch.stack([source[:, :, rows][:, :, :, columns]
                               for rows in taps(source.shape[2], size[0])
                               for columns in taps(source.shape[3], size[1])])
        return Enlargement(source, bilinear(source, size), corners.amin(0), corners.amax(0))

    def result(self, weights: Weights) -> Tensor:
        sharp = self.smooth + bilinear(detail(weights, self.source), self.smooth.shape[2:])
        # A clamp to the range of the four taps, again in the form with the quicker gradient.
        return sharp + (self.least - sharp).relu() - (sharp - self.greatest).relu()
