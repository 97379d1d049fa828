// Calls to the module. It has two workers, so that her Decline never waits for the slow answer.
// Both start with the page: fetching one later would tell the site that her items were readable.
import { download, site } from "./site.js";
import { Trouble } from "./trouble.js";

/**
 * @typedef {keyof import("./core.js").Core} Name
 * @typedef {import("./core.js").Inputs} Inputs
 * @typedef {import("./core.js").Result} Result
 */

function startWorker() {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  /** @type {Promise<never>} */
  const lost = new Promise((_, reject) => {
    worker.onerror = () => reject(new Trouble("offline", "a worker did not start"));
  });
  lost.catch(() => {}); // each call reports it
  /** @type {(message: object) => Promise<Result>} */
  return (message) =>
    Promise.race([lost, new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => {
        port1.close();
        if (data.failure) reject(new Trouble("old-browser", data.failure));
        else resolve(data.result);
      };
      worker.postMessage(message, [port2]);
    })]);
}

/** @type {Record<"quick" | "slow", ReturnType<typeof startWorker>>} */
let workers;
/** @type {Uint8Array} */
let charter;

/**
 * Needs nothing of `site`, so it can run while that loads. The workers share one compiled module.
 * @param {(bytes: number) => void} progress
 */
export async function startEngine(progress) {
  workers = { quick: startWorker(), slow: startWorker() };
  const [given, module] = await Promise.all([
    download("./charter.octo"),
    download("./octopus.wasm", progress).then((bytes) => WebAssembly.compile(bytes).catch((error) => {
      throw new Trouble("old-browser", String(error));
    })),
  ]);
  charter = given;
  await Promise.all([workers.quick({ module }), workers.slow({ module })]);
}

/**
 * @param {Name} name
 * @param {Inputs} inputs
 */
export function call(name, inputs) {
  const { minCoverage, minGroup } = site;
  const worker = name === "prepare" ? workers.slow : workers.quick;
  return worker({ name, inputs: { charter, minCoverage, minGroup, ...inputs } });
}
