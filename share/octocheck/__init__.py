"""Checks Octopus records. Written from octo-frames(5) and octo-protocol(7), not from the C."""
