// The wallet with no link open: whose it is, her past applications, statements, and erasing it.
import { leaveLink } from "./address.js";
import { askForKit, pasteForm, sharedSwitch } from "./kit.js";
import { isSome, lenderCard, openingOf, showsDebt, without } from "./report.js";
import { ask, aside, button, card, choices, heading, line, make, notice, title } from "./screen.js";
import { eraseRecords } from "./store.js";
import { must, Trouble } from "./trouble.js";
import { hasWallet, inTurn, take, tapOf, tellOtherTabs } from "./turns.js";
import { date, isolated, money } from "./words.js";

/**
 * @typedef {import("./kit.js").Errand} Errand
 * @typedef {{borrower: string, applications: {inquiry: string, originator: string, applied: string}[],
 *     holds: {inquiry: string, originator: string, amount: string, instalment: string}[],
 *     reports: (import("./report.js").Report & {reported: string})[],
 *     loans: {lender: string, balance: string}[]}} History as octo-wallet show --json prints it
 */

const MOST_STATEMENT_BYTES = 1 << 20;

/**
 * @param {AbortSignal} signal
 * @param {File} file
 */
async function addStatement(signal, file) {
  if (file.size > MOST_STATEMENT_BYTES) throw new Trouble("bad-statement", "the file is over 1 MiB");
  must(await take("addStatements", { frames: new Uint8Array(await file.arrayBuffer()) }), "bad-statement");
  await ask(signal, (choose) => [notice("done", "added"), choices(["continue"], choose)]);
}

/**
 * @param {AbortSignal} signal
 * @param {(errand: Errand) => void} choose
 */
export function statementPicker(signal, choose) {
  const picker = Object.assign(make("input", ""), { type: "file", hidden: true });
  picker.onchange = () => {
    const file = picker.files?.[0];
    if (file) choose(() => addStatement(signal, file));
  };
  return [button("add-statement", () => picker.click(), "quiet"), picker];
}

/** @param {AbortSignal} signal */
async function erase(signal) {
  const choice = await ask(signal, (choose) => [notice("problem", "sure"), choices(["erase", "keep"], choose)]);
  if (choice !== "erase") return;
  await inTurn(eraseRecords);
  leaveLink();
  tellOtherTabs();
  await ask(signal, (choose) => [notice("plain", "erased"), choices(["continue"], choose)]);
}

/** @param {History} history */
async function pastApplications({ applications, holds }) {
  const newestFirst = [...applications].reverse().sort((a, b) => b.applied.localeCompare(a.applied));
  return Promise.all(newestFirst.map(async ({ inquiry, originator, applied }) => {
    const hold = holds.find((each) => each.inquiry === inquiry);
    return make("div", "contact",
      make("strong", "", isolated(originator)),
      line(`past.${(await tapOf(inquiry)) ?? "open"}`),
      hold && aside("past.hold", { amount: money(hold.amount) }),
      make("p", "soft", date(applied)));
  }));
}

/**
 * Each lender's last report, without the loan that she was applying for when it came.
 * @param {History} history
 */
async function lastReports({ holds, reports }) {
  const openings = await Promise.all(holds.map(({ inquiry }) => openingOf(inquiry)));
  return reports.map((report) => {
    const loan = holds.find(({ originator }, at) => originator === report.lender && openings[at] === report.reported);
    return (loan && without(report, loan)) ?? report;
  });
}

/**
 * @param {AbortSignal} signal
 * @param {boolean} newKit whether her kit has just come
 * @returns {Promise<Errand>}
 */
export async function showHome(signal, newKit) {
  if (!(await hasWallet())) return askForKit(signal);
  await take("prune");
  /** @type {History} */
  const history = must(await take("history")).json;
  const past = await pastApplications(history);
  const owed = (await lastReports(history)).filter(showsDebt);
  const statements = history.loans.filter(({ balance }) => isSome(balance));
  const id = history.borrower;
  return ask(signal, (choose) => [
    ...(newKit
      ? [notice("done", "ready", { id }), make("div", "note", line("kit-stays"))]
      : [title("home"), line("ready.text", { id })]),
    sharedSwitch(true, choose),
    past.length > 0 && card(heading("past"), ...past),
    owed.length > 0 && heading("last-reports"),
    owed.length > 0 && aside("last-reports.text"),
    ...owed.map(lenderCard),
    owed.length > 0 && aside("other-holds"),
    statements.length > 0 && card(heading("statements"),
      ...statements.map(({ lender, balance }) => line("statement", { lender, amount: money(balance) }))),
    !newKit && pasteForm("link", choose),
    ...statementPicker(signal, choose),
    button("erase-wallet", () => choose(() => erase(signal)), "quiet"),
  ]);
}
