"""Run the command line as `python -m dots`."""

from dots.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
