"""Forges a live inquiry once for each check, and requires that both auditors fault that check.

Usage: checker_forgeries.py record|result|limits EVIDENCE

Run it among the homes, on what checker-live.bats makes. octo-verify audits each forgery whole. To
save time octo-check makes only the check in question; one that fails makes the inquiry unsound.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from checker_forge import forged, local_charter
from octocheck.audit import subjects
from octocheck.base import Failed, big, split
from octocheck.curve import GENERATORS, H, ORDER, to_scalar
from octocheck.layouts import FIGURES
from octocheck.live import LiveInquiry
from octocheck.paillier import encrypt_opening
from octocheck.stream import read_frames

CHARTER = local_charter()
MINUTE = 60 * 10**6
NO_POINT = "ff" * 32


def alter(stream, *changes):
    for change in changes:
        stream = change(stream) if callable(change) else forged(CHARTER, stream, change.split())
    return stream


def decrypted(stream):
    frames = list(read_frames(stream))
    certificates = {frames[0].hash: frames[0]}
    inquiry = LiveInquiry(CHARTER, frames[-1].inquiry, frames[1:], certificates, {})
    for name in "items", "answer":
        inquiry.check_cover(name)
    return inquiry


def claim_again(stream, less=0):
    """A true proof of a claim over these items, with so much less debt."""
    inquiry = decrypted(stream)
    answer = inquiry.plain("answer")
    secrets = list(zip(answer.numbers("opening.value"), answer.numbers("opening.blinding")))
    secrets[0] = secrets[0][0] - less, secrets[0][1]
    nonces = [(to_scalar(os.urandom(64)), to_scalar(os.urandom(64))) for _ in FIGURES]
    generators = [GENERATORS[name] for name in FIGURES]
    ks, moves = ([bytes(x * g + b * H) for g, (x, b) in zip(generators, pairs)]
                 for pairs in (secrets, nonces))
    points = [value for k, g in zip(ks, generators) for value in (k, bytes(g), bytes(H))]
    setting = inquiry.setting(inquiry.hash("ctx"), inquiry.hash("items"))
    e = to_scalar(setting.transcript("proof/claim", *points, b"".join(moves)))
    responses = "".join(f"{(r + e * x) % ORDER:064x}" for pair in zip(nonces, secrets)
                        for r, x in zip(*pair))
    return alter(stream, *[f"live_claim claim.k_sum {ks[0].hex()}"] * bool(less),
                 f"live_claim claim.proof.moves {b''.join(moves).hex()}",
                 f"live_claim claim.proof.responses {responses}")


def respond_with_no_point(stream):
    """The last lender's response really holds an item whose C is no point."""
    inquiry, item = decrypted(stream), NO_POINT + "00" * 18
    r = split(inquiry.clear("evidence").items("openings.randomness")[-1], CHARTER.nb)
    response = encrypt_opening(CHARTER, inquiry.key(), 0, int(item, 16), list(map(big, r)))
    ciphertexts = "".join(f"{c:0{4 * CHARTER.nb}x}" for c in response)
    return alter(stream, f"--last live_response ciphertexts {ciphertexts}", f"items items {item}",
                 f"live_evidence openings.values {item}")


def dated(minutes, microseconds=0):
    def change(stream):
        opened = decrypted(stream).clear("challenge").number("opened")
        date = (opened // MINUTE + minutes) * MINUTE + microseconds
        return alter(stream, f"live_table date {date:016x}")
    return change


# Each forgery is: the check that octo-verify faults, the start of what octo-check says, and the
# changes.

def record():
    for name, signer in (("live_question", "east"), ("items", "east"),
                         *(("live_" + name, "the exchanger")
                           for name in ("challenge", "table", "authorization", "bundle"))):
        yield (f"{name}, by {signer}",
               f"{name} signed by {signer.replace('east', 'the originator')}: the signature",
               f"--unsigned {name} signature")
    for name, fields in (
            ("live_challenge", "query live_question roster"), ("live_table", "ctx live_consent"),
            ("match", "ctx live_table"), ("live_authorization", "ctx live_table match"),
            ("live_bundle", "ctx live_authorization roster"), ("sealed_statement", "ctx"),
            ("items", "ctx live_bundle sealed_statement"), ("live_claim", "ctx items"),
            ("live_answer", "ctx"), ("live_evidence", "ctx live_bundle")):
        for field in fields.split():
            cited = field.replace("ctx", "live_challenge")
            yield (f"{name} -> {cited}", f"{name} cites the {cited}: it cites another",
                   f"{name} {field.removeprefix('live_')}")
    yield ("live_table", "one well-formed live_table: y has the wrong prefix",
           "--items 5 live_table y")
    yield "responses", "challenge's ranges: it does not expire", "live_challenge expires"
    yield "responses", "same roster in challenge and bundle: they differ", "live_bundle roster"
    for reason, change in (
            ("covered is not", "live_bundle covered 02"),
            ("covered is not", "live_bundle covered 000000"),
            ("covered is not", "--items 4 live_bundle covered"),
            ("responses has not", "live_bundle covered 00"),
            ("seeds has not", "--items 2 live_bundle seeds"),
            ("the book report", "live_bundle figures 01"),
            ("the book report", "live_bundle figures 00"),
            ("the book report", "live_bundle as_of 4000000000000000")):
        yield "responses", "bundle's columns: " + reason, change
    for reason, change in (
            ("the signature", "--unsigned live_response signature"),
            ("ciphertexts has the wrong prefix", "--items 1 live_response ciphertexts"),
            ("it names another lender", "live_response lender " + "61".ljust(128, "0")),
            ("it answers another challenge", "live_response ctx"),
            ("it cites another authorization", "live_response authorization"),
            ("the bundle has another book report", "live_response as_of"),
            ("the bundle has another book report", "live_response figures 07")):
        yield "live_response, by zenith", "live_response of zenith: " + reason, "--last " + change
    yield ("live_response, by zenith", "live_response of zenith: the bundle names a frame that",
           lambda stream: alter(
               stream, f"live_bundle responses {decrypted(stream).hash('query').hex()}"))
    same = "one certificate, group and roster"
    yield same, "same group in query and challenge: they differ", "live_challenge group"
    yield same, "consent's date: it is not a whole minute", dated(0, 1)
    yield same, "consent's date: it is over ten minutes", dated(11)
    yield (same, "consent's date: it is over a lifetime",
           dated(-CHARTER.fields.number("lifetime") // 60 - 1))
    yield "validity", "validity proof: an equation", "validity proof.z"
    yield "consent", "consent proof: the equation", "live_table kappa_hash"
    yield "consent", "consent proof: the equation", dated(5)
    yield "match", "match proof: the shares", "live_table y"


def result():
    yield "evidence", "tau_o gives the inquiry id: it gives another", "live_evidence tau_o"
    for subject, name in (("evidence", "items"), ("claim", "live_claim"),
                          ("answer", "live_answer")):
        yield subject, f"{name}'s cover: the encrypted part", f"--unsigned {name} cover"
    for reason, change in (
            ("a set has an unknown", "live_question figures.opened 1f"),
            ("it must either", "live_question figures.opened 00"),
            ("it must either", "live_question figures.public_limits 01"),
            ("limits has the wrong number", "--items 1 live_question limits"),
            ("private.choice_requests has", "--items 40 live_question private.choice_requests")):
        yield "evidence", "question: " + reason, change
    for column in "limits", "ask_seeds":
        yield "evidence", f"private limits: {column} has", f"--items 1 live_evidence {column}"
    yield "evidence", "items: there is not one for each", "--items 2 items items"
    yield "claim", "claim proof: a value is not a point", f"live_claim claim.k_arrears {NO_POINT}"
    yield "claim", "claim proof: an equation", "live_claim claim.proof.responses"
    yield "claim", "claim proof: an equation", "items hold"
    for reason, *changes in (
            ("an opening's type is not 0", "live_evidence openings.types"),
            ("there is not one opening", "--items 2 live_evidence openings.types"),
            ("an opening does not give", "live_evidence openings.randomness"),
            ("the items are not", "items items", claim_again)):
        yield "decryption", "decryptions: " + reason, *changes
    yield "total", "total: the claim is not", lambda stream: claim_again(stream, less=1)
    yield "total", "total: a value is not a point", respond_with_no_point, claim_again
    for reason, change in (
            ("it is about another claim", "live_answer claim"),
            ("it answers another question", "live_answer figures.opened"),
            ("opening.value has the wrong number", "--items 3 live_answer opening.value"),
            ("range.side has the wrong number", "--items 1 live_answer range.side"),
            ("the opening does not open", "live_answer opening.value")):
        yield "answer", "answer: " + reason, change


def limits():
    """The evidence has public limits on the count and the arrears."""
    yield ("evidence", "question: a figure has two limits",
           "live_question figures.private_limits 02")
    yield "answer", "answer: the bits do not add up", "live_answer range.side"


def audit_faults(stream):
    audit = subprocess.run(["octo-verify", "audit", "--charter", "charter.octo", "--json"],
                           input=stream, capture_output=True)
    lines = map(json.loads, audit.stdout.splitlines())
    return audit.returncode, [line["subject"] for line in lines if line.get("verdict") == "fails"]


def checker_says(stream, wanted):
    (_, checks, _), = subjects(CHARTER, list(read_frames(stream)), False)
    for name, check in checks:
        if name == wanted:
            try:
                check()
            except Failed as error:
                return f"{name}: {error}"
            return "it holds"
        if name.endswith("'s cover"):  # later checks read what this one decrypts
            check()
    return "it has no such check"


def main(part, path):
    wrong = 0
    for subject, complaint, *changes in {"record": record, "result": result,
                                         "limits": limits}[part]():
        stream = alter(Path(path).read_bytes(), *changes)
        status, faults = audit_faults(stream)
        said = checker_says(stream, complaint.split(":")[0])
        if status != 3 or subject not in faults or not said.startswith(complaint):
            print(f"{changes}: octo-verify gave {status} and {faults}; octo-check: {said}")
            wrong += 1
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
