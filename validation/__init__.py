"""Published figures beside those of dots. `python -m validation` rewrites the tables in docs/."""
