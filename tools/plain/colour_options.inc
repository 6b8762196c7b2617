#pragma option UPRES_COLOUR_CHANNELS 3  // 3 is opaque RGB, 4 RGBA, 1 grey in R, and 2 grey with alpha in G
#pragma option UPRES_ALPHA 0  // 0 is straight, 1 premultiplied, and 2 a channel that has nothing to do with coverage
#pragma option UPRES_HDR 0  // 1 for linear colour, -65504 to 65504. With 0, give it display-encoded colour in 0..1
#pragma option UPRES_SANITISE UPRES_HDR  // 1 reads NaN as 0. Without HDR, a GPU's own clamp usually does that
