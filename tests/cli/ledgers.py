"""Imports each file of a folder in tests/ledgers, and compares the book with the folder's index.

Usage: ledgers.py [--release BIN] FOLDER CHARTER-FLAG...

A row of the index gives the charter's flags, the import's flags or "users" for a list, who is in
the book before, and the right book or number of users. That must come with no warning, unless the
last column says otherwise:
  say so          it must come with one
  refuse          the file may be refused instead
  refuse or warn  or be read in any way with a warning
With --release, it only asks that each file which those tools read rightly is still read rightly.
The files and their results are model-written.
"""

import json
import os
import shlex
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path


def run(*command, text=None):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def consortium(homes, flags):
    """Copies a consortium with this charter to ./try, and founds it the first time."""
    key = os.environ["PATH"], flags
    if key not in homes:
        home = homes[key] = f"consortium{len(homes)}"
        Path(home).mkdir()
        subprocess.run(
            f"octo-keygen exchanger -H {home}/ex --name test {flags} |"
            f"octo-keygen lender -H {home}/acme --name acme | octo-enroll member -H {home}/ex |"
            f"octo-keygen accept -H {home}/acme", shell=True, check=False, capture_output=True)
    shutil.rmtree("try", ignore_errors=True)
    shutil.copytree(homes[key], "try")


def amounts(fields):
    """Those of the figures that were imported."""
    return [Decimal(field) for field in fields if field != "-"]


def read(path, flags, before):
    """The process, and the book or the number of users that it leaves."""
    if flags[:1] == ["users"]:
        done = run("octo-enroll", "users", "-H", "try/ex", "--json", path, *flags[1:])
        return done, json.loads(done.stdout)["added"] if done.stdout else 0
    if before:
        rows = "".join(f"{person},100\n" for person in before.split(","))
        run("octo-book", "import", "-H", "try/acme", text="id,balance\n" + rows).check_returncode()
    done = run("octo-book", "import", "-H", "try/acme", "--json", path, *flags)
    figures = ["--figures"] if {"--instalment-column", "--arrears-column"} & set(flags) else []
    lines = run("octo-book", "show", "-H", "try/acme", *figures).stdout.splitlines()
    return done, {line.split("\t")[0]: amounts(line.split("\t")[1:]) for line in lines}


def expected(right):
    if right.isdigit():
        return int(right)
    debts = (debt.rpartition(" ") for debt in right.split(", "))
    return {person: amounts(figures.split("/")) for person, _, figures in debts}


def is_acceptable(done, found, before, right, otherwise):
    if done.returncode:
        kept = {person: [100] for person in before.split(",") if person}
        return done.returncode in (2, 4) and "refuse" in otherwise and (found or {}) == kept
    warned = "warning" in done.stderr
    if warned and otherwise == "refuse or warn":
        return True
    return bool(right) and found == expected(right) and warned == (otherwise == "say so")


def is_right(done, found, right):
    return not done.returncode and bool(right) and found == expected(right)


def main():
    words, path = sys.argv[1:], os.environ["PATH"]
    release = words[0] == "--release" and words[1]
    folder, *small = words[2:] if release else words
    folder, homes, tried, failures = Path(folder).resolve(), {}, 0, 0
    rows = [line.split("\t") for line in (folder / "INDEX.tsv").read_text().splitlines()[1:]]
    assert {row[0] for row in rows} | {"INDEX.tsv"} == {file.name for file in folder.iterdir()}
    for row in rows:
        name, charter, flags, before, right, otherwise = row + [""] * (6 - len(row))
        for tools in [f"{release}:{path}", path] if release else [path]:
            os.environ["PATH"] = tools
            consortium(homes, " ".join(small + [charter]))
            done, found = read(folder / name, shlex.split(flags), before)
            if tools != path and not is_right(done, found, right):
                break
        else:
            tried += 1
            if not (is_right(done, found, right) if release
                    else is_acceptable(done, found, before, right, otherwise)):
                print(f"{name}: wanted {right or otherwise}; got {done.returncode} and {found}")
                print(done.stderr)
                failures += 1
    print(f"{tried} imports, {failures} wrong")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
