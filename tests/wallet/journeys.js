// What she does when nothing goes wrong. A case is its name, its body, and any browsers it needs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";

import { bankAt, linkAt, until } from "./world.js";

const includesAll = (text, ...parts) => parts.forEach((part) => assert.ok(text.includes(part), `${part} in ${text}`));

const owed = (text) => [...text.matchAll(/You owe\s+(\$\S+)/g)].map(([, amount]) => amount);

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
    const report = await tab.shows("report", "What lenders report");
    includesAll(report, "acme", "$12.34", "+1 202 555 0142", "zenith.example");
    assert.match(report, /You owe now\s+\$1,250\.50\s+Lenders you owe: 2\s+The new loan/);
    assert.match(report, /Amount\s+\$40,000\.00\s+Each month\s+\$1,800\.00\s+With it, you would owe\s+\$41,250\.50/);
    assert.deepEqual(owed(report), ["$1,000.50", "$250.00"]);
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
    const home = await tab.shows("home", "Your past applications");
    includesAll(home, "orbit", "You chose Send", "Loan asked for: $40,000.00");
    assert.deepEqual(owed(home), ["$1,000.50", "$250.00"]);
    const loaded = new Map(scene.site.asked.map(({ name, size }) => [name, size]));
    assert.ok([...loaded.values()].reduce((sum, size) => sum + size) <= 400 * 1024, "the download is over 400 KB");
  }],

  ["a loan from a lender that she owes already is kept apart from that debt, in each language", async (scene) => {
    const tab = await scene.begin(await scene.invite({ id: "U40", hold: "0.05", hold_instalment: "0.01" }), "U40");
    await tab.tap("Allow");
    const report = await tab.sees("What lenders report");
    assert.match(report, /You owe now\s+\$1,400\.00[^]*would owe\s+\$1,400\.05/);
    assert.match(report, /orbit\s+You owe\s+\$700\.00\s+Each month\s+\$70\.00/);
    await tab.speak("es");
    includesAll(await tab.shows("es-loan", "Usted debe ahora"), "1400,00", "1400,05");
    await tab.speak("ar");
    await tab.shows("ar-loan", "القرض الجديد");
    await tab.speak("en");
    await tab.tap("Decline");
    await tab.tap("My wallet");
    await tab.tap("Other people use this phone");
    const home = await tab.sees("Shared phone");
    assert.deepEqual(owed(home), ["$700.00", "$700.00"]);
    includesAll(home, "You chose Decline");
  }],

  ["a decline sends nothing before Allow, and releases the hold after it", async (scene) => {
    const made = await scene.invite();
    const tab = await scene.begin(made);
    await tab.tap("Decline");
    await tab.shows("not-allowed", "Nothing was sent");
    assert.deepEqual(scene.relay.calls.map(({ step }) => step), ["invitation"]);
    await tab.tap("My wallet");
    assert.doesNotMatch(await tab.sees("This wallet is for"), /past applications/);
    await tab.paste(made.link);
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
    await first.shows("need-kit", "you will see what orbit asks");
    for (const [tag, words] of [["es", "Primero"], ["ar", "افتح رابط"], ["en", "First"]]) {
      await first.speak(tag);
      await first.shows(`${tag}-need-kit`, words);
    }
    await first.paste(scene.kit().slice(0, -20));
    await first.shows("bad-kit", "This kit link does not work");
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
    await tab.sees(`This wallet is for ${scene.id}.`);
    await tab.goto(scene.kit("U77"));
    await tab.tap("Replace");
    await tab.sees("This wallet is for U77.");
    const guest = await scene.open(scene.kit("U78"));
    await guest.tap("Use the new kit in this tab only");
    await guest.sees("This wallet is for U78.");
    await guest.close();
    await tab.reload();
    await tab.sees("This wallet is for U77.");
    await tab.tap("Erase this wallet");
    await tab.shows("erase", "Erase this wallet?");
    await tab.tap("Erase");
    await tab.sees("Your wallet is erased");
    assert.deepEqual(await tab.run(kept), []);
  }],

  ["a shared phone keeps nothing past the tab, a reload goes on, and an old copy does not", async (scene) => {
    const made = await scene.invite();
    const first = await scene.open(made.link);
    await first.tap("Other people use this phone");
    await until("the choice", () => first.run(async () =>
      (await navigator.locks.query()).held.some(({ name }) => name.startsWith("shared"))));
    const tab = await scene.open(scene.kit());
    await tab.shows("shared", "Shared phone: your wallet is erased");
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
    await tab.sees("open your kit link");
    await tab.close();
    const next = await scene.open(`${scene.site.url}/`);
    await next.paste(scene.kit());
    await next.sees("Your wallet is ready");
    await next.tap("Other people use this phone");
    await next.sees("Shared phone: your wallet is erased");
    assert.deepEqual(await next.run(kept), []);
  }],

  ["the box for a shared phone comes before Allow, and she can go on from it", async (scene) => {
    const made = await scene.invite();
    const tab = await scene.begin(made);
    await tab.sees("asks about your debts");
    const [box, allow] = await tab.run(() =>
      [".check", ".choices"].map((each) => document.querySelector(each).getBoundingClientRect().bottom));
    assert.ok(box < allow && box < 640, "it is on the first screenful");
    await tab.tap("Other people use this phone");
    await tab.sees("Shared phone: your wallet is erased");
    await tab.tap("Allow");
    await tab.tap("Send");
    await scene.concludes(tab, made);
    assert.deepEqual(await tab.run(kept), []);
  }],

  ["the officer's page names the applicant, and says in her words what to mend", async (scene) => {
    const desk = await scene.open(scene.officer);
    const submit = (fields) => desk.run((values) => {
      const form = document.querySelector("#request");
      for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
      form.querySelector("button").click();
    }, fields);
    async function refused(fields, words, field) {
      await submit(fields);
      await until(words, () => desk.run((text) => document.querySelector("#alert").innerText.includes(text), words));
      assert.equal(await desk.run(() => document.querySelector("[aria-invalid=true]")?.name ?? ""), field);
    }
    await desk.sees("New application");
    await refused({ id: scene.id, reference: "R-1" }, "at least one limit", "sum");
    await refused({ sum: "lots" }, "limit on total debt in digits", "sum");
    await refused({ sum: "50000", count: "2.5" }, "whole number", "count");
    await refused({ count: "", hold: "400" }, "Give both", "hold_instalment");
    await refused({ hold_instalment: "1.005" }, "instalment in digits", "hold_instalment");
    await refused({ hold_instalment: "18", hold: "0" }, "more than 0", "hold");
    await refused({ hold: "400", purpose: "x".repeat(300) }, "shorter purpose", "purpose");
    await submit({ purpose: "" });
    await desk.sees(`Applicant ${scene.id}`);
    await refused({ id: "U77" }, "Another application has that reference", "");
    await desk.reload();
    await desk.sees(`Applicant ${scene.id}`);
    const link = await until("her link", () => desk.run(() => document.querySelector("#link").value));
    const other = await scene.begin({ link: linkAt(scene.site, { link }) }, "U77");
    await other.tap("Allow");
    await desk.sees("opened with someone else's kit");
    await desk.tap("Cancel the case");
    await desk.sees("The case was cancelled");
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
    scene.write("close-after", "3");
    try {
      await tab.goto((await scene.invite({ min_coverage: "0.25" }, { ask: ["sum"] })).link);
      await tab.shows("coverage", "even if only 25% of the lenders");
      await tab.tap("Allow");
      assert.match(await tab.shows("silent", "What lenders report"), /did not answer[^]*lender4/);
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
      await tab.sees("open your kit link");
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
