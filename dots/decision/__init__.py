"""Criteria on intervals, and the Pyomo models."""
