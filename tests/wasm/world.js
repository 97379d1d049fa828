// The native parties around the module, for its tests and its benchmark.
import { spawnSync } from "node:child_process";
import { webcrypto } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// Node 18 has it only as a module.
if (!globalThis.crypto) Object.defineProperty(globalThis, "crypto", { get: () => webcrypto, configurable: true });

export const BUILD = process.env.OCTO_BUILD ?? here("../../build");
export const MODULE = readFileSync(`${BUILD}/wallet/octopus.wasm`);
export const WALLET = "https://wallet.example/";

export class World {
  links = 0;

  constructor(flags) {
    this.folder = mkdtempSync(`${tmpdir()}/octo-wasm-`);
    process.on("exit", () => rmSync(this.folder, { recursive: true }));
    this.output(`'${here("world")}' . ${flags}`);
    this.charter = this.read("charter.octo");
  }

  read(name) {
    return readFileSync(`${this.folder}/${name}`);
  }

  run(script, input) {
    const env = { ...process.env, PATH: `${BUILD}/bin:${BUILD}/tests/tools:${process.env.PATH}` };
    const options = { cwd: this.folder, env, input, maxBuffer: 1 << 28 };
    // Its input is a socket, so bash would otherwise read ~/.bashrc.
    return spawnSync("bash", ["--norc", "-eo", "pipefail", "-c", script], options);
  }

  output(script, input) {
    const { status, stdout, stderr } = this.run(script, input);
    if (status !== 0) throw new Error(`${script} gave ${status}: ${stderr}`);
    return stdout;
  }

  kit(id, flags = "") {
    return `${this.output(`octo-enroll kit -H ex --wallet ${WALLET} ${flags} ${id}`)}`;
  }

  // A new link from east, and its invitation. tests/tools/invite.c says what the terms may be.
  invite(terms = "") {
    const token = (++this.links).toString(16).padStart(32, "0");
    const link = `${WALLET}#desk=https%3A%2F%2Fdesk.example&token=${token}`;
    return { link, frames: this.output(`invite east '${link}' ${terms}`) };
  }

  items(application, question) {
    return this.output(
      `octo-query -H east --live | octo-cmp ask -H east ${question} | octo-verify query -H ex |
        octo-prove match -H east | octo-verify match -H ex | octo-pir -H acme | octo-pir -H zenith |
        octo-pir -H east | octo-noise mix -H ex | octo-verify bundle -H east`,
      application,
    );
  }

  result(items, reply) {
    return JSON.parse(this.run("octo-verify result -H east --json", Buffer.concat([items, reply])).stdout);
  }
}
