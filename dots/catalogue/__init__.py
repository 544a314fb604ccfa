"""The typed parts, and look-ups among them."""
