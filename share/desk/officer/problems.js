// The desk's problems are written for programmers. These say the same to a loan officer.

/** @typedef {{code: string, status: number, detail: string}} Problem */

/** @type {Record<string, string>} by the problem's code */
const REFUSALS = {
  "bad-token": "The desk does not know that token. Sign in with the current one.",
  "no-case": "The desk no longer has this case. Create a new link.",
  "reference-used": "Another application has that reference. Give this one a new reference.",
  "already-paid": "This loan has been paid out already. Send no more money.",
  "hold-ended": "The hold has ended. Send no money, and create a new link.",
  "no-result": "There is no result yet. Send no money.",
  "too-large": "Something in the form is far too long. Shorten it.",
  busy: "The desk is busy. Try again in a moment.",
  unreachable: "The desk cannot be reached. Check your connection, and try again.",
};

const DIGITS = "in digits, like 50000, with no commas, no signs, and no more decimals than the currency has";

/** @type {[RegExp, string, string][]} how a bad request's detail begins, its field, and what to do */
const FIELDS = [
  [/^id /, "id", "Check the applicant's id. It needs a letter or digit, and must not be too long."],
  [/^reference /, "reference", "Give a shorter reference, which is not only spaces."],
  [/^payout /, "payout", "Give a shorter payout reference."],
  [/^purpose /, "purpose", "Give a shorter purpose."],
  [/^give exactly one/, "sum", "Give at least one limit."],
  [/^hold and hold_instalment go/, "hold_instalment",
    "Give both the loan's amount and its monthly instalment, or neither. The instalment may be 0."],
  [/^hold and hold_instalment must/, "hold", "The loan or its instalment is too large."],
  [/^hold must be more/, "hold", "The loan's amount must be more than 0. For no loan, leave it empty."],
  [/^only a lender/, "hold", "This desk cannot hold a loan. Leave the amount and instalment empty."],
  [/^hold /, "hold", `Write the loan's amount ${DIGITS}.`],
  [/^hold_instalment /, "hold_instalment", `Write the loan's instalment ${DIGITS}.`],
  [/^sum /, "sum", `Write the limit on total debt ${DIGITS}.`],
  [/^instalment /, "instalment", `Write the limit on instalments ${DIGITS}.`],
  [/^arrears /, "arrears", `Write the limit on arrears ${DIGITS}.`],
  [/^count /, "count", "Write the limit on lenders as a whole number, like 3."],
];

/** A request that was refused. Its message is for the officer, and `field` names an input. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor({ code, detail }) {
    const known = code === "bad-request" ? FIELDS.find(([start]) => start.test(detail)) : undefined;
    super(known?.[2] ?? REFUSALS[code] ??
      `The desk could not do that. If it happens again, tell your support staff: "${detail}"`);
    this.code = code;
    this.field = known?.[1];
  }
}

/**
 * @param {Problem} trouble
 * @param {boolean} open whether the case can still go on
 */
export function explainTrouble({ code, status }, open) {
  if (code === "wrong-person") {
    return "The link was opened with someone else's kit. Check the id, and who has the link.";
  }
  if (!open) return "The check could not be finished. Send no money. Create a new link to try again.";
  return status === 503
    ? "The check is held up. The desk keeps trying until the time runs out."
    : "An application by this link was not accepted. She can try again with her newest kit.";
}
