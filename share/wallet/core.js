// The borrower's module, as functions. It carries bytes in and out, and decides nothing.
// It runs in a worker, a page or node. cmd/wasm/calls.c has the other side of each call.

/**
 * What a call may be given. Each uses only some of these.
 * @typedef {object} Inputs
 * @property {Uint8Array | null} [saved] the wallet, as the last call left it
 * @property {Uint8Array} [charter] the consortium's charter
 * @property {string} [link] a desk's link
 * @property {string} [kit] a kit's link
 * @property {Uint8Array} [frames] from the desk, or from a file
 * @property {string} [minCoverage] a share, like "0.9"
 * @property {number} [minGroup] the fewest users she will hide among; else 100
 * @property {number} [keep] seconds; else 90 days
 * @property {boolean} [replace] let someone else's kit start a new wallet
 */

/**
 * @typedef {object} Fault
 * @property {string} code stable, from libcore/base/faults.def
 * @property {number} status the tools' exit code for it
 * @property {string} message in English
 */

/**
 * If `changed` is set, store `saved` before showing or sending anything, even after an error.
 * @typedef {object} Result
 * @property {Uint8Array | null} saved
 * @property {boolean} changed
 * @property {any} json as the tools print it, or null
 * @property {Uint8Array} frames
 * @property {string[]} warnings
 * @property {Fault | null} error
 */

const CALLS = /** @type {const} */ ([
  // These need no wallet.
  "charter", // charter
  "parseLink", // link
  "show", // charter, link, frames, minCoverage
  "whoseKit", // charter, kit or frames, saved
  "takeKit", // the same, and replace
  // These take saved and link, and are the steps of octo-link(1).
  "status",
  "invitation", // the one that she allowed, as show gives it
  "allow", // frames, minCoverage, minGroup
  "application",
  "review", // frames; after an unreadable item it gives both json and error
  "prepare", // frames
  "send",
  "decline",
  "reply",
  "finish",
  "retry",
  // These take saved, and are add, show and prune of octo-wallet(1).
  "addStatements", // frames
  "history",
  "prune", // keep
]);

/** @typedef {Record<typeof CALLS[number], (inputs: Inputs) => Promise<Result>>} Core */

const INPUTS = /** @type {const} */ ([
  "saved", "charter", "link", "kit", "frames", "minCoverage", "minGroup", "keep", "replace",
]);

/** @typedef {{memory: WebAssembly.Memory, _initialize(): void, room(size: number): number, run(): void}} Exports */

const WASI_OK = 0;
const WASI_NOT_SUPPORTED = 58;
const SYSTEM_FAILURE = { code: "system", status: 5 };

/**
 * All that the module can reach: the time, random bytes, and a way to hand back its outputs.
 * @param {WebAssembly.Module} module
 * @param {() => ArrayBuffer} memory
 * @param {(name: string, bytes: Uint8Array) => void} output
 */
function importsFor(module, memory, output) {
  /** @type {(at: number, size: number) => Uint8Array} */
  const view = (at, size) => new Uint8Array(memory(), at >>> 0, size >>> 0);
  /** @type {Record<string, Function>} */
  const wasi = {};
  for (const { name } of WebAssembly.Module.imports(module)) wasi[name] = () => WASI_NOT_SUPPORTED;
  /** @type {(at: number, size: number) => number} */
  wasi.random_get = (at, size) => {
    crypto.getRandomValues(view(at, size));
    return WASI_OK;
  };
  /** @type {(clock: number, precision: bigint, at: number) => number} */
  wasi.clock_time_get = (_clock, _precision, at) => {
    new DataView(memory()).setBigUint64(at >>> 0, BigInt(Date.now()) * 1000000n, true);
    return WASI_OK;
  };
  /** @type {(count: number, size: number) => number} */
  wasi.environ_sizes_get = (count, size) => {
    for (const at of [count, size]) view(at, 4).fill(0);
    return WASI_OK;
  };
  const host = {
    /** @type {(name: number, nameSize: number, at: number, size: number) => void} */
    output: (name, nameSize, at, size) =>
      output(new TextDecoder().decode(view(name, nameSize)), view(at, size).slice()),
  };
  return { wasi_snapshot_preview1: wasi, host };
}

/**
 * @param {Exports} exports
 * @param {Uint8Array | string | number | boolean} value
 */
function pass(exports, value) {
  const bytes = typeof value === "object" ? new Uint8Array(value) : new TextEncoder().encode(`${value}`);
  const at = exports.room(bytes.length) >>> 0;
  if (at) new Uint8Array(exports.memory.buffer).set(bytes, at);
}

/**
 * Runs one call in an instance of its own, so that no secret and no crash outlasts it.
 * @param {WebAssembly.Module} module
 * @param {string} call
 * @param {Inputs} inputs
 * @returns {Promise<Result>}
 */
async function run(module, call, inputs) {
  /** @type {Result} */
  const result = {
    saved: inputs.saved ?? null, changed: false, json: null, frames: new Uint8Array(), warnings: [], error: null,
  };
  /** @type {Exports} */
  let exports;
  let lastWords = "";
  /** @type {(name: string, bytes: Uint8Array) => void} */
  const output = (name, bytes) => {
    const text = () => new TextDecoder().decode(bytes);
    if (name === "saved") Object.assign(result, { saved: bytes, changed: true });
    else if (name === "frames") result.frames = bytes;
    else if (name === "json" || name === "error") result[name] = JSON.parse(text());
    else if (name === "warning") result.warnings.push(text());
    else lastWords = text();
  };
  try {
    const instance = await WebAssembly.instantiate(module, importsFor(module, () => exports.memory.buffer, output));
    exports = /** @type {Exports} */ (instance.exports);
    exports._initialize();
    for (const name of INPUTS) {
      const value = inputs[name];
      if (value === undefined || value === null) continue;
      pass(exports, name);
      pass(exports, value);
    }
    pass(exports, call);
    exports.run();
  } catch (crash) {
    result.error = { ...SYSTEM_FAILURE, message: lastWords || `the wallet stopped: ${crash}` };
  }
  return result;
}

/**
 * Compiles the module. It rejects if the browser cannot run it, or has no random numbers.
 * @param {WebAssembly.Module | BufferSource} source octopus.wasm
 * @returns {Promise<Core>}
 */
export async function loadCore(source) {
  if (typeof globalThis.crypto?.getRandomValues !== "function") {
    throw new Error("this browser has no crypto.getRandomValues");
  }
  const module = source instanceof WebAssembly.Module ? source : await WebAssembly.compile(source);
  return /** @type {Core} */ (
    Object.fromEntries(CALLS.map((call) => [call, (/** @type {Inputs} */ inputs) => run(module, call, inputs)]))
  );
}
