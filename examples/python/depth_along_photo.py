"""Enlarges a small depth map with holes along the edges of a photo, and compares that with bilinear."""
import sys

import numpy as np

import upres

# A red disc 1 m away, before a blue wall at 3 m. In your program, these come from cv2.imread or from a sensor.
y, x = np.mgrid[:480, :640]
disc = np.hypot(x - 300, y - 220) < 150
photo = np.where(disc[..., None], (200, 40, 30), (40, 90, 160)).astype(np.uint8)
millimetres = np.where(disc, 1000, 3000).astype(np.uint16)
low_depth = millimetres[::4, ::4].copy()  # every fourth pixel: the 'points' grid
low_depth[5::11, 3::7] = 0  # where the sensor saw nothing

depth = upres.joint_bilateral(low_depth, guide=photo, grid="points", holes=upres.Holes(invalid=0))
blurred = upres.bilinear(low_depth, size=(640, 480), grid="points", holes=upres.Holes(invalid=0))

guided_error, bilinear_error = (np.abs(each.astype(float) - millimetres).mean() for each in (depth, blurred))
print(f"mean error: {guided_error:.1f} mm along the photo, {bilinear_error:.1f} mm with bilinear")
sys.exit(0 if guided_error < bilinear_error / 4 else 1)
