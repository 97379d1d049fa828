// Each call of the module that is shipped, through core.js, against the native parties.
import assert from "node:assert/strict";
import { test } from "node:test";

import { loadCore } from "../../share/wallet/core.js";
import { MODULE, World } from "./world.js";

const core = await loadCore(MODULE);
const world = new World("--bits 1024 --insecure");
const { charter } = world;

// Keeps the wallet's bytes from call to call, as a page does.
class Phone {
  saved = null;

  async call(name, inputs) {
    const result = await core[name]({ saved: this.saved, charter, link: this.link, ...inputs });
    if (result.changed) this.saved = result.saved;
    return result;
  }

  async ok(name, inputs) {
    const result = await this.call(name, inputs);
    assert.equal(result.error, null);
    return result;
  }

  async fails(code, name, inputs) {
    const result = await this.call(name, inputs);
    assert.equal(result.error?.code, code, result.error?.message);
    assert.equal(result.frames.length, 0);
    return result;
  }

  async allow(terms) {
    const { link, frames } = world.invite(terms);
    this.link = link;
    return (await this.ok("allow", { frames })).frames;
  }
}

async function phoneOf(id, statements) {
  const phone = new Phone();
  await phone.ok("takeKit", { kit: world.kit(id) });
  if (statements) await phone.ok("addStatements", { frames: world.read(statements) });
  return phone;
}

for (const [limit, within] of [["1250.00", true], ["1249.99", false]]) {
  test(`her answer to a private limit of ${limit} verifies, and leaves only when she sends`, async () => {
    const phone = await phoneOf("U7", "statements.octo");
    const application = await phone.allow();
    assert.deepEqual((await phone.ok("application")).frames, application);
    const frames = world.items(application, `--limit ${limit}`);
    const review = await phone.ok("review", { frames });
    assert.deepEqual(review.json.reports.map((row) => row.balance), ["1000.00", "250.00"]);
    assert.equal(review.frames.length + (await phone.ok("prepare", { frames })).frames.length, 0);
    await phone.fails("missing-frame", "reply");
    await phone.ok("send");
    await phone.fails("second-answer", "decline");
    const reply = await phone.ok("reply");
    assert.equal(reply.changed, false);
    assert.equal(world.result(frames, reply.frames).within_limit, within);
    await phone.ok("finish");
    assert.equal((await phone.ok("status")).json.stage, "sent");

    const history = (await phone.ok("history")).json;
    assert.deepEqual([history.borrower, history.applications[0].state], ["U7", "claimed"]);
    assert.deepEqual(history.reports.map((row) => row.balance), ["1000.00", "0.00", "250.00"]);
  });
}

test("pruning forgets an old application, and gives its room back", async (t) => {
  const phone = await phoneOf("U7", "statements.octo");
  const frames = world.items(await phone.allow(), "--limit 5");
  await phone.ok("review", { frames });
  await phone.ok("prepare", { frames });
  const [size, later] = [phone.saved.length, Date.now() + 400 * 86400e3];
  t.mock.method(Date, "now", () => later);
  await phone.ok("prune", { keep: 0 });
  assert.deepEqual((await phone.ok("history")).json.applications, []);
  assert.ok(phone.saved.length < size / 2);
});

test("an invitation is checked with no kit, and held to the site's coverage", async () => {
  const phone = new Phone();
  const { link, frames } = world.invite("coverage=750000 purpose=Fees");
  assert.equal((await phone.ok("charter")).json.consortium, "test");
  assert.equal((await phone.ok("parseLink", { link })).json.desk, "https://desk.example");
  assert.equal((await phone.ok("show", { link, frames })).json.purpose, "Fees");
  await phone.fails("low-coverage", "show", { link, frames, minCoverage: "0.8" });
  await phone.fails("usage", "show", { link, frames, minCoverage: "1.5" });
  await phone.fails("usage", "parseLink", { link: `${link}\0` });
  await phone.fails("wrong-home", "allow", { link, frames });
  assert.equal(phone.saved, null);
});

test("a review that fails still hands back the wallet, bound to those items", async () => {
  const phone = await phoneOf("U7");
  const frames = world.items(await phone.allow(), "--limit 5");
  const review = await phone.fails("no-answer", "review", { frames });
  assert.deepEqual([review.changed, review.json.unreadable], [true, ["acme", "zenith"]]);
  await phone.fails("second-items", "retry");
  await phone.ok("decline");
  assert.match(`${world.output("octo-frames list", (await phone.ok("reply")).frames)}`, /decline/);
});

test("so does a review that crashes after its checkpoint", async (t) => {
  const phone = await phoneOf("U7", "statements.octo");
  const frames = world.items(await phone.allow(), "--limit 5");
  const real = crypto.getRandomValues.bind(crypto);
  const { mock } = t.mock.method(crypto, "getRandomValues", real);
  await core.review({ saved: phone.saved, link: phone.link, frames });
  // The last draw is the claim's, which comes after the items are examined.
  mock.mockImplementationOnce(() => assert.fail("no more"), 2 * mock.callCount() - 1);
  assert.equal((await phone.fails("system", "review", { frames })).changed, true);
  t.mock.restoreAll();
  await phone.fails("second-items", "retry");
});

test("she can allow a link again until items come, and read what she allowed", async () => {
  const phone = await phoneOf("U8");
  await phone.allow("purpose=Rent");
  assert.equal((await phone.ok("invitation")).json.purpose, "Rent");
  await phone.ok("retry");
  assert.equal((await phone.ok("status")).json.stage, "new");
});

test("a kit is first, the same, reissued, old, or someone else's", async () => {
  const phone = new Phone();
  const [old, kit, other] = [world.kit("U9"), world.kit("U9", "--reissue"), world.kit("U10")];
  const relation = async (link) => (await phone.ok("whoseKit", { kit: link })).json.relation;
  assert.equal(await relation(old), "first");
  await phone.ok("takeKit", { kit: old });
  await phone.allow();
  assert.deepEqual([await relation(old), await relation(kit), await relation(other)], ["same", "newer", "other"]);
  await phone.ok("takeKit", { kit, replace: true });
  assert.equal((await phone.ok("status")).json.stage, "allowed");
  assert.equal(await relation(old), "older");
  await phone.fails("refused", "takeKit", { kit: old });
  assert.equal((await phone.fails("wrong-home", "takeKit", { kit: other })).changed, false);
  const cut = await phone.call("takeKit", { kit: other.slice(0, -9), replace: true });
  assert.deepEqual([cut.changed, cut.error === null], [false, false]);
  await phone.ok("takeKit", { frames: world.output("octo-enroll kit -H ex U10"), replace: true });
  const history = (await phone.ok("history")).json;
  assert.deepEqual([history.borrower, history.applications], ["U10", []]);
});

test("damaged saved bytes, and lengths that wrap in 32 bits, are refused", async () => {
  const phone = await phoneOf("U7");
  const saved = phone.saved.slice();
  saved[saved.length >> 1] ^= 1;
  await phone.fails("damaged", "history", { saved });
  await phone.fails("damaged", "history", { saved: phone.saved.subarray(0, 20) });
  for (const length of [0xffffffff, 0xffffff90]) {
    const frames = world.read("statements.octo");
    frames.writeUInt32BE(length, 12);
    await phone.fails("too-large", "addStatements", { frames });
  }
});

test("without crypto.getRandomValues there is no wallet", async (t) => {
  const phone = await phoneOf("U7");
  t.mock.getter(globalThis, "crypto", () => ({}));
  await assert.rejects(loadCore(MODULE), /getRandomValues/);
  const { link, frames } = world.invite();
  assert.equal((await phone.fails("system", "allow", { link, frames })).changed, false);
});
