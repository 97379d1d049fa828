// Her second screen: what each lender reports, whom to tell if it is wrong, and who did not answer.
import { anchor, aside, button, card, heading, line, list, make, step, title } from "./screen.js";
import { site } from "./site.js";
import { count, date, isolated, money, say } from "./words.js";

/**
 * @typedef {{lender: string, balance: string, instalment?: string, arrears?: string,
 *     book_as_of?: string}} Report
 * @typedef {{as_of: string, reports: Report[], sum: string, count: number, silent: string[],
 *     no_book: string[], unreadable: string[]}} Review as octo-link review --json prints it
 */

/** @param {string} member */
function contact(member) {
  const { phone, email, url } = (Object.hasOwn(site.contacts, member) && site.contacts[member]) || {};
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

/**
 * @param {Report} report
 * @param {import("./screen.js").Part} [remark]
 */
export const lenderCard = ({ lender, balance, instalment, arrears, book_as_of }, remark) =>
  make("div", "card lender",
    make("h2", "", isolated(lender)),
    make("dl", "",
      row("balance", money(balance)),
      row("instalment", instalment && money(instalment)),
      row("arrears", arrears && money(arrears)),
      row("as-of", book_as_of && date(book_as_of))),
    remark,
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
export function reportScreen({ originator, hold }, review, id) {
  const remark = () => hold && aside("includes-hold", { amount: money(hold) });
  const whole = review.unreadable.length === 0; // else a total would mislead her
  return [
    step(2),
    title("report"),
    aside("report.for", { id, date: date(review.as_of) }),
    whole && (review.reports.length
      ? make("div", "card total", heading("total"), make("p", "figure", isolated(money(review.sum))),
        line("total.count", { count: count(review.count) }), remark())
      : card(line("no-debt"))),
    ...review.reports.map((report) => lenderCard(report, report.lender === originator && remark())),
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
