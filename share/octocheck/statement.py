"""The checks that only a statement inquiry has, from AUDITING in octo-protocol(7)."""

from typing import Iterator

from . import paillier as paillier
from . import proofs as proofs
from .base import Check, Lacking, require
from .compare import over_private_limit
from .curve import scalar
from .frames import check_signature
from .inquiry import Inquiry


class StatementInquiry(Inquiry):
    CITATIONS = {
        "query": "",
        "validity": "query",
        "question": "",
        "roster": "",
        "challenge": "query question roster",
        "closure": "ctx",
        "claim": "ctx",
        "consent": "ctx",
        "answer": "ctx",
        "table": "ctx consent roster claim",
        "match": "ctx table",
        "authorization": "ctx table match",
        "bundle": "ctx authorization roster claim",
        "evidence": "ctx bundle",
    }
    OPTIONAL = "closure", "evidence"
    COMMITMENTS = "sum", "count", "sq"
    LABELS = ""

    def type(self, name: str) -> str:
        return name

    def scope(self) -> bytes:
        return self.id

    def consent_binding(self) -> bytes:
        return self.hash("ctx") + self.clear("table")["roster"] + self.clear("table")["claim"]

    def roster_or_closure(self, cited: bytes) -> str:
        if cited == self.hash("roster"):
            return "roster"
        require(cited == self.hash("closure"), "neither the roster nor the closure is cited")
        return "closure"

    def covered(self) -> dict[str, bytes]:
        return self.lenders(self.roster_or_closure(self.clear("table")["roster"]))

    # The record.

    def check_citation(self, name: str, field: str) -> None:
        if field == "roster" and name != "challenge":
            self.roster_or_closure(self.clear(name)[field])
        else:
            super().check_citation(name, field)

    def check_responses(self) -> None:
        responses = [(frame, self.charter.clear(frame)) for frame in self.frames["response"]]
        roster = self.lenders("roster")
        if self.frames["table"]:
            covered = self.covered()
        else:  # nothing says yet who is covered, so only a closure can leave a lender out
            covered = self.lenders("closure") if self.frames["closure"] else roster
        for frame, fields in responses:
            lender = fields.text("lender")
            if lender in covered and lender in roster:
                check_signature(frame, roster[lender])
                require(fields["ctx"] == self.hash("ctx"), "one answers another challenge")

    def check_coverage(self) -> None:
        covered, roster = self.covered(), self.lenders("roster")
        require(covered.items() <= roster.items(), "the closure is not part of the roster")
        require(len(self.clear("bundle").items("responses")) >= len(covered),
                "the bundle has fewer items than there are lenders")
        answered = {self.charter.clear(frame).text("lender") for frame in self.frames["response"]}
        for lender in covered:
            if lender not in answered:
                raise Lacking(f"there is no response from {lender}")
        self.report_coverage(len(roster), [lender for lender in roster if lender not in covered])

    def own_record(self) -> Iterator[Check]:
        yield "same roster in table and bundle", lambda: self.check_same(
            "table", "bundle", "roster")
        yield "roster's columns", lambda: self.lenders("roster")
        yield "responses signed by their lenders", self.check_responses
        yield "lenders covered", self.check_coverage

    # The result.

    def check_question(self) -> None:
        asks, evidence = self.plain("question").number("asks"), self.clear("evidence")
        require(1 <= asks <= 8 or asks == 16, "the kind of question is not valid")
        require(asks == 16 or not any(evidence["limit"] + evidence["ask_seed"]),
                "the evidence has a private limit that was not asked about")

    def check_claim(self) -> None:
        scalar(self.plain("claim")["r_o"])
        proofs.check_claim(self.setting(self.hash("ctx"), self.clear("table")["roster"]),
                           self.plain("claim"), self.commitments())

    def check_total(self) -> None:
        evidence = self.clear("evidence")
        openings = zip(evidence["openings.types"], evidence.items("openings.values"))
        blinding = scalar(self.clear("bundle")["delta_r"]) + scalar(self.plain("claim")["r_o"])
        proofs.check_total(self.commitments(), (c for kind, c in openings if kind == 0), blinding)

    def check_answer(self) -> None:
        question, answer = self.plain("question"), self.plain("answer")
        require(answer["claim"] == self.hash("claim"), "it is about another claim")
        require(answer["asks"] == question["asks"], "it answers another question")
        asks, amount, evidence = answer.number("asks"), self.charter.amount, self.clear("evidence")
        total, count, squares = self.commitments()
        setting = self.setting(self.hash("ctx"), self.hash("claim"))
        if asks & 1:
            self.results.append(f"sum {amount(proofs.opened(answer, 'sum', total))}")
        if asks & 2:
            self.results.append(f"count {proofs.opened(answer, 'count', count)}")
        if asks & 4:
            variance = proofs.variance(setting, answer, total, squares, len(self.covered()))
            self.results.append(f"variance {amount(variance, 2)}")
        if asks & 8:
            limit = question.number("limit")
            over = proofs.over_public_limit(setting, answer, total, limit)
            self.results.append(f"{'over' if over else 'within'} the public limit "
                                f"of {amount(limit)}")
        if asks & 16:
            limit = evidence.number("limit")
            over = over_private_limit(setting, question, answer, total, limit, evidence["ask_seed"])
            self.results.append(f"{'over' if over else 'within'} the private limit "
                                f"of {amount(limit)}")

    def result(self) -> Iterator[Check]:
        yield "tau_o gives the inquiry id", self.check_id
        yield from map(self.cover, ("question", "claim", "answer"))
        yield "question", self.check_question
        yield "claim proof", self.check_claim
        yield "decryptions", lambda: paillier.check_openings(
            self.charter, self.key(), self.clear("bundle").items("responses"),
            self.clear("evidence"))
        yield "total", self.check_total
        yield "answer", self.check_answer
