// Runs the module off the page's thread. The first message is the module, and each later one a call.
import { loadCore } from "./core.js";

/** @type {Promise<import("./core.js").Core>} */
let core;

self.onmessage = async ({ data, ports: [port] }) => {
  try {
    if (data.module) core = loadCore(data.module);
    const calls = await core;
    const name = /** @type {keyof typeof calls} */ (data.name);
    port?.postMessage({ result: data.module ? null : await calls[name](data.inputs) });
  } catch (error) {
    port?.postMessage({ failure: String(error) });
  }
};
