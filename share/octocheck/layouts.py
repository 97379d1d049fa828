"""The layout of each type of frame, as octo-frames(5) has it."""

import math
from typing import NamedTuple

SEALED, UNDER_TAU, UNDER_LINK = 48, 40, 40  # what each kind of cover adds to its plaintext
FIGURES = "sum", "count", "instalment", "arrears"
SETS = "figures.opened", "figures.public_limits", "figures.private_limits"
LIVE_TYPES = range(33, 49)
ITEM, MOST_LENDERS = 50, 10000


class Field(NamedTuple):
    name: str
    width: int = 32
    items: int = 1
    form: str = "plain"  # or "text"; or, for a column with a prefix, "exactly" or "at most"
    bit: int = 0  # if not 0, the field is there only if roles or asks has this bit

    @property
    def largest(self) -> int:
        return self.items * self.width + (0 if self.form in ("plain", "text") else 8)


class Layout(NamedTuple):
    type: int
    fields: list[Field]
    signed: bool = True
    cover: int = 0
    clear: int = 0  # with a cover: how many of the fields are in the clear too

    @property
    def limit(self) -> int:
        sizes = [field.largest for field in self.fields]
        return 112 + 64 * self.signed + self.cover + sum(sizes[:self.clear]) + sum(sizes)


def each(names: str, width: int = 32, items: int = 1, form: str = "plain") -> list[Field]:
    return [Field(name, width, items, form) for name in names.split()]


def text(name: str, width: int = 64) -> Field:
    return Field(name, width, form="text")


def column(names: str, items: int, width: int) -> list[Field]:
    return each(names, width, items, "exactly")


def up_to(names: str, items: int, width: int) -> list[Field]:
    return each(names, width, items, "at most")


def only_if(bit: int, prefix: str, *fields: Field) -> list[Field]:
    return [field._replace(name=prefix + field.name, bit=bit) for field in fields]


def for_each_figure(*fields: Field) -> list[Field]:
    """Columns with room for what one figure has in the fields, four times over."""
    return [field._replace(items=len(FIGURES) * field.items, form="at most", bit=0)
            for field in fields]


def proof(name: str, moves: int, shares: int, responses: int) -> list[Field]:
    return [Field(name + ".moves", 32, moves), Field(name + ".shares", 32, shares),
            Field(name + ".responses", 32, responses)]


CHARTER = Layout(1, [
    text("name"), Field("created", 8), *each("signing_key sealing_key"), Field("bits", 2),
    Field("dimensions", 1), Field("sides", 4, 4), Field("replace", 1), Field("epsilon", 4),
    Field("delta", 8), *each("repeats noise_mean", 4), text("currency", 8), Field("decimals", 1),
    Field("lifetime", 4), *up_to("ring.M ring.S ring.T", 384, 1)])
IDS_CHARTER = Layout(11, [*CHARTER.fields, text("ids", 16)])
CHARTERS = {layout.type: layout for layout in (CHARTER, IDS_CHARTER)}
CHARTER_PROOF = 12

REQUESTS = [Field("private.limit_requests", 32, 64), Field("private.choice_requests", 32, 40)]
COMPARISONS = [
    *only_if(8, "range.", Field("side", 1), Field("bits", 32, 64), *proof("proof", 128, 64, 128)),
    *only_if(16, "private.", Field("trapdoor", 32, 2), *each("consistency.u consistency.v", 32, 64),
             *proof("consistency.proof", 258, 64, 130), Field("gates", 32, 2560),
             Field("input_hashes", 32, 5120), Field("input_labels", 16, 5120),
             Field("limit_senders", 32, 40), Field("limit_replies", 16, 5120),
             *each("output_locks output_points", 32, 80), Field("input_keys", 3136, 40),
             Field("choice_senders", 32, 40), Field("choice_replies", 32, 80))]
ANSWER = [
    *each("ctx claim"), Field("asks", 1),
    *only_if(1, "sum.", Field("value", 8), Field("blinding")),
    *only_if(2, "count.", Field("value", 8), Field("blinding")),
    *only_if(4, "variance.", *each("bridge square"), Field("numerator", 16), Field("blinding"),
             *proof("proof", 3, 0, 4)),
    *COMPARISONS]


def layouts(nb: int, sides: list[int], most: int) -> dict[str, Layout]:
    d, slots, nq, pad = len(sides), math.prod(sides), sum(sides), 49 if nb == 128 else 97
    nr = 2**(d - 1)
    lenders = [*up_to("names", MOST_LENDERS, 64), *up_to("keys", MOST_LENDERS, 32)]
    challenge = [*each("nonce query question certificate roster"), Field("group", 8),
                 Field("users", 4), *each("opened expires", 8)]
    sets = [Field(name, 1) for name in SETS]
    consent = [*column("c proof.A", 1, 2 * nb), *column("proof.w proof.z", 1, nb)]

    def branches(n: int) -> list[Field]:
        return [*column("proof.A", n, 2 * nb), *column("proof.e", n, 16), *column("proof.z", n, nb)]

    def openings(n: int, width: int) -> list[Field]:
        return [*up_to("openings.types", n, 1), *up_to("openings.values", n, width),
                *up_to("openings.randomness", n, (2**d - 1) * nb)]

    return {
        "charter": CHARTER,
        "ids_charter": IDS_CHARTER,
        "request": Layout(2, [
            text("name"), Field("roles", 1), *each("signing_key sealing_key"),
            *only_if(2, "", *column("n", 1, nb)),
            *only_if(2, "modulus.", *column("w", 1, nb), *column("x z", 128, nb),
                     *each("a b", 1, 128)),
            *only_if(2, "factors.", *column("P Q A B R", 1, nb),
                     *column("z_1 z_2", 1, nb // 2 + pad), *column("w_1 w_2", 1, nb + pad),
                     *column("v", 1, 2 * nb + pad))]),
        "certificate": Layout(3, [
            text("name"), Field("roles", 1), Field("issued", 8),
            *each("signing_key sealing_key request"), *only_if(2, "", *column("n", 1, nb))]),
        "grant": Layout(4, each("certificate directory_key"), True, SEALED, 1),
        "directory": Layout(5, [*each("first end", 8), *up_to("tags", 65536, 16)]),
        "card": Layout(6, [
            Field("serial", 8), Field("generation", 4), Field("tag", 16), text("id", 128)]),
        "kit": Layout(7, each("card tau_e")),
        "statement": Layout(8, [
            Field("certificate"), Field("tag", 16), Field("balance", 8), Field("epoch", 4),
            Field("since", 8), Field("tau_i")]),
        "secrets": Layout(9, [
            Field("roles", 1), *each("seed lasting"), *only_if(2, "", *column("paillier", 6, nb))],
            False),
        "links": Layout(10, [Field("certificate"), Field("tag", 16), *up_to("links", 10000, 32)]),
        "charter_proof": Layout(CHARTER_PROOF, column("proof.A proof.z", 128, nb)),
        "succession": Layout(13, [*each("certificate previous"), *each("roles revoked", 1)]),
        "invitation": Layout(14, [
            Field("certificate"), text("desk", 512), Field("token_hash"), Field("expires", 8),
            *sets, *for_each_figure(Field("limits", 8)), *each("hold hold_instalment", 8),
            Field("min_coverage", 4), text("purpose", 256), text("return_url", 512)]),
        "members_key": Layout(15, [Field("number", 4), *each("k directory_key")], False),
        "application": Layout(16, [Field("card", 332), Field("tau_o")], False, SEALED),
        "query": Layout(17, [
            Field("certificate"), Field("group", 8), *column("ciphertexts", nq, 2 * nb)]),
        "validity": Layout(18, [Field("query"), *branches(2 * nq + d)]),
        "question": Layout(19, [
            Field("asks", 1), *only_if(8, "", Field("limit", 8)),
            *only_if(16, "", *REQUESTS)], True, UNDER_TAU),
        "roster": Layout(20, lenders),
        "challenge": Layout(21, challenge),
        "response": Layout(22, [
            Field("ctx"), text("lender"), *column("ciphertexts", nr, 2 * nb)], True, SEALED, 2),
        "closure": Layout(23, [Field("ctx"), *lenders]),
        "claim": Layout(24, [
            *each("ctx claim.k_sum claim.k_count claim.k_sq"), *proof("claim.proof", 3, 0, 6),
            Field("r_o")], False, UNDER_TAU, 1),
        "consent": Layout(25, [
            *each("ctx token roster claim delta_r_b"), *consent], False, SEALED, 1),
        "answer": Layout(26, ANSWER, False, UNDER_TAU, 1),
        "table": Layout(27, [*each("ctx consent roster claim"), *consent, *column("y", slots, 16)]),
        "match": Layout(28, [*each("ctx table"), *branches(sum(slots // m for m in sides))]),
        "authorization": Layout(29, each("ctx table match")),
        "bundle": Layout(30, [
            *each("ctx authorization roster claim delta_r"),
            *up_to("responses", most, nr * 2 * nb)]),
        "refusal": Layout(31, [
            Field("status", 1), Field("withheld", 2), text("step", 32), text("code", 32),
            text("lender"), *up_to("reason", 1024, 1)], False),
        "evidence": Layout(32, [
            *each("ctx bundle tau_o"), Field("limit", 8), Field("ask_seed"),
            *openings(most, 32)], False),
        "live_application": Layout(33, [
            Field("card", 332), Field("link"), *each("allowed.opened allowed.limits", 1),
            *each("allowed.hold allowed.hold_instalment", 8), Field("allowed.min_group", 4)],
            False, SEALED),
        "live_consent": Layout(34, [
            Field("token"), Field("date", 8), Field("kappa"), *consent], False, SEALED),
        "live_question": Layout(35, [
            *sets, *for_each_figure(Field("limits", 8), *REQUESTS)], True, UNDER_TAU),
        "live_challenge": Layout(36, challenge),
        "live_table": Layout(37, [
            *each("ctx consent"), Field("date", 8), Field("kappa_hash"), *consent,
            *column("y", slots, 16)]),
        "live_authorization": Layout(38, each("ctx table match")),
        "live_response": Layout(39, [
            Field("ctx"), text("lender"), Field("authorization"), Field("as_of", 8),
            Field("figures", 1), *column("ciphertexts", nr, 2 * nb), Field("sealed_seed", 176)]),
        "live_bundle": Layout(40, [
            *each("ctx authorization roster kappa_hash"), *up_to("covered", MOST_LENDERS, 1),
            *up_to("responses", MOST_LENDERS, 32), *up_to("figures", MOST_LENDERS, 1),
            *up_to("as_of", MOST_LENDERS, 8), *up_to("seeds", MOST_LENDERS, 32)]),
        "items": Layout(41, [
            *each("ctx bundle sealed_statement"), *each("hold hold_instalment", 8),
            *up_to("items", MOST_LENDERS, ITEM)], True, UNDER_TAU, 3),
        "sealed_statement": Layout(42, [
            Field("ctx"), Field("statement", 276)], False, UNDER_LINK, 1),
        "live_claim": Layout(43, [
            *each("ctx items"), *(Field("claim.k_" + name) for name in FIGURES),
            *proof("claim.proof", 4, 0, 8)], False, UNDER_TAU, 2),
        "live_answer": Layout(44, [
            *each("ctx claim"), *sets,
            *for_each_figure(Field("opening.value", 8), Field("opening.blinding"), *COMPARISONS)],
            False, UNDER_TAU, 1),
        "live_evidence": Layout(45, [
            *each("ctx bundle tau_o"), *for_each_figure(Field("limits", 8), Field("ask_seeds")),
            *openings(MOST_LENDERS, ITEM)], False),
        "pass": Layout(46, [
            Field("ctx"), *up_to("K pass", 2, 32), *up_to("proof.moves", 4, 32),
            *up_to("proof.responses", 2, 32)], False, UNDER_LINK, 1),
        "decline": Layout(47, [Field("invitation")], False, UNDER_TAU),
        "assent": Layout(48, [Field("invitation")], False, UNDER_TAU),
        "bus_notice": Layout(49, [
            Field("issued", 8), Field("salt"), *up_to("nodes", 4096, 1),
            *up_to("authority", 2048, 1)]),
    }


# The types whose limit does not follow from the charter: it is the same under two unlike ones.
FIXED_LIMITS = {
    one.type: one.limit
    for one, other in zip(layouts(128, [1], 1).values(), layouts(384, [2, 2], 2).values())
    if one.limit == other.limit}
