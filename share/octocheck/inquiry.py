"""What the audits of a statement inquiry and of a live one have in common."""

from abc import ABC, abstractmethod
from typing import Iterator

from . import paillier as paillier
from . import proofs as proofs
from .base import Check, Failed, Lacking, Setting, digest, prf, require
from .curve import check_sealing_key
from .frames import Charter, Fields, check_name, check_signature, uncover, unpadded
from .stream import NOWHERE, Frame

BY_ORIGINATOR = "query validity question match items".split()
BY_EXCHANGER = "roster challenge closure table authorization bundle".split()
PROVISIONAL = 2, 4, 5, 75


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


class Inquiry(ABC):
    """One inquiry's frames. Its results count only if all of its checks hold.

    A frame goes by its name without "live_", as it does in the fields that cite it.
    """

    # Each type of frame of which there is one, and its clear fields that cite others. The
    # certificate is not among them, since it is found by its hash.
    CITATIONS: dict[str, str]
    OPTIONAL: tuple[str, ...]
    COMMITMENTS: tuple[str, ...]
    LABELS: str  # how the labels that give the inquiry id begin

    def __init__(self, charter: Charter, inquiry: bytes, frames: list[Frame],
                 certificates: dict[bytes, Frame], stream: dict[bytes, Frame]) -> None:
        self.charter, self.id = charter, inquiry
        self.certificates, self.stream = certificates, stream  # of the whole input, by hash
        self.frames: dict[str, list[Frame]] = {name: [] for name in charter.layouts}
        for frame in frames:
            self.frames[charter.names[frame.type]].append(frame)
        self.uncovered: dict[str, Fields] = {}
        self.results: list[str] = []

    # Where the two kinds differ.

    @abstractmethod
    def type(self, name: str) -> str:
        """The full name of the frame's type."""

    @abstractmethod
    def scope(self) -> bytes:
        """What a proof hashes as the inquiry."""

    @abstractmethod
    def consent_binding(self) -> bytes:
        """The binding of the consent proof."""

    @abstractmethod
    def own_record(self) -> Iterator[Check]:
        """The checks of the record that only this kind has."""

    @abstractmethod
    def result(self) -> Iterator[Check]:
        """The checks of the evidence."""

    # What the checks are made of. A frame that is doubled or malformed fails one check, and is
    # lacking for the rest.

    def every(self, name: str) -> list[Frame]:
        return self.frames[self.type(name)]

    def cited_certificate(self) -> bytes:
        return self.clear("challenge" if self.every("challenge") else "query")["certificate"]

    def frame(self, name: str) -> Frame:
        if name == "certificate":
            cited = self.cited_certificate()
            found = [self.certificates[cited]] if cited in self.certificates else []
        else:
            found = self.every(name)
        if len(found) != 1:
            raise Lacking(f"there is no {'single ' if found else ''}{self.type(name)}")
        return found[0]

    def hash(self, name: str) -> bytes:
        return self.frame("challenge" if name == "ctx" else name).hash

    def clear(self, name: str) -> Fields:
        try:
            return self.charter.clear(self.frame(name))
        except Failed:
            raise Lacking(f"the {self.type(name)} is malformed") from None

    def plain(self, name: str) -> Fields:
        if name not in self.uncovered:
            raise Lacking(f"the {self.type(name)} could not be read")
        return self.uncovered[name]

    def key(self) -> paillier.Key:
        certificate = self.clear("certificate")
        if "n" not in certificate.spans:
            raise Lacking("the certificate has no modulus")
        return paillier.Key(certificate["n"])

    def setting(self, *binding: bytes, signed: bool = False) -> Setting:
        prover = self.clear("certificate")["signing_key"] if signed else b""
        return Setting(self.charter.hash, self.scope(), prover, b"".join(binding))

    def lenders(self, name: str) -> dict[str, bytes]:
        fields = self.clear(name)
        names, keys = fields.items("names"), fields.items("keys")
        require(len(names) == len(keys) > 0, f"the {name}'s columns are empty or unequal")
        require(names == sorted(set(names)), f"the {name}'s names are not in order")
        for lender in names:
            check_name(unpadded(lender))
        return dict(zip(map(unpadded, names), keys))

    def commitments(self) -> list[proofs.Commitment]:
        return [proofs.commitment(self.plain("claim"), name) for name in self.COMMITMENTS]

    def report_coverage(self, total: int, missing: list[str]) -> None:
        self.results.append(f"covers {total - len(missing)} of {total} lenders"
                            + (f"; missing: {', '.join(missing)}" if missing else ""))

    # The record.

    def check_charter(self) -> None:
        for name, frames in self.frames.items():
            require(name == "refusal" or all(each.charter == self.charter.hash for each in frames),
                    f"the {name} names another charter")

    def check_single(self, name: str) -> None:
        require(len(self.every(name)) < 2, "there is more than one")
        self.charter.clear(self.frame(name))

    def check_certificate(self) -> None:
        require(self.cited_certificate() in self.certificates or not self.certificates,
                "the stream has certificates, but not the one cited")
        frame = self.frame("certificate")
        require("n" in check_member(self.charter, frame).spans, "it is not an originator's")
        check_signature(frame, self.charter.key)

    def check_citation(self, name: str, field: str) -> None:
        require(self.clear(name)[field] == self.hash(field), "it cites another frame")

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

    def check_validity(self) -> None:
        paillier.check_validity(
            self.charter, self.key(), self.setting(self.hash("query"), signed=True),
            self.clear("query"), self.clear("validity"))

    def record(self) -> Iterator[Check]:
        charter, clear = self.charter, self.clear
        present = {name: self.type(name) for name in self.CITATIONS
                   if name not in self.OPTIONAL or self.every(name)}
        yield "every frame names the charter", self.check_charter
        yield "no final refusal", lambda: check_refusals(charter, self.every("refusal"), False)
        for name, title in present.items():
            yield f"one well-formed {title}", lambda: self.check_single(name)
        yield "originator's certificate", self.check_certificate
        for name, title in present.items():
            if name in BY_ORIGINATOR:
                yield f"{title} signed by the originator", lambda: check_signature(
                    self.frame(name), clear("certificate")["signing_key"])
            if name in BY_EXCHANGER:
                yield f"{title} signed by the exchanger", lambda: check_signature(
                    self.frame(name), charter.key)
        for name, title in present.items():
            for field in self.CITATIONS[name].split():
                yield (f"{title} cites the {self.type('challenge' if field == 'ctx' else field)}",
                       lambda: self.check_citation(name, field))
        yield "challenge's ranges", self.check_challenge
        for field in "certificate", "group":
            yield f"same {field} in query and challenge", lambda: self.check_same(
                "query", "challenge", field)
        yield from self.own_record()
        yield "validity proof", self.check_validity
        yield "consent proof", lambda: paillier.check_consent(
            self.key(), self.setting(self.consent_binding()), clear("table"))
        yield "match proof", lambda: paillier.check_match(
            charter, self.key(), self.setting(self.hash("ctx"), self.hash("table"), signed=True),
            clear("query"), clear("table"), clear("match"))

    # The result.

    def check_id(self) -> None:
        token = prf(32, self.clear("evidence")["tau_o"], self.LABELS + "key", b"token")
        name = self.clear("certificate").text("name").encode()
        require(digest(32, self.LABELS + "inquiry", name, token) == self.id,
                "it gives another id")

    def check_cover(self, name: str) -> None:
        self.uncovered[name] = uncover(self.frame(name), self.charter.layouts[self.type(name)],
                                       self.clear("evidence")["tau_o"])

    def cover(self, name: str) -> Check:
        return f"{self.type(name)}'s cover", lambda: self.check_cover(name)

    def checks(self, needs_evidence: bool) -> Iterator[Check]:
        yield from self.record()
        if self.every("evidence"):
            yield from self.result()
        elif needs_evidence:
            yield f"one well-formed {self.type('evidence')}", lambda: self.check_single("evidence")
        else:
            self.results.append("authorized; without evidence, the answer is not checked")
