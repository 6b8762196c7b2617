"""The network of `upres::neural`, and the filter around it, for grey pictures of shape (count, 1, height, width)."""
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

REACH = 2  # A texel's detail depends on the texels that are at most this far away.


class Weights(NamedTuple):
    """Each layer's filters, as [filter][input channel][row][column]."""
    first: Tensor
    mix: Tensor
    last: Tensor
    skip: Tensor

    def centred(self) -> "Weights":
        """The filters that read luma sum to zero, so that a flat picture gains no detail."""
        return self._replace(first=self.first - self.first.mean((2, 3), keepdim=True),
                             skip=self.skip - self.skip.mean((2, 3), keepdim=True))


SHAPES = ((4, 1, 3, 3), (2, 8, 1, 1), (1, 4, 3, 3), (1, 1, 3, 3))


def mirrored(filters: Tensor) -> Tensor:
    """Each filter in its four mirror images. Its input channels are mirror images too, so they change places."""
    channels = torch.arange(filters.shape[1])
    images = [filters[:, channels ^ mirror if len(channels) > 1 else channels].flip(axes)
              for mirror, axes in enumerate(([], [3], [2], [2, 3]))]
    return torch.stack(images, 1).flatten(0, 1)


def limit(channels: Tensor) -> Tensor:
    """clamp(a, -|b|, |b|) of the two halves of the channels, in a form whose gradient is quick to compute."""
    value, bound = channels.chunk(2, 1)
    bound = bound.abs()
    return ((value + bound).abs() - (value - bound).abs()) * 0.5


def detail(weights: Weights, luma: Tensor) -> Tensor:
    """What to add to a bilinear enlargement, at twice the size of `luma`."""
    luma = functional.pad(luma, [1] * 4, "replicate")
    hidden = limit(functional.conv2d(luma, mirrored(weights.first)))
    features = functional.pad(limit(functional.conv2d(hidden, mirrored(weights.mix))), [1] * 4, "replicate")
    quarters = functional.conv2d(features, mirrored(weights.last)) + functional.conv2d(luma, mirrored(weights.skip))
    return functional.pixel_shuffle(quarters, 2)


def bilinear(pictures: Tensor, size: int) -> Tensor:
    result: Tensor = functional.interpolate(pictures, (size, size), mode="bilinear", align_corners=False)
    return result


def tap_range(source: Tensor, size: int) -> tuple[Tensor, Tensor]:
    """The least and the greatest of each pixel's 2x2 taps."""
    side = source.shape[-1]
    before = ((torch.arange(size) + 0.5) * side / size - 0.5).floor().long()
    taps = before.clamp(min=0), (before + 1).clamp(max=side - 1)
    corners = torch.stack([source[:, :, rows][:, :, :, columns] for rows in taps for columns in taps])
    return corners.amin(0), corners.amax(0)
