// Requests to a lender's desk, as octo-link(1) lists them.
import { joined } from "./site.js";
import { Trouble } from "./trouble.js";

const MOST_BYTES = 16 << 20;
const SILENCE = 60_000; // a connection that brings nothing for this long is given up
const LONG_WAIT = 15_000;

/** @type {Record<string, string>} by the problem's code, or else the status */
const TROUBLES = {
  "application-failed": "not-hers",
  "too-many-applications": "ended",
  401: "ended",
  409: "taken",
  410: "ended",
};

/**
 * @typedef {object} Line
 * @property {string} desk
 * @property {string} token
 * @property {AbortSignal} signal
 * @property {(key: string) => void} tell gives her news of the wait
 */

/**
 * Gives null if the desk could not be reached.
 * @param {Line} line
 * @param {string} path
 * @param {Uint8Array} [body]
 */
async function attempt({ desk, token, signal }, path, body) {
  const giveUp = new AbortController();
  const abort = () => giveUp.abort();
  let timer = setTimeout(abort, SILENCE + (body?.length ?? 0) / 4); // 4 KB a second, upwards
  signal.addEventListener("abort", abort);
  try {
    const reply = await fetch(`${desk}/v1/${path}`, {
      method: body ? "POST" : "GET",
      body: body ? new Uint8Array(body) : null,
      headers: { Authorization: `Bearer ${token}`, ...(body && { "Content-Type": "application/octet-stream" }) },
      credentials: "omit",
      redirect: "error",
      signal: giveUp.signal,
    });
    const reader = reply.body?.getReader();
    const parts = [];
    for (let size = 0, part = await reader?.read(); part?.value; part = await reader?.read()) {
      if ((size += part.value.length) > MOST_BYTES) throw new Trouble("desk", "a reply is over 16 MiB");
      parts.push(part.value);
      clearTimeout(timer);
      timer = setTimeout(abort, SILENCE);
    }
    return { status: reply.status, bytes: joined(parts) };
  } catch (error) {
    if (error instanceof Trouble) throw error;
    return null;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
    abort();
  }
}

/** @param {Uint8Array} bytes */
function codeOf(bytes) {
  try {
    return String(JSON.parse(new TextDecoder().decode(bytes)).code);
  } catch {
    return "";
  }
}

/** @type {(least: number, value: number, most: number) => number} */
const within = (least, value, most) => Math.min(Math.max(least, value), most);

/**
 * Sends the same bytes again while the desk is out of reach, busy or not ready.
 * @param {Line} line
 * @param {string} path
 * @param {number[]} expected statuses
 * @param {Uint8Array} [body]
 */
export async function request(line, path, expected, body) {
  for (let pause = 100, waited = 0; ; waited += pause) {
    line.signal.throwIfAborted();
    const reply = await attempt(line, path, body);
    line.signal.throwIfAborted();
    if (reply && expected.includes(reply.status)) return reply;
    const status = reply?.status ?? 0;
    const code = reply ? codeOf(reply.bytes) : "";
    const kind = Object.hasOwn(TROUBLES, code) ? TROUBLES[code] : TROUBLES[status];
    if (kind) throw new Trouble(kind);
    if (reply && status !== 202 && status !== 429 && status < 500) {
      throw new Trouble("desk", `${line.desk} replied with HTTP status ${status}`);
    }
    line.tell(!reply ? "wait.offline" : status !== 202 || waited > LONG_WAIT ? "wait.slow" : "wait.text");
    // Polling adds at most a twentieth to a wait of over two seconds.
    pause = status === 202 ? within(100, waited / 20, 1500) : within(500, pause * 1.5, 4000);
    await new Promise((resume) => setTimeout(resume, pause));
  }
}
