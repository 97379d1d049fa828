// The frozen wallet of tests/vectors opens whole, and each of its applications goes on.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { loadCore } from "../../share/wallet/core.js";
import { BUILD, MODULE } from "./world.js";

const ARCHIVE = fileURLToPath(new URL("../vectors/wallet/saved.tar.xz", import.meta.url));
const frozen = (name) => new Uint8Array(execFileSync("tar", ["-xOf", ARCHIVE, name]));
const text = (name) => new TextDecoder().decode(frozen(name));

const core = await loadCore(MODULE);
const { made, kit, links, history } = JSON.parse(text("facts.json"));
Date.now = () => made;

// Returns a function that makes calls on one copy of the wallet.
function thaw(link) {
  let saved = frozen("saved");
  return async (name, inputs) => {
    const result = await core[name]({ saved, link, ...inputs });
    assert.equal(result.error, null);
    saved = result.saved;
    return result;
  };
}

// A later release may add fields.
function assertKeeps(now, then, path) {
  if (typeof then !== "object" || then === null) return assert.equal(now, then, path);
  if (Array.isArray(then)) assert.equal(now?.length, then.length, path);
  for (const key of Object.keys(then)) assertKeeps(now?.[key], then[key], `${path}.${key}`);
}

test("her reissued kit, statements, reports and applications are there", async () => {
  const call = thaw();
  assertKeeps((await call("history")).json, history, "history");
  assert.deepEqual([history.total, history.applications.length], ["1250.00", 3]);
  assert.equal((await call("whoseKit", { kit, charter: frozen("charter.octo") })).json.relation, "same");
});

test("an application that she allowed is sent again, and its items open", async () => {
  const call = thaw(links.allowed);
  const frames = frozen("items.octo");
  assert.equal((await call("status")).json.stage, "allowed");
  assert.equal((await call("invitation")).json.purpose, "Rent");
  assert.deepEqual((await call("application")).frames, frozen("application.octo"));
  const { reports } = (await call("review", { frames })).json;
  assert.deepEqual(reports.map((row) => row.balance), ["1000.00", "250.00"]);
  await call("prepare", { frames });
  await call("send");
  const listing = execFileSync(`${BUILD}/bin/octo-frames`, ["list"], { input: (await call("reply")).frames });
  assert.match(`${listing}`, /^live_claim .*\nlive_answer /);
});

test("her decline stands, and is sent again", async () => {
  const link = links.declining;
  assert.deepEqual((await thaw(link)("reply")).frames, frozen("decline.octo"));
  assert.equal((await core.send({ saved: frozen("saved"), link })).error?.code, "second-answer");
});

test("a prepared answer leaves as the bytes that the originator verified", async () => {
  const call = thaw(links.prepared);
  await call("send");
  const { frames } = await call("reply");
  assert.equal(createHash("sha256").update(frames).digest("hex"), text("answer.sha256"));
});
