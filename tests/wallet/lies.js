// What a dishonest desk, or another site, may try.
import assert from "node:assert/strict";
import fs from "node:fs";

import { BUILD, linkAt, serveSite, until } from "./world.js";

const MARKUP = "<img/src=x/onerror=pwned()>";

const marked = (tab) => tab.run(() => document.querySelectorAll("body img[onerror]").length);

export const lies = [
  ["a forged, expired, altered or borrowed invitation is never offered", async (scene) => {
    const made = await scene.invite();
    scene.run("bash", "-ec", `octo-keygen exchanger -H fake-ex --name test --shape 12x10 --bits 1024 --insecure >fake.octo
      octo-keygen originator -H fake --name orbit fake.octo | octo-enroll member -H fake-ex | octo-keygen accept -H fake`);
    const honest = scene.run("invite", "orbit", made.link, "purpose=Honest");
    const altered = Buffer.from(honest.toString("latin1").replace("Honest", "Hornet"), "latin1");
    const tab = await scene.open(scene.kit());
    await tab.sees("Your wallet is ready");
    for (const [name, status, body, words] of [
      ["honest", 200, honest, "Honest"],
      ["forged", 200, scene.run("invite", "fake", made.link), "Do not trust"],
      ["expired", 200, scene.run("invite", "orbit", made.link, "expires=1000000"), "is too old"],
      ["altered", 200, altered, "Do not trust"],
      ["ended", 410, Buffer.from("{}"), "no longer works"],
      ["borrowed", 200, scene.run("invite", "orbit", made.link.slice(0, -32) + "0".repeat(32)), "Do not trust"],
      ["faulty", 418, Buffer.from(MARKUP), "has a fault"],
      ["empty", 200, Buffer.alloc(0), "Do not trust"],
    ]) {
      scene.relay.spoil = () => ({ status, body });
      await tab.goto(made.link);
      await tab.shows(`invitation-${name}`, words);
      assert.equal((await tab.buttons()).includes("Allow"), name === "honest");
    }
    await tab.goto(made.link.slice(0, -1));
    await tab.shows("bad-link", "Part of this link is missing");
    assert.deepEqual(scene.posted("application"), []);
  }],

  ["items that fail the wallet's checks can only be declined", async (scene) => {
    scene.relay.spoil = ({ step, reply }) =>
      step === "items" && reply?.status === 200 && { ...reply, body: reply.body.subarray(0, -1) };
    const tab = await scene.begin(await scene.invite());
    await tab.tap("Allow");
    await tab.shows("unsafe", "It is not safe to answer");
    assert.deepEqual([await tab.buttons(), scene.posted("answer")], [["Decline"], []]);
  }],

  ["markup in every text stays text", async (scene) => {
    const english = JSON.parse(fs.readFileSync(`${BUILD}/share/octopus/wallet/words/en.json`));
    const words = Object.entries(english).map(([key, text]) => [key, key === "language.direction" ? text : text + MARKUP]);
    fs.mkdirSync(`${scene.folder}/words`);
    scene.write("words/en.json", JSON.stringify(Object.fromEntries(words)));
    scene.write("marked.json", JSON.stringify({ acme: { email: `${MARKUP}@acme.example`, url: `https://acme.example/">${MARKUP}` } }));
    const site = await serveSite(scene.makeSite("marked", "--translations", "words", "--contacts", "marked.json"));
    const made = await scene.invite({ id: MARKUP, purpose: `{bank}${MARKUP.repeat(3)}`, return_url: `https://orbit.example/${encodeURI(MARKUP)}` });
    const tab = await scene.open(`${site.url}/${new URL(scene.kit(MARKUP)).hash}`);
    for (const [name, act, words] of [
      ["ready", () => {}, `is for ${MARKUP}`],
      ["consent", () => tab.goto(linkAt(site, made)), `{bank}${MARKUP}`],
      ["report", () => tab.tap("Allow"), `${MARKUP}@acme.example`],
      ["sent", () => tab.tap("Send"), `Back to orbit${MARKUP}`],
      ["home", () => tab.tap("My wallet"), `Your past applications${MARKUP}`],
    ]) {
      await act();
      await tab.shows(`markup-${name}`, words);
      assert.equal(await marked(tab), 0);
    }
    site.stop();
  }],

  ["the page refuses a frame, even where the host sets no header", async (scene) => {
    const made = await scene.invite();
    const folder = scene.makeSite("framed");
    // The first frame has the framer's origin, so that any browser lets the test read it.
    scene.write("framed/framer.html", `<iframe src="/${new URL(made.link).hash}"></iframe><iframe src="${made.link}"></iframe>`);
    const bare = await serveSite(folder, { headers: false });
    const tab = await scene.open(`${bare.url}/framer.html`);
    await until("a refusal", () =>
      tab.run(() => frames[0]?.document.body?.innerText.includes("does not run inside another page")));
    await until("the other frame", () => scene.site.asked.length);
    assert.deepEqual([scene.site.asked.map(({ name }) => name), scene.relay.calls], [["index.html"], []]);
    bare.stop();
  }],

  // Chromium alone is told a name for loopback that does not count as loopback.
  ["the page refuses plain HTTP", async (scene) => {
    const tab = await scene.open((await scene.invite()).link.replace("127.0.0.1", "plain.test"));
    await tab.shows("insecure", "This address is not safe");
    assert.deepEqual(scene.relay.calls, []);
  }, ["chromium"]],
];
