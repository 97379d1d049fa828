// What she does when nothing goes wrong. A case is its name, its body, and any browsers it needs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";

import { bankAt, until } from "./world.js";

const includesAll = (text, ...parts) => parts.forEach((part) => assert.ok(text.includes(part), `${part} in ${text}`));

/** The keys of all that the origin keeps past the tab, but for a shared tab's stamps. */
async function kept() {
  const keys = Object.keys(localStorage);
  const settled = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
  for (const { name } of await indexedDB.databases()) {
    const database = await settled(indexedDB.open(name));
    keys.push(...(await settled(database.transaction("records").objectStore("records").getAllKeys())));
    database.close();
  }
  return keys;
}

function chooseFile(bytes) {
  const chosen = new DataTransfer();
  chosen.items.add(new File([new Uint8Array(bytes)], "statement.octo"));
  Object.assign(document.querySelector("input[type=file]"), { files: chosen.files }).dispatchEvent(new Event("change"));
}

export const journeys = [
  ["a loan: open a link, Allow, Send, and nothing leaves before each tap", async (scene) => {
    const made = await scene.invite({
      limits: { sum: "50000", count: "3" }, public: ["count"], return_url: "https://orbit.example/loans",
    });
    const tab = await scene.open(scene.kit());
    includesAll(await tab.shows("ready", "Your wallet is ready"), scene.id, "stays in your messages");
    assert.equal(await tab.run(() => location.href), `${scene.site.url}/`);
    await tab.goto(made.link);
    const consent = await tab.shows("consent", "orbit asks about your debts");
    includesAll(consent, "School fees", "$40,000.00", "$1,800.00", "3 or less", "you yourself");
    assert.doesNotMatch(consent, /50,000/);
    assert.equal(await tab.run(() => location.href), `${scene.site.url}/`);
    const [allow, decline] = await tab.run(() => [...document.querySelectorAll(".choices button")].map((each) =>
      [each.offsetWidth, each.offsetHeight, ...["color", "background-color", "font"].map((style) =>
        getComputedStyle(each).getPropertyValue(style))]));
    assert.deepEqual(allow, decline);
    assert.deepEqual(scene.posted("application"), []);
    await tab.tap("Allow");
    includesAll(await tab.shows("report", "What lenders report"),
      "$41,250.50", "acme", "$1,000.50", "$12.34", "+1 202 555 0142", "zenith.example", "includes the loan");
    assert.deepEqual(scene.posted("answer"), []);
    if (scene.browserName === "chromium") {
      await tab.page.emulateMediaType("print");
      assert.doesNotMatch(await tab.shows("printed", "$1,000.50"), /Send|Decline/);
      await tab.page.emulateMediaType();
    }
    await tab.tap("Send");
    await scene.concludes(tab, made);
    await tab.shows("sent", "Back to orbit");
    await tab.goto(made.link);
    await scene.concludes(tab, made);
    await tab.tap("My wallet");
    includesAll(await tab.shows("home", "Your past applications"), "orbit", "You chose to answer");
    const loaded = new Map(scene.site.asked.map(({ name, size }) => [name, size]));
    assert.ok([...loaded.values()].reduce((sum, size) => sum + size) <= 400 * 1024, "the download is over 400 KB");
  }],

  ["a decline sends nothing before Allow, and releases the hold after it", async (scene) => {
    const made = await scene.invite();
    const tab = await scene.begin(made);
    await tab.tap("Decline");
    await tab.shows("not-allowed", "Nothing was sent");
    assert.deepEqual(scene.relay.calls.map(({ step }) => step), ["invitation"]);
    await tab.goto(made.link);
    await tab.tap("Allow");
    await tab.sees("What lenders report");
    await tab.tap("Decline");
    await tab.shows("declined", "but not why");
    const { state, hold_state } = await scene.bank.outcome(made);
    assert.deepEqual([state, hold_state], ["declined", "released"]);
  }],

  ["a look shows her own report, in each language, and sends no answer", async (scene) => {
    const tab = await scene.begin(await scene.invite({}, { look: true }));
    await tab.shows("look", "Only that you looked");
    await tab.tap("Allow");
    await tab.shows("look-report", "$1,250.50");
    assert.deepEqual(await tab.buttons(), ["Print this report", "My wallet"]);
    await tab.speak("es");
    includesAll(await tab.shows("es-report", "Lo que informan"), "1250,50");
    await tab.speak("ar");
    await tab.shows("ar-report", "ما يذكره المقرضون");
    assert.equal(await tab.run(() => document.dir), "rtl");
    assert.match(await tab.run(() => document.querySelector("footer").innerText), /نموذج/);
    assert.deepEqual(scene.posted("answer"), []);
    await tab.goto((await scene.invite({ limits: { sum: "50000", count: "3" } })).link);
    await tab.shows("ar-consent", "يسأل عن ديونك");
    await tab.speak("es");
    await tab.shows("es-consent", "pregunta por sus deudas");
    await tab.speak("en");
    await tab.sees("asks about your debts");
    const huge = await tab.run(async () =>
      (await import(document.querySelector("link[href*=words]").href)).money("2814749767106550.01"));
    assert.equal(huge, "$2,814,749,767,106,550.01");
  }],

  ["a missing kit: the invitation waits, and goes on in the tab that gets the kit", async (scene) => {
    const made = await scene.invite();
    const first = await scene.open(made.link);
    await first.shows("need-kit", "We have kept the request from orbit");
    await first.paste(scene.kit().slice(0, -20));
    await first.shows("bad-kit", "This kit does not work");
    await first.close();
    const second = await scene.open(scene.kit());
    await second.tap("Allow");
    await second.tap("Send");
    await scene.concludes(second, made);
  }],

  ["a reissued kit: the old one fails, the new one goes on, and the old stays out", async (scene) => {
    const old = scene.kit();
    const tab = await scene.open(old);
    await tab.sees("Your wallet is ready");
    const reissued = scene.kit(scene.id, "--reissue");
    const made = await scene.invite();
    await tab.goto(made.link);
    await tab.tap("Allow");
    await tab.shows("not-hers", "Your kit does not fit");
    await tab.goto(reissued);
    await tab.tap("Allow");
    await tab.tap("Send");
    await scene.concludes(tab, made);
    await tab.goto(old);
    await tab.shows("old-kit", "This kit is old");
  }],

  ["someone else's kit replaces hers only if she says so, and she can erase the wallet", async (scene) => {
    const tab = await scene.open(scene.kit());
    await tab.sees("Your wallet is ready");
    await tab.goto(scene.kit("U77"));
    includesAll(await tab.shows("other-owner", "someone else's kit"), scene.id, "U77");
    await tab.tap("Keep");
    await tab.sees(`kit of ${scene.id}.`);
    await tab.goto(scene.kit("U77"));
    await tab.tap("Replace");
    await tab.sees("kit of U77.");
    const guest = await scene.open(scene.kit("U78"));
    await guest.tap("Use the new kit in this tab only");
    await guest.sees("kit of U78.");
    await guest.close();
    await tab.reload();
    await tab.sees("kit of U77.");
    await tab.tap("Erase this wallet");
    await tab.shows("erase", "Erase this wallet?");
    await tab.tap("Erase");
    await tab.sees("Your wallet is erased");
    assert.deepEqual(await tab.run(kept), []);
  }],

  ["a shared phone keeps nothing past the tab, a reload goes on, and an old copy does not", async (scene) => {
    const made = await scene.invite();
    const first = await scene.open(made.link);
    await first.tap("This is a shared phone");
    await until("the choice", () => first.run(async () =>
      (await navigator.locks.query()).held.some(({ name }) => name.startsWith("shared"))));
    const tab = await scene.open(scene.kit());
    await tab.shows("shared", "your wallet goes when you close this tab");
    await first.close();
    const copy = await tab.run(() => ({ ...sessionStorage }));
    await tab.tap("Allow");
    await tab.sees("What lenders report");
    await tab.reload();
    await tab.tap("Send");
    await scene.concludes(tab, made);
    assert.deepEqual(await tab.run(kept), []);
    await tab.run((old) => Object.assign(sessionStorage, old).removeItem("link"), copy);
    await tab.reload();
    await tab.sees("we need your kit");
    await tab.close();
    const next = await scene.open(`${scene.site.url}/`);
    await next.paste(scene.kit());
    await next.sees("Your wallet is ready");
    await next.tap("This is a shared phone");
    await next.sees("your wallet goes when you close this tab");
    assert.deepEqual(await next.run(kept), []);
  }],

  ["an unreadable item sends nothing until she taps, and a statement from a file mends it", async (scene) => {
    scene.run("octo-book", "passes", "-H", "zenith", "off");
    try {
      const refused = await scene.invite();
      const tab = await scene.begin(refused);
      await tab.tap("Allow");
      await tab.shows("unreadable", "We cannot read these reports");
      assert.ok(!(await tab.buttons()).includes("Send"));
      assert.deepEqual(scene.posted("answer"), []);
      await tab.tap("Decline");
      assert.equal((await scene.bank.outcome(refused)).state, "declined");
      await tab.sees("but not why");
      const made = await scene.invite();
      scene.relay.calls = [];
      await tab.goto(made.link);
      await tab.tap("Allow");
      await tab.sees("We cannot read these reports");
      await tab.run(chooseFile, [1, 2, 3]);
      await tab.sees("We cannot use that file");
      await tab.tap("Continue");
      await tab.sees("We cannot read these reports");
      await tab.run(chooseFile, [...scene.run("octo-book", "statement", "-H", "zenith", scene.id)]);
      await tab.shows("added", "Statement added");
      await tab.tap("Continue");
      await tab.tap("Send");
      await scene.concludes(tab, made);
      assert.equal(scene.relay.calls.filter(({ step, reply }) => step === "items" && reply?.status === 200).length, 1);
    } finally {
      scene.run("octo-book", "passes", "-H", "zenith", "on");
    }
  }],

  ["she is told of a low coverage, and of who did not answer", async (scene) => {
    const tab = await scene.begin(await scene.invite({ min_coverage: "0.1" }));
    await tab.shows("low-coverage", "This request is not safe for you");
    scene.write("lender4.down", "");
    scene.write("close-after", "1");
    try {
      await tab.goto((await scene.invite({ min_coverage: "0.25" }, { ask: ["sum"] })).link);
      await tab.shows("coverage", "if only 25% of the lenders");
      await tab.tap("Allow");
      assert.match(await tab.shows("silent", "What lenders report"), /Did not answer[^]*lender4/);
    } finally {
      fs.rmSync(`${scene.folder}/lender4.down`);
      scene.write("close-after", "3600");
    }
  }],

  ["the demo, at full strength, serves a loan from the links in serve.json", async (scene) => {
    const demo = spawn("octo-demo", ["--serve", `${scene.folder}/demo`], { stdio: ["ignore", "ignore", "inherit"] });
    const ended = once(demo, "exit");
    try {
      const file = `${scene.folder}/demo/serve.json`;
      await until("the demo", () => fs.existsSync(file) || demo.exitCode !== null);
      const { api, token, kits } = JSON.parse(fs.readFileSync(file));
      const bank = bankAt(api, token);
      const made = await bank.invite({ id: "A1001", limits: { sum: "50000" }, hold: "40000", hold_instalment: "1800", purpose: "School fees" });
      const tab = await scene.open(made.link);
      await tab.goto(kits.A1001);
      await tab.shows("demo-consent", "asks about your debts");
      await tab.tap("Allow");
      await tab.shows("demo-report", "$41,250.00");
      await tab.tap("Send");
      assert.equal((await bank.outcome(made)).result.within_limit, true);
    } finally {
      demo.kill();
      await ended;
    }
  }],
];
