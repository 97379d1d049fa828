// What a person does in a tab: she reads its words, and taps buttons by their labels.
import assert from "node:assert/strict";
import fs from "node:fs";

import { tools } from "./browsers.js";
import { until } from "./world.js";

const AXE = fs.readFileSync(tools.resolve("axe-core/axe.min.js"), "utf8");

function press(label) {
  const controls = [...document.querySelectorAll("main button, main label")];
  const control = controls.find((each) => each.innerText.trim().startsWith(label));
  control?.click();
  return Boolean(control);
}

async function findings() {
  const { violations } = await window.axe.run(document, { resultTypes: ["violations"], preload: false });
  const page = document.documentElement;
  const small = [...document.querySelectorAll("button")].filter((each) => each.offsetWidth && each.offsetHeight < 44);
  return [
    ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...(page.scrollWidth > page.clientWidth ? ["it is wider than the screen"] : []),
    ...small.map((each) => `${each.innerText} is too small to tap`),
  ];
}

export async function openTab(browser, url) {
  const raw = await browser.newTab();
  const run = (work, ...values) => raw.evaluate(`(${work})(...${JSON.stringify(values)})`);
  const text = () => run(() => document.querySelector("main")?.innerText ?? "").catch(() => "");
  const wanted = (what) => async () => `${what}; the page says:\n${await text()}`;
  const tab = {
    ...raw, run, text,
    buttons: () => run(() => [...document.querySelectorAll("main button")].map((each) => each.innerText.trim())),
    /** Waits for those words, and gives all that the page then says. */
    async sees(words) {
      await raw.front();
      return until(wanted(`"${words}"`), async () => {
        const now = await text();
        return now.includes(words) && now;
      });
    },
    async tap(label) {
      await raw.front();
      await until(wanted(`a button "${label}"`), () => run(press, label));
    },
    async paste(link) {
      await until(wanted("a field"), () => run((value) => {
        const field = document.querySelector("input[type=text]");
        return Boolean(field && (field.value = value));
      }, link));
      await tab.tap("Continue");
    },
    speak: (tag) => run((value) =>
      Object.assign(document.querySelector("select"), { value }).dispatchEvent(new Event("change")), tag),
    /** Like sees(), and the screen must pass axe-core. With OCTO_SCREENS=DIR, keeps its picture. */
    async shows(name, words) {
      const said = await tab.sees(words);
      if (!(await run(() => "axe" in window))) await raw.evaluate(`(function () { ${AXE}\n}).call(window)`);
      assert.deepEqual(await run(findings), [], `the screen ${name}`);
      if (process.env.OCTO_SCREENS) await raw.picture(`${process.env.OCTO_SCREENS}/${name}.png`);
      return said;
    },
  };
  if (url) await raw.goto(url);
  return tab;
}
