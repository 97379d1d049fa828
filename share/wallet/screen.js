// The parts that screens are made of. Whatever is given as a string becomes text, never markup.
// A visit's signal is aborted when another visit begins; from then on it can show nothing.
import { count, isolated, plain, say } from "./words.js";

/** @typedef {Node | string | false | null | undefined} Part */

/** @param {Part[]} parts */
const present = (parts) => /** @type {(Node | string)[]} */ (parts.filter(Boolean));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Part[]} parts
 */
export function make(tag, className, ...parts) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...present(parts));
  return element;
}

/** @typedef {(key: string, values?: Record<string, string>) => HTMLElement} Worded */
/** @type {Worded} */
export const title = (key, values) => make("h1", "", say(key, values));
/** @type {Worded} */
export const heading = (key, values) => make("h2", "", say(key, values));
/** @type {Worded} */
export const line = (key, values) => make("p", "", say(key, values));
/** @type {Worded} */
export const aside = (key, values) => make("p", "soft", say(key, values));

/** @param {Part[]} parts */
export const card = (...parts) => make("div", "card", ...parts);

/**
 * @param {string} className
 * @param {Part[]} items
 */
export const list = (className, items) =>
  make("ul", className, ...present(items).map((item) => make("li", "", item)));

/**
 * @param {string} key
 * @param {() => unknown} onclick
 */
export const button = (key, onclick, className = "") =>
  Object.assign(make("button", className, say(key)), { type: "button", onclick });

/**
 * Buttons side by side, all alike.
 * @template {string} Key
 * @param {Key[]} keys
 * @param {(key: Key) => void} choose
 */
export const choices = (keys, choose) =>
  make("div", "choices", ...keys.map((key) => button(key, () => choose(key))));

/**
 * @param {string} href
 * @param {Part} label
 */
export const anchor = (href, label, className = "") =>
  Object.assign(make("a", className, label), { href, rel: "noreferrer" });

/** @param {1 | 2} at */
export const step = (at) =>
  make("div", "step", make("span", "", say("step", { at: count(at), of: count(2) })),
    make("i", "reached"), make("i", at === 2 ? "reached" : ""));

/**
 * @param {"done" | "plain" | "problem"} mood
 * @param {string} key its title; the key with ".text" has the rest
 * @param {Record<string, string>} [values]
 */
export const notice = (mood, key, values) =>
  make("div", `notice ${mood}`, title(key, values), line(`${key}.text`, values));

/** @param {string} text in English */
export const details = (text) =>
  text && make("details", "soft", make("summary", "", say("details")),
    Object.assign(make("p", "", isolated(text)), { lang: "en" }));

/**
 * @param {AbortSignal} signal
 * @param {Part[]} parts
 */
export function show(signal, ...parts) {
  signal.throwIfAborted();
  document.querySelector("main")?.replaceChildren(...present(parts));
  scrollTo(0, 0);
  const first = document.querySelector("h1");
  if (!first) return;
  first.tabIndex = -1; // so that a screen reader begins here
  first.focus({ preventScroll: true });
}

/**
 * Shows a screen, and waits until she chooses something on it.
 * @template T
 * @param {AbortSignal} signal
 * @param {(choose: (choice: T) => void) => Part[]} build
 * @returns {Promise<T>}
 */
export const ask = (signal, build) =>
  new Promise((resolve, reject) => {
    show(signal, ...build(resolve));
    signal.addEventListener("abort", () => reject(signal.reason));
  });

/**
 * Shows a wait, and gives its bar and its line of news.
 * @param {AbortSignal} signal
 * @param {string} key
 */
export function wait(signal, key) {
  const bar = make("progress", "");
  const news = line("wait.text");
  bar.setAttribute("aria-label", plain(key));
  news.setAttribute("role", "status");
  show(signal, make("div", "waiting", title(key), bar, news));
  /** @param {string} latest */
  const tell = (latest) => {
    if (news.textContent !== plain(latest)) news.textContent = plain(latest);
  };
  return { bar, tell };
}
