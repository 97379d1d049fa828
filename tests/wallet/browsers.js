// Chromium, Firefox and WebKit behind one small interface. Each keeps off the network.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";

import { BUILD, freePorts, until } from "./world.js";

export const tools = createRequire(`${BUILD}/browser-tools/`);
const PHONE = { width: 320, height: 640 };

function onPath(...names) {
  const places = names.flatMap((name) => process.env.PATH.split(":").map((folder) => `${folder}/${name}`));
  const found = places.find((place) => fs.existsSync(place));
  if (!found) throw new Error(`${names[0]} is not on PATH; install it`);
  return found;
}

const LAUNCHES = {
  chromium: () => ({
    executablePath: onPath("chromium", "chromium-browser"),
    args: [
      "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
      "--disable-component-update", "--disable-sync", "--no-proxy-server", "--lang=en-US",
      "--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
    ],
    defaultViewport: { ...PHONE, deviceScaleFactor: process.env.OCTO_SCREENS ? 1.5 : 1 },
  }),
  firefox: () => ({
    browser: "firefox",
    executablePath: onPath("firefox-esr", "firefox"),
    extraPrefsFirefox: { "network.dns.disabled": true, "network.proxy.type": 0, "intl.accept_languages": "en-US" },
    defaultViewport: PHONE,
  }),
};

function killGroup(child) {
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // It has gone already.
  }
}

async function withPuppeteer(name, profile) {
  const browser = await tools("puppeteer-core").launch({
    ...LAUNCHES[name](), userDataDir: profile, timeout: 180_000, protocolTimeout: 600_000,
  });
  const child = browser.process();
  const gone = once(child, "exit");
  return {
    pid: child.pid,
    async newTab() {
      const page = await browser.newPage();
      page.setDefaultTimeout(180_000);
      return {
        page,
        evaluate: (script) => page.evaluate(script),
        goto: (url) => page.goto(url),
        reload: () => page.reload(),
        front: () => page.bringToFront(),
        close: () => page.close(),
        picture: (path) => page.screenshot({ path, fullPage: true }),
      };
    },
    async kill() {
      killGroup(child);
      await gone;
      // Puppeteer now takes its settings out of Firefox's profile, which a new launch would race.
      const backups = ["prefs.js.puppeteer", "user.js.puppeteer"].map((each) => `${profile}/${each}`);
      await until("a tidy profile", () => !backups.some((each) => fs.existsSync(each)), 10_000).catch(() => {});
    },
  };
}

/** WebKitGTK has no headless mode, and only WebDriver, which has one current tab at a time. */
async function withWebDriver() {
  const [port] = await freePorts(1);
  const child = spawn("xvfb-run", ["-a", onPath("WebKitWebDriver"), `--port=${port}`, "--host=127.0.0.1"], {
    stdio: "ignore", detached: true, env: { ...process.env, LANG: "en_US.UTF-8", LANGUAGE: "en_US" },
  });
  process.on("exit", () => killGroup(child));
  let base = `http://127.0.0.1:${port}`;
  async function send(path, body, method = body ? "POST" : "GET") {
    const { value } = await (await fetch(base + path, { method, body: body && JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await until("WebKitWebDriver", () => send("/status").catch(() => null));
  const capabilities = { alwaysMatch: { timeouts: { script: 180_000 } } };
  base += `/session/${(await send("/session", { capabilities })).sessionId}`;
  const first = await send("/window");
  return {
    async newTab() {
      await send("/window", { handle: first });
      const { handle } = await send("/window/new", { type: "tab" });
      const inTab = (...request) => send("/window", { handle }).then(() => send(...request));
      return {
        evaluate: (script) => inTab("/execute/sync", { script: `return ${script}`, args: [] }),
        goto: (url) => inTab("/url", { url }),
        reload: () => inTab("/refresh", {}),
        front: () => send("/window", { handle }),
        close: () => inTab("/window", undefined, "DELETE"),
        picture: async (path) => fs.writeFileSync(path, await inTab("/screenshot"), "base64"),
      };
    },
    kill: async () => killGroup(child),
  };
}

export function launch(name, profile) {
  if (name === "webkit") return withWebDriver();
  if (!LAUNCHES[name]) throw new Error(`no browser ${name}; name chromium, firefox or webkit`);
  return withPuppeteer(name, profile);
}
