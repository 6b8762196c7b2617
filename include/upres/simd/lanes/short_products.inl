// More of the names that Floats have, so that one source serves both.

UPRES_INLINE Shorts mul_add(Shorts a, Fraction b, Shorts c) { return a * b + c; }
UPRES_INLINE Shorts neg_mul_add(Shorts a, Fraction b, Shorts c) { return c - a * b; }
UPRES_INLINE Shorts lerp(Shorts a, Shorts b, Fraction share) { return mul_add(b - a, share, a); }
