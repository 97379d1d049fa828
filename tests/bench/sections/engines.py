"""Every engine that this processor has, against the portable one and against other libraries."""

from pathlib import Path

from .rig import ENGINES, engine_in_use, mark, row, shell
from .targets import SUMMED, Sample, crowded_rig, run_round

ROUNDS = 3
GOALS = {"avx512": 3.0, "avx2": 1.6}  # times the portable engine, on the sum and on the noise


def least_cpu_ms(samples: list[Sample], responses: float) -> float:
    return responses * min(sample.cost.cpu_ms / sample.responses for sample in samples)


def report_steps(folder: Path) -> None:
    engines = [engine for engine in ENGINES if engine_in_use(engine) == engine]
    rig = crowded_rig(folder)

    # All take turns, so that a slow spell on the machine falls on each.
    rounds: dict[str, list[dict[str, Sample]]] = {engine: [] for engine in engines}
    for _ in range(ROUNDS):
        for rig.engine in engines:
            rounds[rig.engine].append(run_round(rig, time_fill=True))

    # The amount of noise is random, so each engine's time is scaled to the mean amount.
    times: dict[str, dict[str, float]] = {}
    for step in SUMMED + ["noise fill"]:
        counts = [run[step].responses for runs in rounds.values() for run in runs]
        times[step] = {engine: least_cpu_ms([run[step] for run in runs], sum(counts) / len(counts))
                       for engine, runs in rounds.items()}
    times["sum"] = {engine: sum(times[step][engine] for step in SUMMED) for engine in engines}

    row(f"CPU ms, best of {ROUNDS}", 18, engines, 10)
    for step in SUMMED + ["sum", "noise fill"]:
        row(step, 18, (f"{ms:.0f}" for ms in times[step].values()), 10)
    for step in "sum", "noise fill":
        gains = {engine: times[step]["portable"] / ms for engine, ms in times[step].items()}
        row(f"{step}, gain", 19,
            (f"{gain:.1f}x{mark(gain >= GOALS.get(engine, 0))}" for engine, gain in gains.items()),
            10)


def report_powers(_folder: Path) -> None:
    print(shell("powers"), end="")
