"""Puts frames where they do not belong, and requires the same exit status of both auditors.

Usage: checker_strays.py charter|inquiry VECTORS

Run it among the homes, on what checker.bats makes. To save time, octo-check runs in this process.
"""

import io
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from octocheck import command
from octocheck.base import digest
from octocheck.stream import NOWHERE, read_frames

OTHER = b"\1" * 32
# The limits in octo-frames(5) of the types that no audit reads.
UNREAD = {13: 242, 14: 1591, 15: 180, 47: 184}


def read(path):
    return list(read_frames(Path(path).read_bytes()))


def wire(frame):
    data = (frame.header[:10] + frame.type.to_bytes(2, "big") + len(frame.body).to_bytes(4, "big")
            + frame.charter + frame.inquiry + frame.body)
    return data + digest(32, "frame", data)


def sized(frame, size, **changes):
    return frame._replace(body=frame.body.ljust(size, b"\0")[:size - 112], **changes)


# Each case is: its name, the exit status, the charter's file, and the stream.

def charter_cases(vectors):
    charter, proof = read("charter.octo")
    originator, lender = read("request.octo"), read(vectors / "proof/homes/acme/key.1")[2:3]
    theirs = read(vectors / "proof/streams/charter.octo")
    bad = sized(proof, 200)
    yield "the proof twice", 0, [proof, charter, proof], originator
    yield "a malformed proof", 3, [charter, bad], originator
    yield "another charter's proof", 3, [charter, theirs[1]], originator
    yield "a malformed proof, and a lender's request", 0, [theirs[0], bad], lender
    yield "a malformed proof in the stream", 0, theirs, [bad, *lender]
    yield "two proofs", 3, [*theirs, bad], lender
    yield "two proofs and a malformed charter", 4, [sized(charter, 200), proof, bad], lender
    yield "a second proof, in an inquiry", 0, [*theirs, bad._replace(inquiry=OTHER)], lender
    yield "a second charter, in an inquiry", 0, [*theirs, charter._replace(inquiry=OTHER)], lender
    yield "a long proof", 4, theirs, [sized(theirs[1], proof.size + 1), *lender]
    yield "another charter's long proof", 0, theirs, [sized(proof, proof.size + 1), *lender]
    for kind, limit in UNREAD.items():
        stray = proof._replace(type=kind)
        yield f"{kind} at its limit", 0, theirs, [sized(stray, limit), *lender]
        yield f"{kind} past its limit", 4, theirs, [sized(stray, limit + 1), *lender]
        yield f"{kind} past it in the file", 4, [*theirs, sized(stray, limit + 1)], lender


def inquiry_cases(vectors):
    charter = read(vectors / "live/streams/charter.octo")
    record = read(vectors / "live/streams/passes-evidence.octo")[:-1]
    given, = (frame for frame in record if frame.type == 46)
    record.remove(given)
    yield "a pass that names another challenge", 3, charter, [
        *record, given._replace(body=OTHER + given.body[32:])]
    yield "a pass with the shortest cover", 0, charter, [*record, sized(given, 184)]
    yield "a pass with a shorter one", 3, charter, [sized(given, 183)]
    yield "a pass past its limit", 4, charter, [*record, sized(given, 569)]
    strays = [sized(given, size, type=kind) for kind in (12, *UNREAD) for size in (112, 113)]
    yield "malformed frames that no audit reads", 0, charter, [
        *record, given, given._replace(inquiry=NOWHERE), *strays]
    for kind in 12, 46, *UNREAD:
        stray = sized(given, 184 if kind == 46 else 112, type=kind)
        yield f"{kind} alone", 4, charter, [stray]
        yield f"{kind} of another charter", 3, charter, [stray._replace(charter=OTHER)]
    for name in "invitation", "decline":
        yield name, 4, charter, read(vectors / f"link/streams/{name}.octo")
    query = [frame for frame in read("figures.octo") if frame.type in (3, 17, 18, 19)]
    for kind, status in (14, 4), (46, 3), (47, 3):  # as live, its validity proof fails
        yield f"{kind} in a statement inquiry", status, read("charter.octo"), [
            *query, sized(query[-1], 184, type=kind)]


def main(part, vectors):
    wrong = 0
    cases = {"charter": charter_cases, "inquiry": inquiry_cases}[part]
    for name, status, charter, stream in cases(Path(vectors)):
        Path("stray.charter").write_bytes(b"".join(map(wire, charter)))
        Path("stray.octo").write_bytes(b"".join(map(wire, stream)))
        arguments = ["--charter", "stray.charter", "stray.octo"]
        theirs = subprocess.run(["octo-verify", "audit", *arguments], capture_output=True)
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            ours = command.main(arguments, "")
        if not theirs.returncode == ours == status:
            print(f"{name}: not {status}: octo-verify gave {theirs.returncode}, octo-check {ours}")
            wrong += 1
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
