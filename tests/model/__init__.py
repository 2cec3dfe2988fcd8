"""A simple registry in memory, written from the specifications, and a trial that compares it."""
