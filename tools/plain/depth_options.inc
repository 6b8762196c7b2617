#pragma option UPRES_DEPTH_KIND 0  // 0 is linear, 1 a standard depth buffer, 2 a reversed one, and 3 logarithmic
#pragma option UPRES_NEAR 0.1
#pragma option UPRES_FAR 0.0  // 0.0 is infinite, which logarithmic depth cannot be
