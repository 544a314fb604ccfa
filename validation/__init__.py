"""Published figures beside those of dots. `python -m validation` rewrites docs/validation.md."""
