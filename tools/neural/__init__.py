"""The trainer of `upres::neural`. See docs/training.md."""
