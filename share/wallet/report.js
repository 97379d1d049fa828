// Her second screen: what each lender reports, whom to tell if it is wrong, and who did not answer.
import { anchor, aside, button, card, heading, line, list, make, step, title } from "./screen.js";
import { site } from "./site.js";
import { read, write } from "./store.js";
import { count, date, isolated, money, say } from "./words.js";

/**
 * @typedef {{lender: string, balance: string, instalment?: string, arrears?: string,
 *     book_as_of?: string}} Report
 * @typedef {{as_of: string, reports: Report[], sum: string, count: number, silent: string[],
 *     no_book: string[], unreadable: string[]}} Review as octo-link review --json prints it
 */

/** @param {string} member */
function contact(member) {
  const listed = Object.entries(site.contacts).find(([name]) => name.toLowerCase() === member.toLowerCase());
  const { phone, email, url } = listed?.[1] ?? {};
  /** @type {(href: string, text: string) => HTMLElement} */
  const way = (href, text) => anchor(href, Object.assign(isolated(text), { dir: "ltr" }));
  return [
    phone && way(`tel:${phone.replace(/[^+\d]/g, "")}`, phone),
    email && way(`mailto:${email}`, email),
    url && Object.assign(way(url, url), { target: "_blank" }),
  ];
}

/** @type {(key: string, value: string | undefined) => HTMLElement | undefined} */
const row = (key, value) =>
  value ? make("div", "", make("dt", "", say(key)), make("dd", "", isolated(value))) : undefined;

/** @param {string} [amount] */
export const isSome = (amount = "") => /[1-9]/.test(amount);

/**
 * Exact, since all amounts have the charter's decimals. Gives null if it would be below zero.
 * @param {string} amount
 * @param {string} part
 */
function less(amount, part) {
  const decimals = amount.split(".")[1]?.length ?? 0;
  const rest = BigInt(amount.replace(".", "")) - BigInt(part.replace(".", ""));
  const digits = String(rest).padStart(decimals + 1, "0");
  if (rest < 0) return null;
  return decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits;
}

/**
 * The lender that she applies to reports the new loan as a debt already. This gives its report
 * without that loan, or null if the report is too small to hold it.
 * @param {Report} report
 * @param {{amount: string, instalment: string}} loan
 * @returns {Report | null}
 */
export function without(report, loan) {
  const balance = less(report.balance, loan.amount);
  const instalment = report.instalment && less(report.instalment, loan.instalment);
  if (balance === null || instalment === null) return null;
  return { ...report, balance, ...(instalment && { instalment }) };
}

/** @param {Report} report */
export const showsDebt = ({ balance, instalment, arrears }) => [balance, instalment, arrears].some(isSome);

// The wallet dates each report that it keeps by its inquiry's opening. With that time, the page can
// tell later which loan is in which report. Without it, the report is shown as it came.

/** @type {(inquiry: string, time: string) => Promise<unknown>} */
export const noteOpening = (inquiry, time) => write(`opened:${inquiry}`, time).catch(() => {});

/** @type {(inquiry: string) => Promise<string | undefined>} */
export const openingOf = (inquiry) => read(`opened:${inquiry}`);

/** @param {Report} report */
export const lenderCard = ({ lender, balance, instalment, arrears, book_as_of }) =>
  make("div", "card lender",
    make("h2", "", isolated(lender)),
    make("dl", "",
      row("balance", money(balance)),
      row("instalment", instalment && money(instalment)),
      row("arrears", arrears && money(arrears)),
      row("as-of", book_as_of && date(book_as_of))),
    make("div", "contact", aside("wrong", { lender }), ...contact(lender)));

/**
 * @param {string} key
 * @param {string[]} lenders
 */
const named = (key, lenders) =>
  lenders.length > 0 && card(heading(key), list("", lenders.map(isolated)), aside(`${key}.text`));

/**
 * @param {import("./consent.js").Invitation} invitation
 * @param {Review} review
 * @param {string} id whose report it is
 */
export function reportScreen({ originator: bank, hold, hold_instalment = "0" }, review, id) {
  const own = review.reports.find(({ lender }) => lender === bank);
  const ownNow = own && hold && without(own, { amount: hold, instalment: hold_instalment });
  const reports = review.reports.map((report) => (report === own && ownNow) || report).filter(showsDebt);
  const sum = (ownNow && less(review.sum, hold)) || review.sum;
  const whole = review.unreadable.length === 0; // else a total would mislead her
  return [
    step(2),
    title("report"),
    aside("report.for", { id, date: date(review.as_of) }),
    whole && (reports.length
      ? make("div", "card total", heading("total"), make("p", "figure", isolated(money(sum))),
        line("total.count", { count: count(reports.filter(({ balance }) => isSome(balance)).length) }))
      : card(line("no-debt"))),
    ownNow && card(
      heading("new-loan"),
      line("new-loan.text", { bank }),
      make("dl", "",
        row("new-loan.amount", money(hold)),
        row("instalment", money(hold_instalment)),
        whole && row("new-loan.total", money(review.sum))),
      aside("new-loan.counts", { bank }),
    ),
    ...reports.map(lenderCard),
    reports.length > 0 && aside("other-holds"),
    named("silent", review.silent),
    named("no-book", review.no_book),
    review.unreadable.length > 0 && card(
      heading("unreadable"),
      list("", review.unreadable.map((lender) => make("div", "contact", isolated(lender), ...contact(lender)))),
      aside("unreadable.text"),
    ),
    button("print", () => print(), "quiet"),
  ];
}
