// The module's size, and the processor time of her three steps with one private limit, against the
// native tools on the portable engine with one thread. Each round starts the module cold, in a
// process of its own, so its figures include all of the compiling. Exits 1 if a target is missed.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";

import { loadCore } from "../../share/wallet/core.js";
import { BUILD, MODULE, World } from "../wasm/world.js";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const MOST_BYTES = 400000;
const PAGE_BYTES = 30000;
const MOST_RATIO = 2;
const STEPS = ["allow", "review", "prepare"];
const QUESTION = "--limit 5000";

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
const total = (times) => times.reduce((a, b) => a + b);

async function timed(work) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1000];
}

// In the child process, whose folder is the world's.
async function moduleRound(link) {
  const world = Object.assign(Object.create(World.prototype), { folder: "." });
  const [core, loading] = await timed(() => loadCore(MODULE));
  const times = [];
  let saved = world.read("saved");
  const call = async (name, frames) => {
    const [result, time] = await timed(() => core[name]({ saved, link, frames }));
    assert.equal(result.error, null);
    saved = result.saved;
    if (STEPS.includes(name)) times.push(time);
    return result.frames;
  };
  const items = world.items(await call("allow", world.read("invitation")), QUESTION);
  for (const name of ["review", "prepare", "send"]) await call(name, items);
  assert.equal(world.result(items, await call("reply")).within_limit, true);
  times[0] += loading;
  console.log(JSON.stringify(times));
}

function nativeRound(world, link) {
  const times = [];
  writeFileSync(`${world.folder}/link`, link);
  const step = (name, input) => {
    const { status, stdout, stderr } = world.run(
      `TIMEFORMAT='%3U %3S'; export OCTO_ARITH=portable OMP_NUM_THREADS=1
      time octo-link ${name} -H alice --link-file link`,
      input,
    );
    assert.equal(status, 0, `${stderr}`);
    times.push(1000 * total(`${stderr}`.trim().split("\n").at(-1).split(" ").map(Number)));
    return stdout;
  };
  const items = world.items(step("allow", world.read("invitation")), QUESTION);
  step("review", items);
  step("prepare", items);
  return times;
}

function reportSize() {
  const files = [MODULE, readFileSync(`${BUILD}/wallet/core.js`)];
  const gzip = total(files.map((file) => gzipSync(file, { level: 9 }).length));
  const brotli = total(files.map((file) => brotliCompressSync(file).length));
  console.log(`module and core.js: ${gzip} bytes with gzip, ${brotli} with brotli`);
  console.log(`target: ${MOST_BYTES} with gzip, less ${PAGE_BYTES} for the page\n`);
  return gzip + PAGE_BYTES <= MOST_BYTES;
}

async function reportSpeed() {
  const world = new World("--bits 2048");
  const core = await loadCore(MODULE);
  const { saved } = await core.takeKit({ charter: world.charter, kit: world.kit("U7") });
  const stocked = await core.addStatements({ saved, frames: world.read("statements.octo") });
  writeFileSync(`${world.folder}/saved`, stocked.saved);
  world.output("octo-enroll kit -H ex U7 | octo-keygen borrower -H alice; octo-wallet add -H alice statements.octo");

  const invite = () => {
    const { link, frames } = world.invite();
    writeFileSync(`${world.folder}/invitation`, frames);
    return link;
  };
  const child = [process.execPath, ...process.execArgv, fileURLToPath(import.meta.url)].join("' '");
  const [native, wasm] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    native.push(nativeRound(world, invite()));
    wasm.push(JSON.parse(world.output(`'${child}' '${invite()}'`)));
  }

  const row = (name, pick) => {
    const [a, b] = [native, wasm].map((rounds) => median(rounds.map(pick)));
    console.log(name.padEnd(10), ...[a.toFixed(0), b.toFixed(0), (b / a).toFixed(2)].map((cell) => cell.padStart(8)));
    return b / a;
  };
  console.log(`median ms of processor, in ${ROUNDS} rounds\n             native   module    ratio`);
  STEPS.forEach((name, i) => row(name, (times) => times[i]));
  const ratio = row("all three", total);
  console.log(`target: a ratio of ${MOST_RATIO}`);
  return ratio <= MOST_RATIO;
}

if (process.argv[2]) await moduleRound(process.argv[2]);
else process.exitCode = [reportSize(), await reportSpeed()].every(Boolean) ? 0 : 1;
