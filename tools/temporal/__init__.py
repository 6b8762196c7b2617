"""The trainer of `upres::temporal`. See docs/training.md."""
