// A consortium with a real desk under lighttpd, a server for the wallet's site, and between her
// and the desk a relay that records her requests and can spoil them. All are on loopback.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";

export const BUILD = fs.realpathSync(process.env.OCTO_BUILD);
const PATIENCE = Number(process.env.OCTO_PATIENCE ?? 180) * 1000;
const TYPES = {
  ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml",
  ".json": "application/json", ".wasm": "application/wasm",
};

/** Waits until `probe` gives something. */
export async function until(what, probe, patience = PATIENCE) {
  for (const deadline = Date.now() + patience; Date.now() < deadline; await sleep(50)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`gave up waiting for ${typeof what === "function" ? await what() : what}`);
}

async function listen(handler) {
  const server = http.createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return Object.assign(server, {
    port: server.address().port,
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => server.close().closeAllConnections(),
  });
}

export async function freePorts(count) {
  const servers = await Promise.all(Array.from({ length: count }, () => listen()));
  await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  return servers.map(({ port }) => port);
}

const compressed = new Map();

function compressedFiles(folder, encoding) {
  const key = `${encoding} ${folder}`;
  const compress = encoding === "br" ? brotliCompressSync : gzipSync;
  if (!compressed.has(key)) {
    compressed.set(key, new Map(fs.readdirSync(folder).map((name) => [name, compress(fs.readFileSync(`${folder}/${name}`))])));
  }
  return compressed.get(key);
}

/** Serves a site as the manual asks, at a new origin, where a browser has nothing stored yet. */
export async function serveSite(folder, { headers = true, encoding = "gzip" } = {}) {
  const rules = fs.readFileSync(`${folder}/_headers`, "utf8").matchAll(/^ +(.*?): (.*)/gm);
  const policy = headers ? Object.fromEntries([...rules].map(([, name, value]) => [name, value])) : {};
  const files = compressedFiles(folder, encoding);
  const asked = [];
  const server = await listen((request, reply) => {
    const name = request.url.slice(1) || "index.html";
    asked.push({ name, size: files.get(name)?.length, said: JSON.stringify([request.url, request.headers]) });
    if (!files.has(name)) return reply.writeHead(404).end();
    return reply.writeHead(200, {
      ...policy,
      "Content-Type": TYPES[path.extname(name)] ?? "application/octet-stream",
      "Content-Encoding": encoding,
      "Cache-Control": name === "index.html" ? "no-cache" : "max-age=31536000, immutable",
    }).end(files.get(name));
  });
  return Object.assign(server, { asked });
}

/**
 * `relay.spoil(call)` may give "drop", "stall", or a reply of its own. It is asked twice, the second
 * time with the desk's reply, and never about a preflight.
 */
async function startRelay(port) {
  const relay = await listen(async (request, reply) => {
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const call = { step: request.url.split("/")[2], body, token: request.headers.authorization };
    const spoil = () => request.method !== "OPTIONS" && relay.spoil?.(call);
    if (request.method !== "OPTIONS") relay.calls.push(call);
    let outcome = spoil();
    if (!outcome) {
      const { method, headers, url } = request;
      const onward = http.request({ host: "127.0.0.1", port, path: url, method, headers, agent: false });
      try {
        const [got] = await once(onward.end(body), "response");
        call.reply = { status: got.statusCode, headers: got.headers, body: Buffer.concat(await got.toArray()) };
        outcome = spoil() || call.reply;
      } catch {
        outcome = "drop";
      }
    }
    if (outcome === "drop") return request.socket.destroy();
    if (outcome === "stall") return undefined;
    const usual = { "access-control-allow-origin": "*", "cache-control": "no-store" };
    const headers = { ...usual, ...outcome.headers, "content-length": outcome.body.length };
    delete headers["transfer-encoding"];
    return reply.writeHead(outcome.status, headers).end(outcome.body);
  });
  return Object.assign(relay, { calls: [] });
}

/** The bank's side of a desk. */
export function bankAt(api, token) {
  let references = 0;
  async function call(where, body) {
    const reply = await fetch(`${api}/v1/cases${where}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json", Connection: "close" },
    });
    if (!reply.ok) throw new Error(`the desk said ${await reply.text()}`);
    return reply.json();
  }
  return {
    invite: (terms) => call("", { reference: `LN-${++references}`, ...terms }),
    status: (made) => call(`/${made.case}`),
    release: (made) => call(`/${made.case}/release`, {}),
    outcome: (made, patience) => until("the case's end", async () => {
      const now = await call(`/${made.case}`);
      return !["invited", "asking", "reviewing"].includes(now.state) && now;
    }, patience),
  };
}

export async function startWorld(lenders, users, charterFlags) {
  const folder = fs.mkdtempSync(`${os.tmpdir()}/octo-wallet.`);
  process.on("exit", () => spawnSync("rm", ["-rf", folder]));
  function run(tool, ...words) {
    const { status, stdout, stderr, error } = spawnSync(tool, words, { cwd: folder, maxBuffer: 1 << 28 });
    if (status !== 0) throw new Error(`${tool} failed: ${error ?? stderr}`);
    return stdout;
  }
  run(fileURLToPath(new URL("consortium", import.meta.url)), `${lenders}`, `${users}`, ...charterFlags);
  const [desk, api, unused] = await freePorts(3);
  const relay = await startRelay(desk);
  const token = run("octo-desk", "setup", "-H", "orbit", "--address", relay.url, "--wallet",
    "https://wallet.example/", "--ssh", "bin/ssh").toString().trim();
  const server = spawn("lighttpd", ["-D", "-f", `${BUILD}/share/octopus/desk/demo.conf`], {
    stdio: "ignore",
    env: {
      ...process.env, OCTO_HOME: `${folder}/orbit`, OCTO_PREFIX: BUILD, OCTO_DESK_BIND: "127.0.0.1",
      OCTO_DESK_PORT: desk, OCTO_DESK_BANK: `127.0.0.1:${api}`, OCTO_DEMO_WALLET: `127.0.0.1:${unused}`,
      OCTO_DEMO_SITE: "/nonexistent",
    },
  });
  process.prependListener("exit", () => server.kill());
  await until("lighttpd", () => fetch(`http://127.0.0.1:${api}/`, { headers: { Connection: "close" } }).catch(() => null));
  return {
    folder, run, relay,
    officer: `http://127.0.0.1:${api}/#token=${token}`,
    bank: bankAt(`http://127.0.0.1:${api}`, token),
    write: (name, text) => fs.writeFileSync(`${folder}/${name}`, text),
    site(name, ...flags) {
      run("octo-wallet", "site", "--charter", "charter.octo", ...flags, name);
      return `${folder}/${name}`;
    },
    kit: (site, id, ...flags) =>
      run("octo-enroll", "kit", "-H", "ex", "--wallet", `${site.url}/`, ...flags, "--", id).toString().trim(),
  };
}

/** A desk's link, for the wallet at another origin. */
export const linkAt = (site, made) => `${site.url}/${new URL(made.link).hash}`;
