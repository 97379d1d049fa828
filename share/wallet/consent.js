// Her first screen: who asks, why, what they will learn and what not, and the loan to be held.
import { aside, card, choices, heading, line, list, make, step, title } from "./screen.js";
import { count, isolated, money, percent, say } from "./words.js";

/**
 * As octo-link show --json prints it.
 * @typedef {object} Invitation
 * @property {string} originator
 * @property {string} purpose
 * @property {boolean} look
 * @property {{figure: string, kind: string, limit?: string}[]} asks
 * @property {string} [hold]
 * @property {string} [hold_instalment]
 * @property {string} min_coverage
 * @property {string} [return_url]
 */

/** @param {Invitation["asks"][number]} ask */
const question = ({ figure, kind, limit }) =>
  say(`${kind}.${figure}`, limit ? { limit: figure === "count" ? count(limit) : money(limit) } : {});

/** @param {Invitation} invitation */
function whatTheyLearn({ originator: bank, look, asks }) {
  const seesAmounts = asks.some(({ figure, kind }) => kind === "value" && figure !== "count");
  return card(
    heading("learns", { bank }),
    list("yes", look ? [say("learns.look")] : asks.map(question)),
    heading("hidden", { bank }),
    list("no", [say("hidden.who"), say(seesAmounts ? "hidden.each" : "hidden.amounts")]),
  );
}

/**
 * @param {Invitation} invitation
 * @param {string} id whose kit the wallet has
 * @param {HTMLElement} shared the box for a shared phone, which she must meet before Allow
 * @param {(choice: "allow" | "decline") => void} choose
 */
export function consentScreen(invitation, id, shared, choose) {
  const { originator: bank, purpose, look, hold, hold_instalment = "0", min_coverage } = invitation;
  return [
    step(1),
    title(look ? "consent.look" : "consent", { bank }),
    aside("whose", { id }),
    shared,
    purpose && card(heading("why"), make("p", "purpose", isolated(purpose))),
    whatTheyLearn(invitation),
    hold && card(
      heading("hold"),
      make("p", "figure", isolated(money(hold))),
      line("hold.instalment", { amount: money(hold_instalment) }),
      aside("hold.text", { bank }),
    ),
    !look && Number(min_coverage) < 1 && line("coverage", { bank, share: percent(min_coverage) }),
    make("p", "note", make("strong", "", say(look ? "only-you.look" : "only-you", { bank }))),
    !look && line("consent.next"),
    choices(["allow", "decline"], choose),
  ];
}
