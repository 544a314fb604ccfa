"""The system graph, its capacity, and the design generators."""
