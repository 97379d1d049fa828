// Starts the wallet, and begins a new visit whenever a link comes or another tab takes a step.
import {
  adoptLink, currentLink, followSharedTabs, incomingKit, leaveLink, publishLink, receive, settleLink, takeAddress,
} from "./address.js";
import { followLink } from "./application.js";
import { startEngine } from "./engine.js";
import { showHome } from "./home.js";
import { takeKit } from "./kit.js";
import { ask, button, details, make, notice, show, wait } from "./screen.js";
import { loadSite, site } from "./site.js";
import { isShared } from "./store.js";
import { Trouble } from "./trouble.js";
import { hasWallet, watchOtherTabs } from "./turns.js";
import { loadWords, plain } from "./words.js";

/** After these troubles the link is of no more use. */
const FINAL = ["bad-link", "ended", "expired", "forged", "low-coverage", "taken", "unsaved"];
/** These are about something that she gave, and the wallet goes on without it. */
const PASSING = ["bad-kit", "old-kit", "other-kit", "bad-statement", "evicted"];

let current = new AbortController();
let started = false;
let newKit = false;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string | null} chosen */
async function setLanguage(chosen) {
  const tag = await loadWords(chosen);
  const menu = /** @type {HTMLSelectElement} */ (part("language"));
  Object.assign(document.documentElement, { lang: tag, dir: plain("language.direction") });
  document.title = part("brand").textContent = plain("brand");
  part("translated").textContent = plain("language.note");
  part("licenses").textContent = plain("licenses");
  menu.setAttribute("aria-label", plain("language"));
  menu.replaceChildren(...Object.entries(site.languages).map(([value, { name }]) =>
    Object.assign(make("option", "", name), { value, lang: value, selected: value === tag })));
  menu.onchange = async () => {
    const { value } = menu;
    await setLanguage(value).catch(() => (menu.value = tag));
    begin();
    (isShared() ? sessionStorage : localStorage).setItem("language", value);
  };
}

/** @param {unknown} error */
const troubleOf = (error) => (error instanceof Trouble ? error : new Trouble("broken", String(error)));

/**
 * @param {AbortSignal} signal
 * @param {Trouble} trouble
 */
async function explain(signal, { kind, message }) {
  const link = currentLink();
  const final = FINAL.includes(kind);
  if (final && link) await settleLink(link).catch(() => {});
  const leaves = await ask(signal, (choose) => [
    notice("problem", kind),
    !final && button(PASSING.includes(kind) ? "continue" : "again", () => choose(false)),
    link && !PASSING.includes(kind) && button("to-home", () => choose(true), "quiet"),
    details(message),
  ]);
  if (leaves) leaveLink();
}

/** @param {AbortSignal} signal */
async function visit(signal) {
  wait(signal, "wait.start");
  const kit = incomingKit();
  if (kit && !(await hasWallet())) await followSharedTabs();
  if (kit) newKit = await takeKit(signal, kit);
  await publishLink().catch(() => {}); // only a convenience: she can open the link again
  const link = currentLink();
  if (link) newKit = false;
  const errand = await (link ? followLink(signal, link) : showHome(signal, newKit));
  await errand();
}

async function begin() {
  if (!started) return;
  current.abort();
  current = new AbortController();
  const { signal } = current;
  try {
    while (!signal.aborted) {
      await visit(signal).catch((error) => (signal.aborted ? undefined : explain(signal, troubleOf(error))));
    }
  } catch (error) {
    // A page that is being unloaded can explain nothing, and must not go round again.
    if (!signal.aborted) throw error;
  }
}

/** @param {string | null} address */
function admit(address) {
  if (window.top !== window.self) throw new Trouble("framed");
  if (!isSecureContext) throw new Trouble("insecure");
  if (!navigator.locks || !window.WebAssembly) throw new Trouble("old-browser");
  try {
    if (address) receive(address, "link");
    return sessionStorage.getItem("language") ?? localStorage.getItem("language");
  } catch (error) {
    throw new Trouble("storage", String(error));
  }
}

async function start() {
  let refusal, language = null;
  try {
    language = admit(takeAddress());
    addEventListener("hashchange", () => {
      admit(takeAddress());
      begin();
    });
  } catch (error) {
    refusal = error;
  }
  /** @type {HTMLProgressElement | undefined} */
  let bar;
  const engine = refusal ? undefined : startEngine((bytes) => bar && (bar.value = bytes / site.moduleSize));
  engine?.catch(() => {}); // it is reported below, once there are words for it
  await loadSite();
  await setLanguage(language);
  try {
    if (refusal) throw refusal;
    ({ bar } = wait(current.signal, "wait.start"));
    if (!sessionStorage.getItem("begun")) await followSharedTabs();
    sessionStorage.setItem("begun", "yes");
    if (!incomingKit()) await adoptLink().then(publishLink).catch(() => {});
    await engine;
  } catch (error) {
    const { kind, message } = troubleOf(error);
    const again = ["offline", "storage"].includes(kind) && button("again", () => location.reload());
    return show(current.signal, notice("problem", kind), again, details(message));
  }
  started = true;
  part("language").hidden = false;
  watchOtherTabs(begin);
  addEventListener("pageshow", (event) => event.persisted && begin());
  return begin();
}

start();
