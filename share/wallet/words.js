// Her language, and money and dates as she writes them.
import { downloadJson, site } from "./site.js";

/** @type {Record<string, string>} */
let words = {};
let locale = "en";

/** @param {string} tag */
const baseOf = (tag) => tag.split("-")[0] ?? tag;

/** @param {string} tag */
function isLocale(tag) {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

/**
 * Loads the language that she chose, or else the browser's, and gives its tag.
 * @param {string | null} chosen
 */
export async function loadWords(chosen) {
  const hers = navigator.languages.filter(isLocale);
  const wanted = [...(chosen ? [chosen] : []), ...hers].flatMap((tag) => [tag, baseOf(tag)]);
  const tag = wanted.find((each) => Object.hasOwn(site.languages, each)) ?? "en";
  words = await downloadJson(site.languages[tag]?.file ?? "");
  const sameLanguage = hers.find((each) => baseOf(each) === baseOf(tag));
  locale = (chosen ? sameLanguage : hers[0]) ?? (isLocale(tag) ? tag : "en");
  return tag;
}

/** @param {string} key */
export const plain = (key) => words[key] ?? key;

/**
 * A sentence, with each {name} filled in. A value is text, and cannot turn the words around it.
 * @param {string} key
 * @param {Record<string, string>} [values]
 */
export function say(key, values = {}) {
  const sentence = document.createDocumentFragment();
  plain(key).split(/\{(\w+)\}/).forEach((part, index) => {
    sentence.append(index % 2 ? isolated(values[part] ?? "") : part);
  });
  return sentence;
}

/** @param {string} text */
export const isolated = (text) => Object.assign(document.createElement("bdi"), { textContent: text });

/** @param {string | number} whole */
export const count = (whole) => new Intl.NumberFormat(locale).format(BigInt(whole));

/**
 * Every digit of the amount. It never becomes a Number, which would round a large one.
 * @param {string} amount like "1234.50"
 */
export function money(amount) {
  const [whole = "0", fraction = ""] = amount.split(".");
  const known = /^[A-Z]{3}$/.test(site.currency);
  const parts = new Intl.NumberFormat(locale, {
    ...(known ? { style: "currency", currency: site.currency } : {}),
    minimumFractionDigits: fraction.length,
    maximumFractionDigits: fraction.length,
  }).formatToParts(BigInt(whole));
  const digits = [...fraction].map(count).join("");
  // Right to left, a sign like US$ would come out as $US unless it is set apart.
  const apart = plain("language.direction") === "rtl";
  const text = parts.map(({ type, value }) =>
    type === "fraction" ? digits : type === "currency" && apart ? `\u2068${value}\u2069` : value).join("");
  return known ? text : `${text} ${site.currency}`.trim();
}

/** @param {string} share like "0.9" */
export const percent = (share) =>
  new Intl.NumberFormat(locale, { style: "percent", maximumFractionDigits: 4 }).format(Number(share));

/** @param {string} time as the tools write it */
export const date = (time) => new Date(time).toLocaleDateString(locale, { dateStyle: "medium" });
