"""The checks that only a live inquiry has, from AUDITING in octo-live-protocol(7)."""

import time
from contextlib import suppress
from functools import cached_property
from typing import Callable, Iterator, NamedTuple

from . import paillier as paillier
from . import proofs as proofs
from .base import Check, Failed, Lacking, digest, require, u64
from .compare import over_private_limit
from .frames import Fields, check_signature
from .inquiry import Inquiry
from .layouts import FIGURES, LIVE_TYPES, SETS
from .stream import NOWHERE, Frame

SECOND = 10**6


class Covered(NamedTuple):
    """What the roster and the bundle say of a covered lender."""

    key: bytes
    response: bytes
    figures: int
    as_of: int


def members(figures: int) -> list[int]:
    """The numbers of a set's figures, lowest first."""
    return [f for f in range(len(FIGURES)) if figures >> f & 1]


def when(microseconds: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(microseconds // SECOND))


def read_covered(roster: dict[str, bytes], bundle: Fields) -> dict[str, Covered]:
    """The covered lenders, if the bundle's columns keep their rules."""
    marks = bundle["covered"]
    require(len(marks) == len(roster) and max(marks) == 1,
            "covered is not a 0 or 1 for each lender, with at least one 1")
    names = [name for name, mark in zip(roster, marks) if mark]
    for column in "responses", "figures", "as_of", "seeds":
        require(len(bundle.items(column)) == len(names),
                f"{column} has not one item for each covered lender")
    covered = {}
    for name, response, figures, as_of in zip(names, bundle.items("responses"), bundle["figures"],
                                              bundle.numbers("as_of")):
        require(figures == as_of == 0 or (0 < as_of < 2**62 and figures in (3, 7, 11, 15)),
                f"the book report of {name} is not valid")
        covered[name] = Covered(roster[name], response, figures, as_of)
    return covered


def until_fault(checks: Iterator[Check]) -> Iterator[Check]:
    """The checks, as far as the first that does not hold."""
    stopped = False

    def attempt(check: Callable[[], object]) -> None:
        nonlocal stopped
        stopped = True
        check()
        stopped = False

    for name, check in checks:
        yield name, lambda: attempt(check)
        if stopped:
            return


class LiveInquiry(Inquiry):
    CITATIONS = {
        "consent": "",
        "query": "",
        "validity": "query",
        "question": "",
        "roster": "",
        "challenge": "query question roster",
        "table": "ctx consent",
        "match": "ctx table",
        "authorization": "ctx table match",
        "bundle": "ctx authorization roster",
        "sealed_statement": "ctx",
        "pass": "ctx",
        "items": "ctx bundle sealed_statement",
        "claim": "ctx items",
        "answer": "ctx",
        "evidence": "ctx bundle",
    }
    OPTIONAL = "sealed_statement", "pass", "evidence"
    COMMITMENTS = FIGURES
    LABELS = "live/"

    def type(self, name: str) -> str:
        return "live_" + name if "live_" + name in self.charter.layouts else name

    def scope(self) -> bytes:
        return digest(32, "live/scope", self.id)

    def consent_binding(self) -> bytes:
        table = self.clear("table")
        return self.frame("certificate").hash + table["date"] + table["kappa_hash"]

    def is_live(self) -> bool:
        """The frames' types tell, or else, with no question, the scope of the validity proof."""
        if any(frame.type in LIVE_TYPES for frames in self.frames.values() for frame in frames):
            return True
        if self.frames["question"]:
            return False
        try:
            self.check_validity()
        except (Failed, Lacking):
            return False
        return True

    def roster(self) -> dict[str, bytes]:
        for name in "challenge", "bundle":  # it is judged only with the two frames that cite it
            self.clear(name)
        return self.lenders("roster")

    @cached_property
    def covered(self) -> dict[str, Covered]:
        try:
            return read_covered(self.roster(), self.clear("bundle"))
        except Failed:
            raise Lacking("the roster's or the bundle's columns are not valid") from None

    def response(self, lender: str) -> Frame:
        frame = self.stream.get(self.covered[lender].response)
        if not frame:
            raise Lacking(f"the response from {lender} that the bundle names is absent")
        require(self.charter.names.get(frame.type) == "live_response" and frame.inquiry == self.id,
                "the bundle names a frame that is no response in this inquiry")
        return frame

    # The record.

    def check_citation(self, name: str, field: str) -> None:
        if field != "sealed_statement" or self.clear(name)[field] != NOWHERE:
            super().check_citation(name, field)

    def check_date(self) -> None:
        date, opened = self.clear("table").number("date"), self.clear("challenge").number("opened")
        require(date % (60 * SECOND) == 0, "it is not a whole minute")
        require(date - opened <= 600 * SECOND, "it is over ten minutes after the opening")
        require(opened - date <= self.charter.fields.number("lifetime") * SECOND,
                "it is over a lifetime before the opening")

    def check_response(self, lender: str) -> None:
        frame, covered = self.response(lender), self.covered[lender]
        response = self.charter.clear(frame)
        check_signature(frame, covered.key)
        require(response.text("lender") == lender, "it names another lender")
        require(response["ctx"] == self.hash("ctx"), "it answers another challenge")
        require(response["authorization"] == self.clear("bundle")["authorization"],
                "it cites another authorization")
        require((response.number("figures"), response.number("as_of"))
                == (covered.figures, covered.as_of), "the bundle has another book report")

    def check_coverage(self) -> None:
        roster = self.roster()
        covered = read_covered(roster, self.clear("bundle"))
        if not self.every("evidence"):  # with it, the question says which of them count
            self.report_coverage(len(roster), [name for name in roster if name not in covered])

    def own_record(self) -> Iterator[Check]:
        yield "same roster in challenge and bundle", lambda: self.check_same(
            "challenge", "bundle", "roster")
        yield "roster's columns", self.roster
        yield "bundle's columns", self.check_coverage
        with suppress(Lacking):  # a frame that the rest need is absent, as is reported above
            for lender in self.covered:
                yield f"live_response of {lender}", lambda: self.check_response(lender)
            self.clear("query")
            yield "same kappa_hash in table and bundle", lambda: self.check_same(
                "table", "bundle", "kappa_hash")
            yield "consent's date", self.check_date

    # The result.

    def asked(self) -> list[list[int]]:
        """The figures that are opened, that have a public limit, and that have a private one."""
        return [members(self.plain("question").number(name)) for name in SETS]

    def check_question(self) -> None:
        question = self.plain("question")
        opened, public, private = map(question.number, SETS)
        require(max(opened, public, private) < 16, "a set has an unknown figure")
        require(bool(opened) != bool(public | private),
                "it must either open figures or set limits")
        require(not public & private, "a figure has two limits")
        self.question_parts()

    def question_parts(self) -> tuple[list[Fields], list[Fields]]:
        """Each public limit, and the requests for each private one."""
        question, (_, public, private) = self.plain("question"), self.asked()
        return (question.by_figure(len(public), "limits"),
                question.by_figure(len(private), "private."))

    def evidence_parts(self) -> list[Fields]:
        """Each private limit, with its ask_seed."""
        return self.clear("evidence").by_figure(len(self.asked()[2]), "limits", "ask_seeds")

    def check_decryptions(self) -> None:
        evidence = self.clear("evidence")
        require(not any(evidence["openings.types"]), "an opening's type is not 0")
        responses = [self.charter.clear(self.response(lender)) for lender in self.covered]
        paillier.check_openings(self.charter, self.key(),
                                [response["ciphertexts"] for response in responses], evidence)
        require(evidence["openings.values"] == self.plain("items")["items"],
                "the items are not what the responses hold")

    def figure(self, f: int, value: int) -> str:
        return str(value) if FIGURES[f] == "count" else self.charter.amount(value)

    def report_limit(self, f: int, kind: str, limit: int, over: bool) -> None:
        self.results.append(f"{FIGURES[f]} {'over' if over else 'within'} the {kind} limit "
                            f"of {self.figure(f, limit)}")

    def check_answer(self) -> None:
        question, answer = self.plain("question"), self.plain("answer")
        require(answer["claim"] == self.hash("claim"), "it is about another claim")
        require(all(answer[name] == question[name] for name in SETS), "it answers another question")
        opened, public, private = self.asked()
        openings, ranges, circuits = map(answer.by_figure, (len(opened), len(public), len(private)),
                                         ("opening.", "range.", "private."))
        limits, requests = self.question_parts()
        claimed = self.commitments()
        settings = [self.setting(self.hash("ctx"), self.hash("claim"))._replace(
            inquiry=digest(32, "live/figure", self.id, u64(f))) for f in range(len(FIGURES))]
        for f, part in zip(opened, openings):
            value = proofs.opened(part, "opening", claimed[f])
            self.results.append(f"{FIGURES[f]} {self.figure(f, value)}")
        for f, part, given in zip(public, ranges, limits):
            limit = given.number("limits")
            self.report_limit(f, "public", limit,
                              proofs.over_public_limit(settings[f], part, claimed[f], limit))
        for f, part, ask, secret in zip(private, circuits, requests, self.evidence_parts()):
            limit = secret.number("limits")
            self.report_limit(f, "private", limit, over_private_limit(
                settings[f], ask, part, claimed[f], limit, secret["ask_seeds"]))

    def check_items(self) -> None:
        """There is one for each covered lender. Reports whose they are, and the hold."""
        items, roster = self.plain("items"), self.roster()
        require(len(items.items("items")) == len(self.covered),
                "there is not one for each covered lender")
        missing = []
        for name in roster:
            if name not in self.covered:
                missing.append(f"{name} (silent)")
            elif not self.covered[name].as_of:
                missing.append(f"{name} (never imported)")
            elif lacks := [FIGURES[f] for f in sorted(set().union(*self.asked()))
                           if f not in members(self.covered[name].figures)]:
                missing.append(f"{name} (no {' or '.join(lacks)})")
        self.report_coverage(len(roster), missing)
        challenge = self.clear("challenge")
        self.results.append(f"opened at {when(challenge.number('opened'))}, "
                            f"in a group of {challenge.number('users')}")
        if books := [lender.as_of for lender in self.covered.values() if lender.as_of]:
            self.results.append(f"the oldest book is from {when(min(books))}")
        hold, instalment = items.number("hold"), items.number("hold_instalment")
        if hold or instalment:
            self.results.append(f"hold {self.charter.amount(hold)}, with an instalment "
                                f"of {self.charter.amount(instalment)}")

    def result(self) -> Iterator[Check]:
        return until_fault(self.evidence_checks())

    def evidence_checks(self) -> Iterator[Check]:
        yield "tau_o gives the inquiry id", self.check_id
        yield self.cover("question")
        yield "question", self.check_question
        yield self.cover("items")
        yield "items", self.check_items
        yield "private limits", self.evidence_parts
        yield self.cover("claim")
        yield "claim proof", lambda: proofs.check_claim(
            self.setting(self.hash("ctx"), self.hash("items")), self.plain("claim"),
            self.commitments())
        yield "decryptions", self.check_decryptions
        yield "total", lambda: proofs.check_total(
            self.commitments(), (item[:32] for item in self.plain("items").items("items")))
        yield self.cover("answer")
        yield "answer", self.check_answer
