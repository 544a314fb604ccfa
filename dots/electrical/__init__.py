"""Cable capability and losses."""
