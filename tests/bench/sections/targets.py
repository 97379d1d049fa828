"""Each step against the baseline: 2048 bits, 100x100, 1,000 entries, and 800 lenders."""

from pathlib import Path
from typing import NamedTuple

from .rig import Cost, Rig, borrowers, engine_in_use, mark, shell

LENDERS = 800
ROUNDS = {"ifma": 7, "portable": 2}
GOAL = 60  # on the sum, with IFMA
THREAD_GAIN = 1.7  # on steps over LONG_MS
LONG_MS = 100
MEGABYTES = 150


class Target(NamedTuple):
    powers: dict[str, int]  # in the baseline; for each response, where a step's work is by those
    ifma: float
    portable: float


TARGETS = {
    "query": Target({"F": 600, "T": 200}, 15, 2.5),
    "verify query": Target({"F": 400, "T": 400}, 60, 20),
    "pir": Target({"F": 302, "S": 1000}, 25, 5),
    "prove match": Target({"F": 200, "T": 20_000}, 50, 10),
    "verify match": Target({"F": 200, "T": 20_000}, 200, 60),
    "verify result": Target({"D": 6}, 9, 1.2),
    "noise fill": Target({"F": 3}, 8, 0.8),
}
SUMMED = [step for step in TARGETS if step != "noise fill"]
OTHERS = ["noise fill", "pir, first", "prove consent", "verify consent", "noise mix"]


class Sample(NamedTuple):
    cost: Cost
    responses: int = 1  # that the work was in proportion to

    @property
    def ms_each(self) -> float:
        return self.cost.ms / self.responses


class Line(NamedTuple):
    baseline_ms: float  # 0 for a step that has none
    one: Cost
    gain: float  # from a second thread
    megabytes: float


def crowded_rig(folder: Path) -> Rig:
    rig = Rig(folder)
    rig.add_lender("acme", borrowers(1000))
    rig.authorize()  # the lender prepares its commitments
    rig.add_crowd(LENDERS - 1)
    return rig


def run_round(rig: Rig, time_fill: bool) -> dict[str, Sample]:
    rig.fill()
    samples = {step: Sample(cost) for step, cost in rig.inquire().items()}
    samples["pir"] = samples.pop("pir acme")
    samples["pir, first"] = Sample(rig.first_inquiry("acme"))
    samples["verify result"] = Sample(samples["verify result"].cost, rig.responses())
    if time_fill:
        samples["noise fill"] = Sample(*rig.timed_fill())
    return samples


def line_of(step: str, ones: list[Sample], twos: list[Sample], power_ms: dict[str, float]) -> Line:
    one, two = (min(samples, key=lambda sample: sample.ms_each) for samples in (ones, twos))
    target = TARGETS.get(step.split(",")[0])
    each = sum(count * power_ms[name] for name, count in target.powers.items()) if target else 0
    return Line(each * one.responses, one.cost, one.ms_each / two.ms_each,
                max(sample.cost.megabytes for sample in ones + twos))


def add_up(lines: list[Line]) -> Line:
    one = Cost(*map(sum, zip(*(line.one for line in lines))))
    return Line(sum(line.baseline_ms for line in lines), one,
                one.ms / sum(line.one.ms / line.gain for line in lines),
                max(line.megabytes for line in lines))


def show(label: str, line: Line, target: float = 0) -> None:
    speed_up = line.baseline_ms / line.one.ms
    against = f"{line.baseline_ms:9.0f}{speed_up:8.1f}x" if line.baseline_ms else ""
    goal = f"{target:g}x{mark(speed_up >= target)}" if target else ""
    gained = mark(line.gain >= THREAD_GAIN or line.one.ms <= LONG_MS)
    print(f"{label:14}{line.one.ms:6.0f}{line.one.cpu_ms:6.0f}{against:18}{goal:>8}"
          f"{line.one.ms / line.gain:7.0f}{line.gain:6.2f}x{gained}{line.megabytes:4.0f}"
          f"{mark(line.megabytes <= MEGABYTES)}".rstrip())


def time_powers() -> dict[str, float]:
    return {name: 1e3 * float(seconds)
            for name, seconds in map(str.split, shell("baseline").splitlines())}


def report(engine: str, folder: Path) -> None:
    if engine_in_use(engine) != engine:
        print("This processor lacks AVX-512 IFMA, so that engine's speed is unmeasured.")
        return
    rig = crowded_rig(folder)
    rig.engine = engine

    # All take turns, so that a slow spell on the machine falls on each.
    rounds: dict[int, list[dict[str, Sample]]] = {1: [], 2: []}
    powers = []
    for turn in range(ROUNDS[engine]):
        powers.append(time_powers())
        for rig.threads in rounds:
            rounds[rig.threads].append(run_round(rig, time_fill=engine == "ifma" or turn == 0))
    power_ms = {name: min(times[name] for times in powers) for name in powers[0]}

    lines = {}
    for step in SUMMED + OTHERS:
        ones, twos = ([run[step] for run in runs if step in run] for runs in rounds.values())
        lines[step] = line_of(step, ones, twos, power_ms)
    goals = {step: getattr(target, engine) for step, target in TARGETS.items()}

    print("mpz_powm, ms: " + ", ".join(f"{name} {ms:.3f}" for name, ms in power_ms.items()))
    print(f"{'best of ' + str(ROUNDS[engine]):14}{'one thread':>12}{'baseline':>9}"
          f"{'two threads':>31}")
    print(f"{'':14}{'ms':>6}{'CPU':>6}{'ms':>9}{'speed-up':>9}{'target':>7}{'ms':>8}{'gain':>7}"
          f"{'MB':>5}")
    for step in SUMMED:
        show(step, lines[step], goals[step])
    show("sum", add_up([lines[step] for step in SUMMED]), GOAL if engine == "ifma" else 0)
    for step in OTHERS:
        show(step, lines[step], goals.get(step.split(",")[0], 0))
