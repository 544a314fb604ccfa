"""Component chains, system availability, simulation and rates from data."""
