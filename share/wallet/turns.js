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
 * Works out the answer without holding up other turns. If one came meanwhile, the work is dropped,
 * which is safe since none of it has left.
 * @param {Inputs} inputs
 */
export async function prepareAside(inputs) {
  const before = await inTurn(loadWallet);
  if (!before) return;
  const result = await call("prepare", { ...inputs, saved: before.bytes });
  await inTurn(async () => {
    const unchanged = (await loadWallet())?.stamp === before.stamp;
    if (unchanged && result.changed && result.saved) await saveWallet(result.saved);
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
