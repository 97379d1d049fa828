// The wallet is one state that only goes forward. Tabs take turns with it, and a call's result is
// given out only once the state that it left is saved.
import { call } from "./engine.js";
import { loadWallet, read, saveWallet, write } from "./store.js";
import { must, Trouble } from "./trouble.js";

/** @typedef {import("./core.js").Inputs} Inputs */

/** @type {BroadcastChannel | undefined} */
let otherTabs;

/** @param {() => void} listener called when another tab has taken a step */
export function watchOtherTabs(listener) {
  otherTabs = new BroadcastChannel("wallet");
  otherTabs.onmessage = listener;
}

export const tellOtherTabs = () => otherTabs?.postMessage(null);

/**
 * @template T
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export const inTurn = async (work) => navigator.locks.request("wallet", () => work());

export const hasWallet = async () => Boolean(await inTurn(loadWallet));

/**
 * @param {import("./engine.js").Name} name
 * @param {Inputs} [inputs]
 */
export const take = (name, inputs = {}) =>
  inTurn(async () => {
    const saved = await loadWallet();
    if (!saved && !name.endsWith("Kit")) throw new Trouble("evicted");
    const result = await call(name, { ...inputs, saved: saved?.bytes ?? null });
    if (result.changed && result.saved) await saveWallet(result.saved);
    return result;
  });

/**
 * Works a call out without holding up other turns, and gives a function that saves it and gives its
 * result. If a turn came meanwhile that drops the work, which is safe since none of it has left.
 * @param {import("./engine.js").Name} name
 * @param {Inputs} inputs
 */
export async function workAhead(name, inputs) {
  const before = await inTurn(loadWallet);
  const result = before && (await call(name, { ...inputs, saved: before.bytes }));
  return () => inTurn(async () => {
    if (!result || (await loadWallet())?.stamp !== before.stamp) return undefined;
    if (result.changed && result.saved) await saveWallet(result.saved);
    return result;
  });
}

/** @returns {Promise<string>} */
export const owner = async () => must(await take("history")).json.borrower;

/** @typedef {"send" | "decline" | "look"} Tap */

/** @type {(inquiry: string) => Promise<Tap | undefined>} */
export const tapOf = (inquiry) => read(`tap:${inquiry}`);

/**
 * Her first tap stands, whichever tab had it.
 * @param {string} inquiry
 * @param {Tap} tap
 */
export const saveTap = (inquiry, tap) =>
  inTurn(async () => (await tapOf(inquiry)) ?? write(`tap:${inquiry}`, tap));
