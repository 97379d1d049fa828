// Usage: tests/wallet/run tests/bench/phone.js LENDERS [RUNS [READING [ROWS]]]
// Times a loan from opening the link to the bank's result, with the default charter, on a slow phone:
// a link of 1 Mbit/s each way with 50 ms of delay, and a browser that runs a quarter of the time.
// Chromium's own throttle leaves workers alone, so it is stopped and continued with signals.
// The site is served with brotli. ROWS is a pattern, like "public cached". The columns run:
//   to Allow   until her first screen is drawn
//   lenders    until the desk gives out her items: mostly the other parties, which share this machine
//   to Send    until her report is drawn
//   answer     until her reply starts to go
//   to result  through the upload and the bank's check
// She reads each of her two screens for READING seconds, which no column counts. With 0, the default,
// she waits for all the work; with more, the page makes her application and her answer meanwhile.
import { spawn } from "node:child_process";

import { launch } from "../wallet/browsers.js";
import { openTab } from "../wallet/tab.js";
import { linkAt, serveSite, startWorld, until } from "../wallet/world.js";

const [lenders = 10, runs = 3, reading = 0] = process.argv.slice(2, 5).map(Number);
const ROWS = ["public fetched", "public cached", "private fetched", "private cached"]
  .filter((name) => new RegExp(process.argv[5] ?? "").test(name));
const DEBTORS = 40; // each loan takes a new one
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

if (!(lenders >= 3 && runs >= 1 && reading >= 0 && ROWS.length && runs * ROWS.length <= DEBTORS)) {
  throw new Error(`give at least 3 lenders, and from 1 to ${DEBTORS} runs over all the rows`);
}

/** Runs in her page, and reports on its console. Polling from outside would take the phone's time. */
function tapWhenDrawn(seconds) {
  new MutationObserver(() => {
    const problem = document.querySelector(".notice.problem");
    const button = document.querySelector(".step ~ .choices button");
    if (problem) console.log(`problem: ${document.querySelector("main").innerText}`);
    if (!button || button.dataset.seen) return;
    button.dataset.seen = "yes";
    requestAnimationFrame(() => setTimeout(() => {
      console.log(button.textContent);
      setTimeout(() => button.click(), seconds * 1000);
    }));
  }).observe(document, { childList: true, subtree: true });
}

const world = await startWorld(lenders, 10_000, []);
const folder = world.site("site");
let borrowers = 0;

/** Gives the time of each event's first coming, in seconds, and what the page says if it stops. */
function watch(page) {
  const seen = { times: {} };
  seen.mark = (event) => void (seen.times[event] ??= performance.now() / 1000);
  page.on("console", (message) => {
    if (/^(problem|Decline)/.test(message.text())) seen.problem = message.text();
    seen.mark(message.text());
  });
  page.on("request", (request) => request.url().endsWith("/v1/answer") && seen.mark("answer"));
  world.relay.spoil = ({ step, reply }) => {
    if (step === "items" && reply?.status === 200) seen.mark("items");
    if (step === "answer" && reply) seen.mark("delivered");
  };
  return seen;
}

/** `cached` is whether her browser still has the site's files. */
async function timeLoan(isPublic, cached) {
  const id = `U${borrowers++}`;
  const site = await serveSite(folder, { encoding: "br" });
  const browser = await launch("chromium", `${world.folder}/profile-${id}`);
  const tab = await openTab(browser, world.kit(site, id));
  await tab.sees("Your wallet is ready");
  await tab.goto("about:blank");
  const session = await tab.page.createCDPSession();
  if (!cached) await session.send("Network.clearBrowserCache");
  await tab.page.emulateNetworkConditions(LINK);
  await tab.page.evaluateOnNewDocument(tapWhenDrawn, reading);
  const made = await world.bank.invite({
    id, limits: { sum: "50000" }, public: isPublic ? ["sum"] : [], hold: "40000", hold_instalment: "1800",
  });
  const slower = spawn(process.execPath, ["-e", SLOW_DOWN, `${browser.pid}`], { stdio: "inherit" });
  const seen = watch(tab.page);
  site.asked.length = world.relay.calls.length = 0;
  seen.mark("link");
  await tab.goto(linkAt(site, made));
  await until("her reply", () => seen.problem ?? seen.times.delivered, HOUR);
  if (seen.problem) throw new Error(`${seen.problem}\n${JSON.stringify(await world.bank.status(made))}`);
  const ended = await world.bank.outcome(made, HOUR);
  seen.mark("result");
  slower.kill();
  await browser.kill();
  site.stop();
  if (!ended.result?.within_limit || ended.result.lenders_answered !== lenders) {
    throw new Error(`a wrong result: ${JSON.stringify(ended)}`);
  }
  const marks = ["link", "Allow", "items", "Send", "answer", "result"].map((event) => seen.times[event]);
  const read = [0, reading, 0, reading, 0];
  const kilobytes = (sizes) => sizes.reduce((sum, size = 0) => sum + size, 0) / 1024;
  return [
    marks.at(-1) - marks[0] - 2 * reading, ...marks.slice(1).map((time, at) => time - marks[at] - read[at]),
    kilobytes(site.asked.map(({ size }) => size)),
    kilobytes(world.relay.calls.map(({ reply }) => reply?.body.length)),
    kilobytes(world.relay.calls.map(({ body }) => body.length)),
  ];
}

const row = (name, cells) => console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(10)).join(""));
console.log(`${lenders} lenders; seconds, in the median of ${runs} runs, without ${reading} s of reading on each screen`);
row("limit, files", ["in all", "to Allow", "lenders", "to Send", "answer", "to result", "site KB", "down KB", "up KB"]);
for (const name of ROWS) {
  const timings = [];
  while (timings.length < runs) timings.push(await timeLoan(name.includes("public"), name.includes("cached")));
  row(name, timings.sort((a, b) => a[0] - b[0])[runs >> 1].map((each) => each.toFixed(1)));
}
process.exit(0);
