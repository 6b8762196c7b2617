#pragma option UPRES_CHANNELS 4  // of the source, in which a texel with NaN or infinity is a hole
#pragma option UPRES_GUIDE_CHANNELS 3
