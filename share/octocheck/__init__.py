"""Checks Octopus records. Written from the manual's pages on frames and protocols, not the C."""
