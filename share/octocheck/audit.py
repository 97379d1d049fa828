"""Sorts a stream into the things that an auditor judges, and checks those outside an inquiry."""

from contextlib import suppress
from typing import Iterator

from .base import Check, Failed, Setting, Unreadable, require
from .frames import Charter, check_signature
from .inquiry import check_member, check_refusals
from .keys import check_factors, check_modulus, check_parameters
from .live import LiveInquiry
from .statement import StatementInquiry
from .stream import NOWHERE, Frame

Subject = tuple[str, Iterator[Check], list[str]]

EVIDENCE = "evidence", "live_evidence"
MOST_SUBJECTS = 100000


def request_checks(charter: Charter, frame: Frame, certificates: list[Frame],
                   results: list[str]) -> Iterator[Check]:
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
        if charter.proof:
            proof = charter.proof
            yield "parameter proof", lambda: check_parameters(charter, proof)
        else:
            results.append("the charter's file has no parameter proof, so this request may show "
                           "the exchanger the key")
    for certificate in certificates:
        yield "certificate", lambda: check_certificate(certificate)


def subjects(charter: Charter, frames: list[Frame], needs_evidence: bool) -> Iterator[Subject]:
    """Each thing to be judged: its title, its checks, and the results that these fill in."""
    outside: dict[str, list[Frame]] = {"request": [], "refusal": []}
    inquiries: dict[bytes, list[Frame]] = {}
    certificates: dict[bytes, Frame] = {}
    stream = {frame.hash: frame for frame in frames}
    issued: dict[bytes, list[Frame]] = {}
    for frame in frames:
        name = charter.names.get(frame.type)
        if name == "certificate":
            certificates[frame.hash] = frame
            with suppress(Failed):
                issued.setdefault(charter.clear(frame)["request"], []).append(frame)
        if name and (frame.inquiry != NOWHERE or name in EVIDENCE):
            inquiries.setdefault(frame.inquiry, []).append(frame)
        elif name in outside:
            outside[name].append(frame)
    if len(inquiries) + len(outside["request"]) > MOST_SUBJECTS:
        raise Unreadable("the input is past the limit of 100,000 inquiries and requests")
    for frame in outside["refusal"]:
        yield (f"refusal {frame.hash.hex()}",
               iter([("no refusal", lambda: check_refusals(charter, [frame], True))]), [])
    for frame in outside["request"]:
        results: list[str] = []
        yield (f"request {frame.hash.hex()}",
               request_checks(charter, frame, issued.get(frame.hash, []), results), results)
    for key, own in inquiries.items():
        parts = charter, key, own, certificates, stream
        live = LiveInquiry(*parts)
        inquiry = live if live.is_live() else StatementInquiry(*parts)
        yield f"inquiry {key.hex()}", inquiry.checks(needs_evidence), inquiry.results
