"""Finds the checks in a C file, and wraps them so that any one can be made to pass at run time.

A check is one operand of a condition that leads to failure.
"""

import re

# Functions that judge input, though they have no error to fill in.
JUDGES = (r"name_valid|split_one|fields_split|frame_take|frame_intact|open_cover|"
          r"check_(figure|opening|p.*_limit|variance)|compare_decide|apply_bundle|"
          r"book_report_valid|item_open_seed|is_item")
# Below the wire no function has one, and all that return a bool judge, except these.
NOT_JUDGES = r"is_evaluated|reveal|point_equal"
FAILURE = (r"(false|fail_privately|fail_publicly|fail_publicly_for|malformed|diagnose|too_large|"
           r"bad_key|not_a_member|undecryptable|inquiry_lacks|OUTCOME_FAILED|OUTCOME_RELAYED|"
           r"DECISION_REJECTED)\b")
CONSEQUENCE = (r"\s*(\{\s*(\(void\)[^;]*;\s*)?)?(return ([^;|]*&&\s*)?" + FAILURE +
               r"|all_sound = false|audit_outcome\(audit, false)")
# Checks that take another form: by function, the expression and the value with which it passes.
IRREGULAR = {
    "apply_closure": [("memcmp(&listed->key, &entry->key, sizeof entry->key) == 0", True)],
    "audit_response": [("!lender", False)],
    "audit_responses": [("!answered[i]", False)],
    "collect_require_all": [("answered.covered == answered.total", True)],
    "collect_responses": [("!arrival->sound", False),
                          ("!ciphertexts_valid(opened, arrival, 1)", False)],
    "collect_enough": [("answered->covered", True),
                       ("roster_reaches(answered, options->min_coverage)", True),
                       ("step->now >= earliest", True)],
    "deliberate": [("!(application->asks & ~application->allowed)", True),
                   ("borrower_check_group(step, &received->opened.challenge, options->min_group)",
                    True),
                   ("roster_check_coverage(roster, options->min_coverage, step->err)", True),
                   ("check_repeats(step, application->originator)", True)],
    "enrol_member": [("member_is_enrolled(&known)", True)],
    "find_certificate": [
        ("digest_equal(&certificate->request, frame_hash(&home->keys[i]->request))", True)],
    "identify": [("members_key_revoked(step->db, (*lender)->name, &(*lender)->key)", False)],
    "open_grant": [
        ("digest_equal(&grant->certificate, frame_hash(&membership->certificate))", True)],
    "refusal_by_lender": [('find_unresolved(inquiry, except ? except : "", err)', False)],
    "refusal_is_unresolved": [("find_unresolved(inquiry, NULL, err)", False)],
    "refusal_is_final": [("!message_read(frame, NULL, MESSAGE(refusal, &refusal), err)", False),
                         ("fault_status(fault_of(&refusal)) == STATUS_REJECTED", False),
                         ("digest_is_zero(&inquiry->id)", False)],
    "open_inquiry": [("inquiries_ever_opened(step->db, &step->inquiry.id)", False)],
}
# These fail when the home or the system does, whatever the input.
NOT_CHECKS = (r"true$|ok$|offered$|valid$|offset$|step->err->fault == FAULT_CONFLICT|"
              r"(db_|home_|source_|armour_|membership_load|step_restore|"
              r"step_checkpoint|originator_paillier|paillier_secret_load|make_query|fill_|"
              r"filter->listen|run_one|relay|find_unresolved|"
              r"inquiry_has\(inquiry, FRAME_REFUSAL\))")

HEADER = r"""
#include <stdio.h>
#include <stdlib.h>
static inline int mutant(int number, int passing, int actual)
{
    static char tripped[4096];
    if (actual == passing)
        return actual;
    const char *chosen = getenv("MUTANT"), *log = getenv("MUTANT_LOG");
    FILE *file = log && !tripped[number] ? fopen(log, "a") : NULL;
    tripped[number] = 1;
    if (file) {
        fprintf(file, "%d\n", number);
        fclose(file);
    }
    return chosen && atoi(chosen) == number ? passing : actual;
}
"""


class Source:
    """One C file, and its checks as (start, end, the value that passes, function)."""

    def __init__(self, root, path):
        self.path = path
        self.text = (root / path).read_text()
        self.code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\])*"|\'.\'', self.blank, self.text, flags=re.S)
        self.checks = []
        pattern = r"^\w[^\n;{=]*?(\w+)\(([^;{]*)\)\n\{$(.*?)^\}"
        for function in re.finditer(pattern, self.code, re.S | re.M):
            self.function = function[1]
            returns_bool = "bool" in function[0].split("(")[0]
            if self.judges(function[2], returns_bool):
                self.scan(function.start(3), function.end(3), returns_bool)
                for text, passing in IRREGULAR.get(function[1], []):
                    start = self.text.find(text, function.start(3), function.end(3))
                    if start < 0:
                        raise LookupError(f"IRREGULAR: {function[1]} in {path} lacks {text}")
                    self.checks.append((start, start + len(text), passing, function[1]))

    def judges(self, parameters, returns_bool):
        if re.search(r"\*(err|step|audit)\b", parameters) or re.fullmatch(JUDGES, self.function):
            return True
        return (returns_bool and re.search("/(proof|compare|crypto)/", self.path)
                and not re.fullmatch(NOT_JUDGES, self.function))

    @staticmethod
    def blank(match):
        return (" " if match[0][0] == "/" else "_") * len(match[0])

    def split(self, start, end, separator):
        """The pieces between the separators that no bracket encloses, up to a closing bracket."""
        depth, cuts = 0, [start]
        for at in range(start, end):
            depth += (self.code[at] in "([{") - (self.code[at] in ")]}")
            if depth < 0:
                end = at
                break
            if depth == 0 and self.code.startswith(separator, at):
                cuts += [at, at + len(separator)]
        return list(zip(cuts[::2], cuts[1::2] + [end]))

    def scan(self, start, end, returns_bool):
        openers = (r"\bTRY\(|\breturn |\b(?:valid|ok) =\s| &=\s|\baudit_outcome\(\s*audit,|"
                   r"\bif \(")
        for opener in re.compile(openers).finditer(self.code, start, end):
            first, last = self.split(opener.end(), end, ";")[0]
            first, last = self.split(first, last, ",")[0]
            if opener[0] == "if (":
                if re.match(CONSEQUENCE, self.code[last + 1:end]):
                    self.condition(first, last, False)
            elif opener[0] != "return " or returns_bool:
                self.condition(first, last, True)

    def condition(self, start, end, passing):
        """Finds the checks in an expression that must have the value `passing`."""
        code = self.code[start:end]
        start, end = end - len(code.lstrip()), start + len(code.rstrip())
        code = code.strip()
        each, either = ("&&", "||") if passing else ("||", "&&")
        if len(self.split(start, end, "?")) > 1:
            return self.checks.append((start, end, passing, self.function))
        lowest = "||" if len(self.split(start, end, "||")) > 1 else "&&"
        parts = self.split(start, end, lowest)
        if len(parts) > 1:
            parts = [(a, b) for a, b in parts if not re.match(FAILURE, self.code[a:b].strip())]
            if lowest == either and len(parts) > 1:
                self.checks.append((parts[0][0], parts[-1][1], passing, self.function))
                parts = [(a, b) for a, b in parts if each in self.code[a:b]]
            for a, b in parts:
                self.condition(a, b, passing)
        elif code[0] == "(" and self.split(start + 1, end, ";")[0][1] == end - 1:
            self.condition(start + 1, end - 1, passing)
        elif not re.match(f"!?({FAILURE}|{NOT_CHECKS})", code):
            self.checks.append((start, end, passing, self.function))

    def names(self):
        seen = []
        for start, end, _, function in self.checks:
            name = f"{self.path[8:]} {function}: {' '.join(self.text[start:end].split())}"
            seen.append(name)
            yield name + (f" (#{seen.count(name)})" if seen.count(name) > 1 else "")

    def mutated(self, first_number):
        edits = []
        for number, (start, end, passing, _) in enumerate(self.checks, first_number):
            edits += [(start, -end, f"mutant({number}, {int(passing)}, !!("), (end, -start, "))")]
        text = self.text
        for at, _, insert in sorted(edits, reverse=True):
            text = text[:at] + insert + text[at:]
        return HEADER + text
