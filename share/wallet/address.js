// The links that she opens: out of the address bar at once, and kept for as long as they are needed.
import { isShared, read, remove, write } from "./store.js";

const PENDING_LIFE = 60 * 60 * 1000; // longer than a case stays open
const SHARED_LOCK = "shared ";

/**
 * @param {string} address from the address bar, or pasted
 * @param {"kit" | "link"} otherwise what to take it for if it looks like neither
 */
export function receive(address, otherwise) {
  const isKit = /#kit=/.test(address) || (otherwise === "kit" && !/[#&]desk=/.test(address));
  if (!isKit || sessionStorage.getItem("settled")) leaveLink();
  sessionStorage.setItem(isKit ? "kit" : "link", address.trim());
}

/** Clears the address bar, and gives what it held if that was more than the wallet's address. */
export function takeAddress() {
  const address = location.hash ? location.href : null;
  history.replaceState(null, "", location.pathname);
  return address;
}

export const incomingKit = () => sessionStorage.getItem("kit");
export const currentLink = () => sessionStorage.getItem("link");

/** @param {string} kit */
export function dropKit(kit) {
  if (incomingKit() === kit) sessionStorage.removeItem("kit");
}

export function leaveLink() {
  sessionStorage.removeItem("link");
  sessionStorage.removeItem("settled");
}

// A shared tab stores nothing for other tabs to find. It holds a lock instead, named for its link,
// which lasts just as long as the tab.

let releaseSharedLock = () => {};

/** Lets the tab that gets her kit, or the browser after a crash, go on with this tab's link. */
export async function publishLink() {
  const link = sessionStorage.getItem("settled") ? null : currentLink();
  const releaseOld = releaseSharedLock;
  if (isShared()) {
    await new Promise((held) => {
      navigator.locks.request(SHARED_LOCK + (link ?? ""), { mode: "shared" }, () =>
        new Promise((release) => held((releaseSharedLock = () => release(null)))));
    });
  } else if (link && (await read("pending"))?.link !== link) {
    await write("pending", { link, at: Date.now() });
  }
  releaseOld();
}

async function linksOfSharedTabs() {
  const names = ((await navigator.locks.query()).held ?? []).map((lock) => lock.name ?? "");
  return names.filter((name) => name.startsWith(SHARED_LOCK)).map((name) => name.slice(SHARED_LOCK.length));
}

/** Her choice holds for each tab that opens while the one where she made it lives. */
export async function followSharedTabs() {
  if ((await linksOfSharedTabs()).length) sessionStorage.setItem("shared", "");
}

/** Takes up an unfinished link from another tab or an earlier visit, if this tab has none. */
export async function adoptLink() {
  const pending = isShared() ? undefined : await read("pending");
  const fresh = pending && Date.now() - pending.at < PENDING_LIFE;
  if (pending && !fresh) await remove("pending");
  const link = fresh ? pending.link : (await linksOfSharedTabs()).filter(Boolean).pop();
  if (link && !currentLink()) sessionStorage.setItem("link", link);
}

/**
 * Nothing is left to do for this link. The tab keeps it, so that a reload shows how it ended.
 * @param {string} link
 */
export async function settleLink(link) {
  if (currentLink() === link) sessionStorage.setItem("settled", "yes");
  if ((await read("pending"))?.link === link) await remove("pending");
  await publishLink();
}
