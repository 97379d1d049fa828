// Her kit: asking for it, taking it, and whether the phone may keep it.
import { adoptLink, currentLink, dropKit, publishLink, receive } from "./address.js";
import { ask, aside, button, card, choices, heading, line, make, notice, title } from "./screen.js";
import { eraseRecords, isShared, moveToTab, remove } from "./store.js";
import { must } from "./trouble.js";
import { inTurn, owner, take, tellOtherTabs } from "./turns.js";
import { say } from "./words.js";

/**
 * What a screen's controls give to the visit that showed it: something to do before it begins again.
 * @typedef {() => unknown} Errand
 */

const KIT_TROUBLES = { "other-consortium": "other-kit", refused: "old-kit" };

/**
 * @param {"kit" | "link"} wanted though it takes either
 * @param {(errand: Errand) => void} choose
 */
export function pasteForm(wanted, choose) {
  const field = Object.assign(make("input", ""), {
    type: "text", id: "pasted", dir: "ltr", required: true,
    autocomplete: "off", autocapitalize: "none", spellcheck: false,
  });
  const label = Object.assign(make("label", "", say(`paste.${wanted}`)), { htmlFor: field.id });
  const form = make("form", "card", label, field, make("button", "", say("continue")));
  form.onsubmit = (event) => {
    event.preventDefault();
    choose(() => receive(field.value, wanted));
  };
  return form;
}

/**
 * With a wallet here, ticking it moves that into the tab, and there is no way back.
 * @param {boolean} occupied
 * @param {(errand: Errand) => void} choose
 */
export function sharedSwitch(occupied, choose) {
  if (occupied && isShared()) return aside("shared.on");
  const box = Object.assign(make("input", ""), { type: "checkbox", checked: isShared() });
  box.onchange = () =>
    choose(async () => {
      if (!box.checked) sessionStorage.removeItem("shared");
      else if (occupied) await inTurn(moveToTab);
      else await useTabOnly();
      await publishLink();
      if (occupied) tellOtherTabs();
    });
  return make("label", "check", box, make("span", "", say("shared")));
}

/** Leaves any wallet on the phone as it is. */
async function useTabOnly() {
  await remove("pending");
  sessionStorage.setItem("shared", "");
}

/**
 * @param {AbortSignal} signal
 * @param {string} [bank] who is waiting
 * @returns {Promise<Errand>}
 */
export const askForKit = (signal, bank) =>
  ask(signal, (choose) => [
    title("need-kit"),
    bank && line("need-kit.bank", { bank }),
    sharedSwitch(false, choose),
    card(heading("need-kit.what"), line("need-kit.text"), line("need-kit.open"), aside("need-kit.lost")),
    pasteForm("kit", choose),
    aside("kit-stays"),
  ]);

/**
 * Whether she goes on with the new kit.
 * @param {AbortSignal} signal
 * @param {string} id whose that is
 */
async function askToReplace(signal, id) {
  const values = { id, other: await owner() };
  /** @type {"replace" | "keep" | "visit"} */
  const choice = await ask(signal, (choose) => [
    notice("problem", "other-owner", values),
    choices(["replace", "keep"], choose),
    !isShared() && button("visit", () => choose("visit"), "quiet"),
  ]);
  if (choice === "visit") {
    await adoptLink();
    await useTabOnly();
  }
  if (choice === "replace") await inTurn(() => eraseRecords(["wallet", "pending"]));
  return choice !== "keep";
}

/**
 * Takes a kit that has come, and gives whether the wallet now has it.
 * @param {AbortSignal} signal
 * @param {string} kit
 */
export async function takeKit(signal, kit) {
  try {
    const { borrower, relation } = must(await take("whoseKit", { kit }), "bad-kit", KIT_TROUBLES).json;
    const replace = relation === "other";
    if (replace && !(await askToReplace(signal, borrower))) return false;
    if (relation !== "same") {
      must(await take("takeKit", { kit, replace }), "bad-kit", KIT_TROUBLES);
      tellOtherTabs();
    }
    if (!currentLink()) await adoptLink();
    return true;
  } finally {
    if (!signal.aborted) dropKit(kit);
  }
}
