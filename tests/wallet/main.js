// Usage: run main.js BROWSER [PATTERN]
// Runs the cases whose names match, in one browser. Each has its own origin and its own borrower.
import assert from "node:assert/strict";

import { launch } from "./browsers.js";
import { faults } from "./faults.js";
import { journeys } from "./journeys.js";
import { lies } from "./lies.js";
import { openTab } from "./tab.js";
import { linkAt, serveSite, startWorld } from "./world.js";

const [name, pattern = ""] = process.argv.slice(2);
const SMALL = ["--shape", "12x10", "--bits", "1024", "--insecure", "--epsilon", "1000", "--repeats", "100"];
const LOAN = { limits: { sum: "50000" }, public: ["sum"], hold: "40000", hold_instalment: "1800", purpose: "School fees" };

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

const world = await startWorld(4, 120, SMALL);
world.write("contacts.json", JSON.stringify({
  acme: { phone: "+1 202 555 0142", email: "help@acme.example" },
  Zenith: { url: "https://zenith.example/help" },
}));
const folder = world.site("site", "--contacts", "contacts.json", "--min-coverage", "0.25");
const profile = `${world.folder}/profile`;
let browser = await launch(name, profile);
let borrowers = 0;

async function runCase(body) {
  const { relay, bank } = world;
  const site = await serveSite(folder);
  const id = `U${borrowers++}`;
  const cases = [];
  let tabs = [];
  const scene = {
    ...world, site, id, browserName: name,
    kit: (who = id, ...flags) => world.kit(site, who, ...flags),
    async open(url) {
      tabs.push(await openTab(browser, url));
      return tabs.at(-1);
    },
    async invite(terms = {}, base = LOAN) {
      cases.push(await bank.invite({ id, ...base, ...terms }));
      return { ...cases.at(-1), link: linkAt(site, cases.at(-1)) };
    },
    /** A tab that has her kit, and has opened the link. */
    async begin(made, who = id) {
      const tab = await scene.open(scene.kit(who));
      await tab.sees("Your wallet is ready");
      await tab.goto(made.link);
      return tab;
    },
    /** The different bodies that she has posted at that step. */
    posted: (step) => [...new Set(relay.calls.filter((call) => call.step === step).map(({ body }) => body.toString("hex")))],
    /** She is told that it went, the bank has a verdict, and she sent one of each thing. */
    async concludes(tab, made) {
      await tab.sees("Your answer was sent");
      const { state, result } = await bank.outcome(made);
      assert.deepEqual([state, result?.within_limit], ["answered", true]);
      assert.equal(scene.posted("answer").length, 1);
    },
    async killBrowser() {
      await browser.kill();
      tabs = [];
      browser = await launch(name, profile);
    },
    makeSite: world.site,
  };
  relay.calls = [];
  try {
    await body(scene);
    const secrets = cases.map(({ link }) => link.slice(-32));
    assert.deepEqual(site.asked.filter(({ said }) => /kit=|authorization/i.test(said) || secrets.some((each) => said.includes(each))), []);
  } finally {
    relay.spoil = undefined;
    for (const tab of tabs) await tab.close().catch(() => {});
    for (const made of cases) await bank.release(made);
    site.stop();
  }
}

const counts = { good: 0, bad: 0, "left out": 0 };
for (const [title, body, browsers = [name]] of [...journeys, ...faults, ...lies]) {
  if (!new RegExp(pattern).test(title)) continue;
  const verdict = !browsers.includes(name) ? "left out" : await runCase(body).then(() => "good", (error) => {
    console.log(error);
    for (const { step, body, reply } of world.relay.calls.slice(-8)) {
      console.log(`  ${step}, ${body.length} bytes: ${reply?.status} ${reply?.status >= 400 ? reply.body : ""}`);
    }
    return "bad";
  });
  counts[verdict]++;
  console.log(`${verdict.padEnd(9)}${title}`);
}
await browser.kill();
console.log(`The wallet's cases in ${name}: ${Object.entries(counts).map((each) => each.join(" ")).join(", ")}`);
process.exit(counts.bad || !counts.good ? 1 : 0);
