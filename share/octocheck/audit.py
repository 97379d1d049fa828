"""The auditor's checklist, as AUDITING in octo-protocol(7) has it."""

from contextlib import suppress
from typing import Callable, Iterator

from . import paillier as paillier
from . import proofs as proofs
from .base import Failed, Lacking, Setting, Unreadable, digest, prf, require
from .compare import over_private_limit
from .curve import G_COUNT, G_SUM, check_sealing_key
from .frames import Charter, Fields, check_name, check_signature, uncover, unpadded
from .keys import check_factors, check_modulus
from .stream import NOWHERE, Frame

# A check's name, and a call that raises Failed or Lacking unless it holds. The call is made
# before the next check is asked for, so it may use a loop's variables.
Check = tuple[str, Callable[[], object]]
Subject = tuple[str, Iterator[Check], list[str]]

NEEDED = ("query validity question roster challenge claim consent answer table match "
          "authorization bundle").split()
OPTIONAL = ["closure", "evidence"]
BY_ORIGINATOR = "query validity question match".split()
BY_EXCHANGER = "roster challenge closure table authorization bundle".split()
CITATIONS = {  # but for the certificate, which is found by its hash
    "validity": "query",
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
PROVISIONAL = 2, 4, 5, 75
MOST_SUBJECTS = 100000


def check_member(charter: Charter, frame: Frame) -> Fields:
    """What a request and a certificate have in common."""
    require(frame.charter == charter.hash, "it names another charter")
    require(frame.inquiry == NOWHERE, "it names an inquiry")
    fields = charter.clear(frame)
    check_name(fields.text("name"))
    require(fields.number("roles") in (1, 2, 3), "the roles are not valid")
    check_sealing_key(fields["sealing_key"])
    if "n" in fields.spans:
        paillier.read_modulus(fields["n"])
    return fields


def request_checks(charter: Charter, frame: Frame, certificates: list[Frame]) -> Iterator[Check]:
    def check_certificate(certificate: Frame) -> None:
        theirs = check_member(charter, certificate)
        check_signature(certificate, charter.key)
        for name in "name", "roles", "signing_key", "sealing_key", "n":
            require(name not in request.spans or theirs[name] == request[name],
                    f"its {name} is not the request's")

    yield "request's fields", lambda: check_member(charter, frame)
    try:
        request = charter.clear(frame)
    except Failed:
        return
    name = request.text("name")
    yield f"request signed by {name}", lambda: check_signature(frame, request["signing_key"])
    if "n" in request.spans:
        setting = Setting(charter.hash, NOWHERE, request["signing_key"], name.encode())
        yield "modulus proof", lambda: check_modulus(setting, request)
        yield "factor proof", lambda: check_factors(charter, setting, request)
    for certificate in certificates:
        yield "certificate", lambda: check_certificate(certificate)


def check_refusals(charter: Charter, frames: list[Frame], standing: bool) -> None:
    """None is final. A standing one, provisional or malformed, leaves the stream incomplete."""
    for frame in frames:
        try:
            refusal = charter.clear(frame)
        except Failed as error:
            if standing:
                raise Lacking(f"the refusal is malformed: {error}") from None
            raise
        reason = f"{refusal.text('step')} refused: {refusal['reason'].decode(errors='replace')}"
        require(refusal.number("status") in PROVISIONAL, reason)
        if standing:
            raise Lacking(reason)


class Inquiry:
    """One inquiry's frames. Its results count only if all of its checks hold."""

    def __init__(self, charter: Charter, inquiry: bytes, frames: list[Frame],
                 certificates: dict[bytes, Frame]) -> None:
        self.charter, self.id, self.certificates = charter, inquiry, certificates
        self.frames: dict[str, list[Frame]] = {name: [] for name in charter.layouts}
        for frame in frames:
            self.frames[charter.names[frame.type]].append(frame)
        self.uncovered: dict[str, Fields] = {}
        self.results: list[str] = []

    # What the checks are made of. A frame that is doubled or malformed fails one check, and is
    # lacking for the rest.

    def cited_certificate(self) -> bytes:
        return self.clear("challenge" if self.frames["challenge"] else "query")["certificate"]

    def frame(self, name: str) -> Frame:
        if name == "certificate":
            cited = self.cited_certificate()
            found = [self.certificates[cited]] if cited in self.certificates else []
        else:
            found = self.frames[name]
        if len(found) != 1:
            raise Lacking(f"there is no {'single ' if found else ''}{name}")
        return found[0]

    def hash(self, name: str) -> bytes:
        return self.frame("challenge" if name == "ctx" else name).hash

    def clear(self, name: str) -> Fields:
        try:
            return self.charter.clear(self.frame(name))
        except Failed:
            raise Lacking(f"the {name} is malformed") from None

    def plain(self, name: str) -> Fields:
        if name not in self.uncovered:
            raise Lacking(f"the {name} could not be read")
        return self.uncovered[name]

    def key(self) -> paillier.Key:
        certificate = self.clear("certificate")
        if "n" not in certificate.spans:
            raise Lacking("the certificate has no modulus")
        return paillier.Key(certificate["n"])

    def setting(self, *binding: bytes, signed: bool = False) -> Setting:
        prover = self.clear("certificate")["signing_key"] if signed else b""
        return Setting(self.charter.hash, self.id, prover, b"".join(binding))

    def roster_or_closure(self, cited: bytes) -> str:
        if cited == self.hash("roster"):
            return "roster"
        require(cited == self.hash("closure"), "neither the roster nor the closure is cited")
        return "closure"

    def lenders(self, name: str) -> dict[str, bytes]:
        fields = self.clear(name)
        names, keys = fields.items("names"), fields.items("keys")
        require(len(names) == len(keys) > 0, f"the {name}'s columns are empty or unequal")
        require(names == sorted(set(names)), f"the {name}'s names are not in order")
        for lender in names:
            check_name(unpadded(lender))
        return dict(zip(map(unpadded, names), keys))

    def covered(self) -> dict[str, bytes]:
        return self.lenders(self.roster_or_closure(self.clear("table")["roster"]))

    # The record.

    def check_charter(self) -> None:
        for name, frames in self.frames.items():
            require(name == "refusal" or all(each.charter == self.charter.hash for each in frames),
                    f"the {name} names another charter")

    def check_single(self, name: str) -> None:
        require(len(self.frames[name]) < 2, "there is more than one")
        self.charter.clear(self.frame(name))

    def check_certificate(self) -> None:
        require(self.cited_certificate() in self.certificates or not self.certificates,
                "the stream has certificates, but not the one cited")
        frame = self.frame("certificate")
        require("n" in check_member(self.charter, frame).spans, "it is not an originator's")
        check_signature(frame, self.charter.key)

    def check_citation(self, name: str, field: str) -> None:
        cited = self.clear(name)[field]
        if field == "roster" and name != "challenge":
            self.roster_or_closure(cited)
        else:
            require(cited == self.hash(field), "it cites another frame")

    def check_challenge(self) -> None:
        users, group, opened, expires = map(self.clear("challenge").number,
                                            ("users", "group", "opened", "expires"))
        require(1 <= users <= self.charter.slots, "users is out of range")
        require(group < (2**63 - 1) // self.charter.slots, "group is out of range")
        require(opened < 2**62, "opened is out of range")
        require(expires == opened + self.charter.fields.number("lifetime") * 10**6,
                "it does not expire after the charter's lifetime")

    def check_same(self, one: str, other: str, field: str) -> None:
        require(self.clear(one)[field] == self.clear(other)[field], "they differ")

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
        missing = ", ".join(lender for lender in roster if lender not in covered)
        self.results.append(f"covers {len(covered)} of {len(roster)} lenders"
                            + (f"; missing: {missing}" if missing else ""))

    def record(self) -> Iterator[Check]:
        charter, clear = self.charter, self.clear
        present = NEEDED + [name for name in OPTIONAL if self.frames[name]]
        yield "every frame names the charter", self.check_charter
        yield "no final refusal", lambda: check_refusals(charter, self.frames["refusal"], False)
        for name in present:
            yield f"one well-formed {name}", lambda: self.check_single(name)
        yield "originator's certificate", self.check_certificate
        for name in present:
            if name in BY_ORIGINATOR:
                yield f"{name} signed by the originator", lambda: check_signature(
                    self.frame(name), clear("certificate")["signing_key"])
            if name in BY_EXCHANGER:
                yield f"{name} signed by the exchanger", lambda: check_signature(
                    self.frame(name), charter.key)
        for name in present:
            for field in CITATIONS.get(name, "").split():
                yield (f"{name} cites the {'challenge' if field == 'ctx' else field}",
                       lambda: self.check_citation(name, field))
        yield "challenge's ranges", self.check_challenge
        for field in "certificate", "group":
            yield f"same {field} in query and challenge", lambda: self.check_same(
                "query", "challenge", field)
        yield "same roster in table and bundle", lambda: self.check_same(
            "table", "bundle", "roster")
        yield "roster's columns", lambda: self.lenders("roster")
        yield "responses signed by their lenders", self.check_responses
        yield "lenders covered", self.check_coverage
        yield "validity proof", lambda: paillier.check_validity(
            charter, self.key(), self.setting(self.hash("query"), signed=True), clear("query"),
            clear("validity"))
        yield "consent proof", lambda: paillier.check_consent(
            self.key(), self.setting(self.hash("ctx"), clear("table")["roster"],
                                     clear("table")["claim"]), clear("table"))
        yield "match proof", lambda: paillier.check_match(
            charter, self.key(), self.setting(self.hash("ctx"), self.hash("table"), signed=True),
            clear("query"), clear("table"), clear("match"))

    # The result.

    def check_id(self) -> None:
        token = prf(32, self.clear("evidence")["tau_o"], "key", b"token")
        name = self.clear("certificate").text("name").encode()
        require(digest(32, "inquiry", name, token) == self.id, "it gives another id")

    def check_cover(self, name: str) -> None:
        self.uncovered[name] = uncover(self.frame(name), self.charter.layouts[name],
                                       self.clear("evidence")["tau_o"])

    def check_question(self) -> None:
        asks, evidence = self.plain("question").number("asks"), self.clear("evidence")
        require(1 <= asks <= 8 or asks == 16, "the kind of question is not valid")
        require(asks == 16 or not any(evidence["limit"] + evidence["ask_seed"]),
                "the evidence has a private limit that was not asked about")

    def check_answer(self) -> None:
        question, answer = self.plain("question"), self.plain("answer")
        require(answer["claim"] == self.hash("claim"), "it is about another claim")
        require(answer["asks"] == question["asks"], "it answers another question")
        asks, amount, evidence = answer.number("asks"), self.charter.amount, self.clear("evidence")
        k_sum, k_count, k_sq = proofs.commitments(self.plain("claim"))
        setting = self.setting(self.hash("ctx"), self.hash("claim"))
        if asks & 1:
            self.results.append(f"sum {amount(proofs.opened(answer, 'sum', k_sum, G_SUM))}")
        if asks & 2:
            self.results.append(f"count {proofs.opened(answer, 'count', k_count, G_COUNT)}")
        if asks & 4:
            variance = proofs.variance(setting, answer, k_sum, k_sq, len(self.covered()))
            self.results.append(f"variance {amount(variance, 2)}")
        if asks & 8:
            limit = question.number("limit")
            over = proofs.over_public_limit(setting, answer, k_sum, limit)
            self.results.append(f"{'over' if over else 'within'} the public limit "
                                f"of {amount(limit)}")
        if asks & 16:
            limit = evidence.number("limit")
            over = over_private_limit(setting, question, answer, k_sum, limit, evidence["ask_seed"])
            self.results.append(f"{'over' if over else 'within'} the private limit "
                                f"of {amount(limit)}")

    def result(self) -> Iterator[Check]:
        clear = self.clear
        yield "tau_o gives the inquiry id", self.check_id
        for name in "question", "claim", "answer":
            yield f"{name}'s cover", lambda: self.check_cover(name)
        yield "question", self.check_question
        yield "claim proof", lambda: proofs.check_claim(
            self.setting(self.hash("ctx"), clear("table")["roster"]), self.plain("claim"))
        yield "decryptions", lambda: paillier.check_openings(
            self.charter, self.key(), clear("bundle"), clear("evidence"))
        yield "total", lambda: proofs.check_total(
            self.plain("claim"), clear("bundle"), clear("evidence"))
        yield "answer", self.check_answer

    def checks(self, needs_evidence: bool) -> Iterator[Check]:
        yield from self.record()
        if self.frames["evidence"]:
            yield from self.result()
        elif needs_evidence:
            yield "one well-formed evidence", lambda: self.check_single("evidence")
        else:
            self.results.append("authorized; without evidence, the answer is not checked")


def subjects(charter: Charter, frames: list[Frame], needs_evidence: bool) -> Iterator[Subject]:
    """Each thing to be judged: its title, its checks, and the results that these fill in."""
    outside: dict[str, list[Frame]] = {"request": [], "refusal": []}
    inquiries: dict[bytes, list[Frame]] = {}
    certificates: dict[bytes, Frame] = {}
    issued: dict[bytes, list[Frame]] = {}
    for frame in frames:
        name = charter.names.get(frame.type)
        if name == "certificate":
            certificates[frame.hash] = frame
            with suppress(Failed):
                issued.setdefault(charter.clear(frame)["request"], []).append(frame)
        if name and (frame.inquiry != NOWHERE or name == "evidence"):
            inquiries.setdefault(frame.inquiry, []).append(frame)
        elif name in outside:
            outside[name].append(frame)
    if len(inquiries) + len(outside["request"]) > MOST_SUBJECTS:
        raise Unreadable("the input is past the limit of 100,000 inquiries and requests")
    for frame in outside["refusal"]:
        yield (f"refusal {frame.hash.hex()}",
               iter([("no refusal", lambda: check_refusals(charter, [frame], True))]), [])
    for frame in outside["request"]:
        yield (f"request {frame.hash.hex()}",
               request_checks(charter, frame, issued.get(frame.hash, [])), [])
    for key, own in inquiries.items():
        inquiry = Inquiry(charter, key, own, certificates)
        yield f"inquiry {key.hex()}", inquiry.checks(needs_evidence), inquiry.results
