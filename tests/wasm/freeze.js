// Writes the files of tests/vectors/wallet/saved.tar.xz into the current folder, for saved.test.js.
// U7's wallet has a kit, its reissue, two statements, and an application at each of three stages.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";

import { loadCore } from "../../share/wallet/core.js";
import { MODULE, World } from "./world.js";

const core = await loadCore(MODULE);
const world = new World("--bits 1024 --insecure");
const QUESTION = "--limit 1250.00 --public";
let saved = null;

async function call(name, inputs) {
  const result = await core[name]({ saved, charter: world.charter, ...inputs });
  assert.equal(result.error, null);
  saved = result.saved;
  return result;
}

async function allow(purpose) {
  const { link, frames } = world.invite(`private=0 public=1 limit=125000 purpose=${purpose}`);
  return { link, application: (await call("allow", { link, frames })).frames };
}

await call("takeKit", { kit: world.kit("U7") });
await call("addStatements", { frames: world.read("statements.octo") });
const kit = world.kit("U7", "--reissue");
await call("takeKit", { kit });

const hers = (frames) => world.output("octo-frames select --for borrower", frames);

// Her items have come, and she has not seen them.
const allowed = await allow("Rent");
writeFileSync("application.octo", allowed.application);
writeFileSync("items.octo", hers(world.items(allowed.application, QUESTION)));

// She has chosen to decline, and the desk has not acknowledged it.
const declining = await allow("Seed");
await call("decline", declining);
writeFileSync("decline.octo", (await call("reply", declining)).frames);

// Her answer is ready, and she has not chosen.
const prepared = await allow("Fees");
const frames = world.items(prepared.application, QUESTION);
for (const step of ["review", "prepare"]) await call(step, { ...prepared, frames });

const links = { allowed: allowed.link, declining: declining.link, prepared: prepared.link };
const history = (await call("history")).json;
writeFileSync("saved", saved);
writeFileSync("charter.octo", world.output("octo-frames select --type charter", world.charter));
writeFileSync("facts.json", JSON.stringify({ made: Date.now(), kit, links, history }, null, 1));

// What sending that answer gives. The frozen wallet has not sent it.
await call("send", prepared);
const reply = (await call("reply", prepared)).frames;
assert.equal(world.result(frames, reply).within_limit, true);
writeFileSync("answer.sha256", createHash("sha256").update(reply).digest("hex"));
