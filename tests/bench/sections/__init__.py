"""The sections of tests/bench/steps, and the consortium that they run on."""
