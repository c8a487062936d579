"""Store trees as arrays, and answer geometric queries in floating point."""
