"""What passes cost a lender, as a ratio of processor time to the same book without them."""

from pathlib import Path
from statistics import median

from .rig import BORROWER, Rig, borrowers, mark, row

ROUNDS = 15
TARGET = 1.1


def report(folder: Path) -> None:
    rig = Rig(folder)
    rig.add_lender("plain", borrowers(1000))
    rig.run(f"""
        fingerprint=$(octo-keygen members-key -H plain -o members.key 2>&1)
        cp -a plain cold
        for home in cold bank; do
            octo-keygen adopt -H $home --fingerprint "${{fingerprint##* }}" members.key
        done
        octo-book passes -H cold on
        octo-book prepare -H plain
        cp -a cold prepared
        octo-book prepare -H prepared
        octo-wallet apply -H alice --to bank.cert --live --allow sum 2> /dev/null |
            octo-query -H bank --live --id {BORROWER} --ask sum | octo-verify query -H ex |
            octo-prove match -H bank | octo-verify match -H ex > authorized""")

    def answer(home: str) -> float:
        """At a fresh copy, since a lender repeats the response that it has stored."""
        rig.run(f"rm -rf copy; cp -a {home} copy")
        return rig.time("octo-pir -H copy", "authorized", f"{home}.responded").cpu_ms

    homes = {"plain": "statements, prepared", "prepared": "passes, prepared",
             "cold": "passes, not prepared"}
    runs = [{home: answer(home) for home in homes} for _ in range(ROUNDS)]
    rig.run("""octo-noise mix -H ex prepared.responded | octo-verify bundle -H bank |
        octo-prove claim -H alice | octo-verify result -H bank | grep 1250.00""")
    row("1,000 borrowers in the group", 30, ["CPU ms", "ratio", "target"], 9)
    for home, label in homes.items():
        ratio = median(run[home] / run["plain"] for run in runs)
        target = f"{TARGET}{mark(ratio <= TARGET)}" if home == "prepared" else ""
        row(label, 30, [f"{median(run[home] for run in runs):.1f}", f"{ratio:.3f}", target], 9)
