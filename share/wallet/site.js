// The site's own files, and the settings that octo-wallet site wrote.
import { Trouble } from "./trouble.js";

/**
 * @typedef {{phone?: string, email?: string, url?: string}} Contact
 * @typedef {object} Site
 * @property {string} fingerprint the charter's
 * @property {string} currency
 * @property {string} minCoverage
 * @property {number} minGroup
 * @property {number} moduleSize
 * @property {Record<string, Contact>} contacts by member
 * @property {Record<string, {name: string, file: string}>} languages by tag
 */

/** Empty until loadSite() is done. */
export const site = /** @type {Site} */ ({});

/** @param {Uint8Array[]} parts */
export function joined(parts) {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * @param {string} name
 * @param {(bytes: number) => void} [progress]
 */
export async function download(name, progress) {
  try {
    const reply = await fetch(name);
    if (!reply.ok || !reply.body) throw new Error(`status ${reply.status}`);
    const reader = reply.body.getReader();
    const parts = [];
    for (let size = 0, part = await reader.read(); !part.done; part = await reader.read()) {
      parts.push(part.value);
      progress?.((size += part.value.length));
    }
    return joined(parts);
  } catch (error) {
    throw new Trouble("offline", `${name}: ${error}`);
  }
}

/** @param {string} name */
export const downloadJson = async (name) => JSON.parse(new TextDecoder().decode(await download(name)));

export async function loadSite() {
  Object.assign(site, await downloadJson("./site.json"));
}
