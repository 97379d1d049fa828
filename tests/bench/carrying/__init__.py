"""The parts of tests/bench/wait."""
