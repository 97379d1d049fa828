// Usage: tests/wallet/run tests/bench/phone.js LENDERS [RUNS]
// Times a loan from opening the link to the bank's result, with the default charter, on a slow phone:
// a link of 1 Mbit/s each way with 50 ms of delay, and a browser that runs a quarter of the time.
// Chromium's own throttle leaves workers alone, so it is stopped and continued with signals.
// She taps at once, so her reading hides none of the work. The column "lenders" runs from her Allow
// until the desk has her items. It is mostly the other parties, which here share one machine.
import { spawn } from "node:child_process";

import { launch } from "../wallet/browsers.js";
import { openTab } from "../wallet/tab.js";
import { linkAt, serveSite, startWorld, until } from "../wallet/world.js";

const [lenders = 10, runs = 3] = process.argv.slice(2).map(Number);
const LINK = { download: 125_000, upload: 125_000, latency: 50 };
const HOUR = 3_600_000;
const SLOW_DOWN = `
  const signal = (name) => process.kill(-process.argv[1], name);
  const sleep = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);
  for (const parent = process.ppid; process.ppid === parent; sleep(5)) {
    signal("SIGSTOP");
    sleep(15);
    signal("SIGCONT");
  }`;

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

const world = await startWorld(lenders, 10_000, []);
const folder = world.site("site");
let borrowers = 0;

/** `cached` is whether her browser still has the site's files. */
async function timeLoan(isPublic, cached) {
  const id = `U${borrowers++}`;
  const site = await serveSite(folder);
  const browser = await launch("chromium", `${world.folder}/profile-${id}`);
  const tab = await openTab(browser, world.kit(site, id));
  await tab.sees("Your wallet is ready");
  await tab.goto("about:blank");
  const session = await tab.page.createCDPSession();
  if (!cached) await session.send("Network.clearBrowserCache");
  await tab.page.emulateNetworkConditions(LINK);
  const made = await world.bank.invite({
    id, limits: { sum: "50000" }, public: isPublic ? ["sum"] : [], hold: "40000", hold_instalment: "1800",
  });
  const slower = spawn(process.execPath, ["-e", SLOW_DOWN, `${browser.pid}`], { stdio: "inherit" });
  const marks = [];
  const mark = () => marks.push(performance.now() / 1000);
  let itemsReady;
  world.relay.spoil = ({ step, reply }) => {
    if (step === "items" && reply?.status === 200) itemsReady = performance.now() / 1000;
  };
  site.asked.length = 0;
  mark();
  await tab.goto(linkAt(site, made));
  await tab.tap("Allow");
  mark();
  marks.push(await until("her items", () => itemsReady, HOUR));
  await tab.tap("Send");
  mark();
  const { result } = await world.bank.outcome(made, HOUR);
  mark();
  slower.kill();
  await browser.kill();
  site.stop();
  if (!result?.within_limit || result.lenders_answered !== lenders) throw new Error(`a wrong result: ${JSON.stringify(result)}`);
  const fetched = site.asked.reduce((sum, { size = 0 }) => sum + size, 0);
  return [marks.at(-1) - marks[0], ...marks.slice(1).map((time, at) => time - marks[at]), fetched / 1024];
}

const row = (cells) => console.log(cells.map((cell, at) => (at < 2 ? cell.padEnd(9) : cell.padStart(10))).join(""));
console.log(`${lenders} lenders; seconds, in the median of ${runs} runs`);
row(["limit", "files", "in all", "to Allow", "lenders", "to Send", "to result", "site KB"]);
for (const isPublic of [true, false]) {
  for (const cached of [false, true]) {
    const timings = [];
    while (timings.length < runs) timings.push(await timeLoan(isPublic, cached));
    const median = timings.sort((a, b) => a[0] - b[0])[runs >> 1];
    row([isPublic ? "public" : "private", cached ? "cached" : "fetched", ...median.map((each) => each.toFixed(1))]);
  }
}
process.exit(0);
