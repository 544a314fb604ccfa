"""Wind, power curves and delivered energy."""
