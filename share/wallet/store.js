// Where records are kept: on the phone, in IndexedDB, or on a shared phone only in this tab.
// Each function returns once its change is stored, and throws if it is not.
import { site } from "./site.js";
import { Trouble } from "./trouble.js";

/** @typedef {{bytes: Uint8Array, stamp: string}} Saved the wallet; each save has a new stamp */

const DAY = 24 * 60 * 60 * 1000;

export const isShared = () => sessionStorage.getItem("shared") !== null;

/**
 * @template T
 * @param {() => T | Promise<T>} work
 */
async function storing(work) {
  try {
    return await work();
  } catch (error) {
    throw new Trouble("storage", String(error));
  }
}

/**
 * One transaction. The database is open only meanwhile, since the browser may evict it at any time.
 * @param {"records" | "stamps"} table
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<any>}
 */
async function transact(table, mode, act) {
  /** @type {IDBDatabase} */
  const database = await new Promise((resolve, reject) => {
    const opening = indexedDB.open(`wallet-${site.fingerprint}`, 1);
    opening.onupgradeneeded = () => {
      for (const name of ["records", "stamps"]) opening.result.createObjectStore(name);
    };
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return new Promise((resolve, reject) => {
    const transaction = database.transaction(table, mode, { durability: "strict" });
    const request = act(transaction.objectStore(table));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

/** @param {string} key */
export const read = (key) =>
  storing(() => isShared()
    ? (JSON.parse(sessionStorage.getItem(`record:${key}`) ?? "null") ?? undefined)
    : transact("records", "readonly", (store) => store.get(key)));

/** @type {(key: string, value: unknown) => Promise<unknown>} */
export const write = (key, value) =>
  storing(() => isShared()
    ? sessionStorage.setItem(`record:${key}`, JSON.stringify(value))
    : transact("records", "readwrite", (store) => store.put(value, key)));

/** @param {string} key */
export const remove = (key) =>
  storing(() => isShared()
    ? sessionStorage.removeItem(`record:${key}`)
    : transact("records", "readwrite", (store) => store.delete(key)));

// A browser copies a tab's storage when it duplicates the tab, and may restore an old copy after a
// crash. Either would roll the wallet back. So the phone keeps the random stamp of the newest copy,
// which says nothing about her, and a copy with any other stamp counts as no wallet.

/** @typedef {{text: string, id: string, stamp: string, previous?: string}} TabCopy */

/** @param {TabCopy} copy */
const markNewest = (copy) =>
  transact("stamps", "readwrite", (store) => {
    store.delete(IDBKeyRange.upperBound(String(Date.now() - DAY)));
    return store.put(copy.stamp, copy.id);
  });

/** @returns {Promise<Saved | undefined>} */
async function loadFromTab() {
  /** @type {TabCopy | undefined} */
  const copy = await read("wallet");
  if (!copy) return undefined;
  const newest = await transact("stamps", "readonly", (store) => store.get(copy.id));
  if (newest !== copy.stamp) {
    if (!newest || newest !== copy.previous) return remove("wallet").then(() => undefined);
    await markNewest(copy); // a reload came between the two halves of a save
  }
  return { bytes: Uint8Array.from(atob(copy.text), (each) => each.charCodeAt(0)), stamp: copy.stamp };
}

/** @param {Saved} saved */
async function saveToTab({ bytes, stamp }) {
  /** @type {TabCopy | undefined} */
  const old = await read("wallet");
  const text = btoa(Array.from(bytes, (each) => String.fromCharCode(each)).join(""));
  const copy = { text, stamp, id: old?.id ?? `${Date.now()} ${stamp}`, ...(old && { previous: old.stamp }) };
  await write("wallet", copy);
  await markNewest(copy);
}

// The rest require the wallet's lock.

/** @returns {Promise<Saved | undefined>} */
export const loadWallet = () => (isShared() ? storing(loadFromTab) : read("wallet"));

/** @param {Uint8Array} bytes */
export function saveWallet(bytes) {
  const saved = { bytes, stamp: crypto.randomUUID() };
  return isShared() ? storing(() => saveToTab(saved)) : write("wallet", saved);
}

/** @param {string[]} [spared] */
export const eraseRecords = (spared = []) =>
  storing(async () => {
    if (!isShared()) localStorage.clear();
    const keys = isShared()
      ? Object.keys(sessionStorage).flatMap((key) => key.match(/^record:(.*)/)?.[1] ?? [])
      : await transact("records", "readonly", (store) => store.getAllKeys());
    for (const key of keys) if (!spared.includes(key)) await remove(key);
  });

/** Takes whatever the phone keeps into this tab. It leaves the phone first, so there are never two. */
export async function moveToTab() {
  const saved = await loadWallet();
  /** @type {string[]} */
  const keys = await storing(() => transact("records", "readonly", (store) => store.getAllKeys()));
  const notes = keys.filter((key) => key !== "wallet" && key !== "pending");
  const values = await Promise.all(notes.map(read));
  await eraseRecords();
  sessionStorage.setItem("shared", "");
  for (const [at, key] of notes.entries()) await write(key, values[at]);
  if (saved) await saveWallet(saved.bytes);
}
