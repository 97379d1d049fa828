// What phones and networks do to her. Whatever happens, she applies once and answers once.
import assert from "node:assert/strict";

import { until } from "./world.js";

/** Each request, before the desk has it and after; and each screen where she chooses. */
const MOMENTS = [
  { step: "invitation" },
  { screen: "asks about your debts" },
  { tap: "Allow", step: "application" },
  { step: "application", status: 202 },
  { step: "items", status: 200 },
  { screen: "What lenders report" },
  { tap: "Send", step: "answer" },
  { step: "answer", status: 204 },
];

const isAt = ({ step, status }, call) => call.step === step && call.reply?.status === status;

/** Takes one loan through every moment, and at each has `interrupt` give the tab to go on in. */
async function interrupted(scene, interrupt) {
  const made = await scene.invite({ public: [] });
  let at = 0, stalled = false;
  scene.relay.spoil = (call) => at < MOMENTS.length && isAt(MOMENTS[at], call) && (stalled = true) && "stall";
  let tab = await scene.begin(made);
  while (at < MOMENTS.length) {
    const { tap, screen, step } = MOMENTS[at];
    if (tap) await tab.sees(MOMENTS[at - 1].screen);
    if (tap) assert.deepEqual(scene.posted(step), []);
    if (tap) await tab.tap(tap);
    await (screen ? tab.sees(screen) : until(`a request for ${step}`, () => stalled));
    at++;
    stalled = false;
    tab = await interrupt(tab, made, at);
  }
  await scene.concludes(tab, made);
  assert.equal(scene.posted("application").length, 1);
}

/** Makes saves of the wallet fail late, as on a full disk. */
function failSaves() {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (value, key) {
    const request = put.call(this, value, key);
    if (key === "wallet") request.addEventListener("success", () => this.transaction.abort());
    return request;
  };
}

async function evict() {
  for (const { name } of await indexedDB.databases()) {
    await new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done));
  }
}

export const faults = [
  ["a reload at each step", (scene) => interrupted(scene, (tab) => tab.reload().then(() => tab))],

  // WebKit's driver keeps no profile. She comes back by the link, or by the wallet's bare address.
  ["a killed browser at each step", (scene) => interrupted(scene, async (_tab, made, at) => {
    await scene.killBrowser();
    return scene.open(at % 2 ? made.link : `${scene.site.url}/`);
  }), ["chromium", "firefox"]],

  ["a dropped connection, and a busy desk, at each step", async (scene) => {
    const made = await scene.invite();
    const busy = (status) => ({ status, body: Buffer.from("{}") });
    const left = MOMENTS.filter(({ step }) => step).map((moment) =>
      ({ ...moment, outcomes: moment.status ? ["drop"] : ["drop", busy(moment.step === "answer" ? 429 : 503)] }));
    let offline = true;
    scene.relay.spoil = (call) => (offline ? "drop" : left.find((moment) => isAt(moment, call))?.outcomes.shift());
    const tab = await scene.begin(made);
    await tab.shows("offline", "No connection");
    offline = false;
    await tab.tap("Allow");
    await tab.tap("Send");
    await scene.concludes(tab, made);
    assert.equal(scene.posted("application").length, 1);
    assert.deepEqual(left.flatMap(({ outcomes }) => outcomes), []);
  }],

  ["two tabs take turns, even when each is tapped", async (scene) => {
    const made = await scene.invite({ public: [] });
    const first = await scene.begin(made);
    const second = await scene.open();
    await second.goto(made.link);
    await second.sees("asks about your debts");
    // Neither hears from the other, as when a phone freezes the tab behind.
    for (const tab of [first, second]) await tab.run(() => void (BroadcastChannel.prototype.postMessage = () => {}));
    for (const tab of [first, second]) await tab.tap("Allow");
    for (const tab of [first, second]) await tab.sees("What lenders report");
    scene.relay.spoil = ({ step }) => step === "answer" && "drop";
    await first.tap("Send");
    await until("her answer", () => scene.posted("answer").length);
    await second.tap("Decline");
    scene.relay.spoil = undefined;
    for (const tab of [first, second]) await scene.concludes(tab, made);
    assert.equal(scene.posted("application").length, 1);
  }],

  ["a second tab follows the first", async (scene) => {
    const made = await scene.invite();
    const first = await scene.open(made.link);
    await first.sees("open your kit link");
    const second = await scene.open(scene.kit());
    await second.sees("asks about your debts");
    await first.tap("Allow");
    await second.tap("Send");
    for (const tab of [second, first]) await scene.concludes(tab, made);
  }],

  ["a save that fails at any step sends nothing more, and ends the application", async (scene) => {
    for (const moment of ["allow", "review", "send"]) {
      const made = await scene.invite();
      const tab = await scene.open(scene.kit());
      await tab.sees("Your wallet is ready");
      await tab.goto(made.link);
      await tab.sees("asks about your debts");
      scene.relay.calls = [];
      if (moment === "allow") await tab.run(failSaves);
      scene.relay.spoil = ({ step }) => moment === "review" && step === "items" && "drop";
      await tab.tap("Allow");
      if (moment === "review") await until("her application", () => scene.posted("application").length);
      if (moment === "send") await tab.sees("What lenders report");
      if (moment !== "allow") await tab.run(failSaves);
      scene.relay.spoil = undefined;
      // The answer's own save may fail first, and take the button away.
      if (moment === "send") await tab.run(() => document.querySelector(".choices button")?.click());
      await tab.shows("unsaved", "We could not save");
      await tab.close();
      const later = await scene.open(made.link);
      await later.sees("We could not save");
      await later.close();
      assert.equal(scene.posted("application").length, moment === "allow" ? 0 : 1);
      assert.deepEqual(scene.posted("answer"), []);
    }
  }],

  ["evicted storage: she sends nothing, and her kit does not reopen the application", async (scene) => {
    const made = await scene.invite();
    const tab = await scene.begin(made);
    await tab.tap("Allow");
    await tab.sees("What lenders report");
    await tab.run(evict);
    await tab.tap("Send");
    await tab.shows("evicted", "Your browser erased this wallet");
    await tab.tap("Continue");
    await tab.paste(scene.kit());
    await tab.tap("Allow");
    await tab.shows("taken", "This link is already in use");
    assert.deepEqual(scene.posted("answer"), []);
  }],
];
