"""Every setting, with its limits, default and source."""
