"""Parse flags, call one library function, print."""
