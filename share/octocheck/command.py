"""octo-check's command line: reads the files, runs the checks and reports."""

import getopt
import os
import select
import signal
import sys
from typing import Iterator, Optional

from .audit import EVIDENCE, subjects
from .base import Check, Failed, Lacking, Unreadable, require
from .frames import Charter, parts
from .layouts import CHARTER_PROOF, CHARTERS, FIXED_LIMITS
from .stream import LARGEST, NOWHERE, Frame, read_frames

HELP = """\
Usage: octo-check --charter FILE [flags] [FILE...]

Audit inquiries and requests, with code that shares nothing with the other tools.

Flags:
      --charter FILE          the consortium's charter, from a source that you trust
      --evidence FILE         what octo-verify result --evidence wrote
  -h, --help                  show this help
      --version               show the version

Example:
  octo-check --charter charter.octo --evidence sum.evidence

See octo-check(1), and octo(7) for a tour and a glossary.
"""
SOUND, USAGE, UNSOUND, INCOMPLETE, SYSTEM = 0, 2, 3, 4, 5
VERDICTS = {SOUND: "sound", UNSOUND: "unsound", INCOMPLETE: "incomplete"}
MOST_FRAMES, MOST_BYTES = 10**6, 2**32


def escaped(text: str) -> str:
    """Printable ASCII, whatever a frame or a file's name held."""
    return text.encode("unicode_escape").decode()


def say(line: str) -> None:
    print(escaped(line), flush=True)


def stop(status: int, message: str) -> int:
    print("octo-check: " + escaped(message), file=sys.stderr)
    return status


class Reader:
    """Reads one run's input, and keeps count of it."""

    def __init__(self) -> None:
        self.frames = self.bytes = 0

    def chunks(self, path: str) -> Iterator[bytes]:
        with open(0 if path == "-" else path, "rb", 0, closefd=path != "-") as file:
            while (chunk := file.read(2**20)) != b"":
                if chunk is None:  # the descriptor is non-blocking, and nothing is there yet
                    select.select([file], [], [])
                    continue
                self.bytes += len(chunk)
                if self.bytes > MOST_BYTES:
                    raise Unreadable("the input is past the limit of 4 GiB")
                yield chunk

    def read(self, path: str) -> list[Frame]:
        name, frames = "standard input" if path == "-" else path, []
        try:
            for frame in read_frames(b"".join(self.chunks(path))):
                if frame.size > FIXED_LIMITS.get(frame.type, LARGEST):
                    raise Unreadable(f"a frame of the type {frame.type} is past its limit")
                frames.append(frame)
                self.frames += 1
                if self.frames > MOST_FRAMES:
                    raise Unreadable("the input is past the limit of 1,000,000 frames")
        except OSError as error:
            raise Unreadable(f"{name}: {error.strerror}") from None
        except Unreadable as error:
            raise Unreadable(f"{name}: {error}") from None
        if not frames:
            raise Unreadable(f"{name}: there is no frame")
        return frames


def read_charter(path: str) -> Charter:
    frames = {frame for frame in Reader().read(path) if frame.inquiry == NOWHERE}
    found = {frame for frame in frames if frame.type in CHARTERS}
    proofs = {frame for frame in frames if frame.type == CHARTER_PROOF}
    if not found:
        raise Unreadable(f"{path}: there is no charter")
    require(len(found) == 1, f"{path}: there is more than one charter")
    frame = found.pop()
    try:
        parts(frame, CHARTERS[frame.type])
    except Failed as error:
        raise Unreadable(f"{path}: the charter is malformed: {error}") from None
    require(len(proofs) < 2, f"{path}: there is more than one charter_proof")
    try:
        return Charter(frame, next(iter(proofs), None))
    except Failed as error:
        raise Failed(f"the charter is unsound: {error}") from None


def read_input(charter: Charter, evidence: Optional[str], paths: list[str]) -> list[Frame]:
    reader = Reader()
    frames = [] if evidence is None else reader.read(evidence)
    if frames and not any(charter.names.get(frame.type) in EVIDENCE for frame in frames):
        raise Unreadable(f"{evidence}: there is no evidence frame")
    for path in paths or ([] if frames else ["-"]):
        frames += reader.read(path)
    for frame in frames:
        name = charter.names.get(frame.type)
        if name and frame.charter == charter.hash and frame.size > charter.layouts[name].limit:
            raise Unreadable(f"a frame of the type {name} is past its limit under this charter")
    return list({frame.hash: frame for frame in frames}.values())


def judge(checks: Iterator[Check]) -> tuple[int, str]:
    """Prints a line for each check. Gives the verdict, and the first reason for it."""
    reasons: dict[int, str] = {}
    for name, check in checks:
        try:
            check()
        except Failed as error:
            say(f"  fails      {name}: {error}")
            reasons.setdefault(UNSOUND, f"{name}: {error}")
        except Lacking as error:
            say(f"  unchecked  {name}: {error}")
            reasons.setdefault(INCOMPLETE, str(error))
        else:
            say(f"  holds      {name}")
    return min(reasons.items(), default=(SOUND, ""))


def audit(charter: Charter, frames: list[Frame], needs_evidence: bool) -> int:
    complaints: dict[int, str] = {}
    relayed = SOUND  # the first refusal outside any inquiry outranks every verdict
    for title, checks, results in subjects(charter, frames, needs_evidence):
        say(title)
        status, reason = judge(checks)
        if status == SOUND:
            for result in results:
                say(f"  result     {result}")
        say(f"  verdict    {VERDICTS[status]}")
        complaints.setdefault(status, f"{VERDICTS[status]}: {reason}")
        if title.startswith("refusal"):
            relayed = relayed or status
    if not complaints:
        raise Unreadable("there is no inquiry and no request")
    status = relayed or max(complaints)
    return SOUND if status == SOUND else stop(status, complaints[status])


def run(arguments: list[str], version: str) -> int:
    pairs, paths = getopt.gnu_getopt(arguments, "h", ["charter=", "evidence=", "help", "version"])
    flags = dict(pairs)
    if "-h" in flags or "--help" in flags:
        print(HELP, end="", flush=True)
        return SOUND
    if "--version" in flags:
        say("octo-check " + version)
        return SOUND
    if len(flags) < len(pairs):
        raise getopt.GetoptError("a flag is given twice")
    if "--charter" not in flags:
        raise getopt.GetoptError("--charter is required")
    if not paths and "--evidence" not in flags and os.isatty(0):
        raise getopt.GetoptError("name a file, or pipe frames in")
    charter = read_charter(flags["--charter"])
    evidence = flags.get("--evidence")
    return audit(charter, read_input(charter, evidence, paths), evidence is not None)


def main(arguments: list[str], version: str) -> int:
    for number in signal.SIGINT, signal.SIGPIPE:
        signal.signal(number, signal.SIG_DFL)
    try:
        return run(arguments, version)
    except getopt.GetoptError as error:
        return stop(USAGE, f"{error}; see octo-check --help")
    except Failed as error:
        return stop(UNSOUND, str(error))
    except Unreadable as error:
        return stop(INCOMPLETE, str(error))
    except MemoryError:
        return stop(SYSTEM, "out of memory")
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would try again as it exits
        return stop(SYSTEM, f"cannot write: {error.strerror}")
