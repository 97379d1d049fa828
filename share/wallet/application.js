// Taking her through a desk's link. The module says what stage she is at, so that a reload, another
// tab or a new day goes on from there; this carries bytes, and asks her twice.
import { leaveLink, settleLink } from "./address.js";
import { consentScreen } from "./consent.js";
import { request } from "./desk.js";
import { call } from "./engine.js";
import { statementPicker } from "./home.js";
import { askForKit, sharedSwitch } from "./kit.js";
import { noteOpening, reportScreen } from "./report.js";
import { anchor, ask, aside, button, choices, details, line, make, notice, wait } from "./screen.js";
import { isShared, read, write } from "./store.js";
import { must, Trouble } from "./trouble.js";
import { hasWallet, owner, saveTap, take, tapOf, tellOtherTabs, workAhead } from "./turns.js";
import { say } from "./words.js";

/**
 * @typedef {import("./consent.js").Invitation} Invitation
 * @typedef {import("./kit.js").Errand} Errand
 * @typedef {{signal: AbortSignal, link: string, desk: string, token: string}} Visit
 * @typedef {{stage: string, inquiry: string, has_reply: boolean}} Status
 */

const INVITATION_TROUBLES = { expired: "expired", "low-coverage": "low-coverage", version: "too-new" };

/** An application made while she read is made again after this long, to check the time afresh. */
const APPLICATION_LIFE = 3 * 60 * 1000;

/** @type {Map<string, Uint8Array>} by inquiry: fetching them again might tell the desk something */
const fetchedItems = new Map();

/** @type {Map<string, string>} by token, how each ended, in case that could not be saved */
const delivered = new Map();

/** @type {Set<string>} the tokens of the applications that a failed save has ended */
const abandoned = new Set();

/**
 * Shows a wait, and gives a line to the desk that reports to it.
 * @param {Visit} visit
 * @param {string} key
 */
const lineTo = (visit, key) => ({ ...visit, tell: wait(visit.signal, key).tell });

/** @type {(visit: Visit) => Promise<Status>} */
const statusOf = async ({ link }) => must(await take("status", { link }), "broken", { swapped: "forged" }).json;

/** @type {(visit: Visit) => Promise<Invitation>} */
const allowedInvitation = async ({ link }) => must(await take("invitation", { link })).json;

/** @type {(toDesk: import("./desk.js").Line, frames: Uint8Array) => Promise<unknown>} */
const postApplication = (toDesk, frames) => request(toDesk, "application", [202], frames);

/**
 * @param {Invitation} invitation
 * @param {(errand: Errand) => void} choose
 */
const waysOut = ({ originator: bank, return_url: url }, choose) => [
  url && /^https?:\/\//.test(url) && anchor(url, make("span", "", say("return", { bank })), "button"),
  button("to-home", () => choose(leaveLink), "quiet"),
];

/**
 * @param {Visit} visit
 * @param {boolean} hasKit
 * @returns {Promise<Errand | undefined>} nothing once she has allowed it
 */
async function offer(visit, hasKit) {
  const { signal, link } = visit;
  const [{ bytes: frames }, id] = await Promise.all([
    request(lineTo(visit, "wait.invitation"), "invitation", [200]),
    hasKit ? owner() : "",
  ]);
  /** @type {Invitation} */
  const invitation = must(await call("show", { link, frames }), "forged", INVITATION_TROUBLES).json;
  if (!hasKit) return askForKit(signal, invitation.originator);
  const shown = Date.now();
  const ahead = workAhead("allow", { link, frames }).catch(() => undefined); // only her tap saves it
  /** @type {"allow" | "decline" | Errand} */
  const choice = await ask(signal, (choose) => [
    ...consentScreen(invitation, id, sharedSwitch(true, choose), choose), aside("kit-stays"),
  ]);
  if (typeof choice === "function") return choice;
  if (choice === "decline") {
    await settleLink(link);
    leaveLink();
    return ask(signal, (choose) => [notice("plain", "not-allowed"), ...waysOut(invitation, choose)]);
  }
  const toDesk = lineTo(visit, "wait.lenders");
  const save = Date.now() - shown < APPLICATION_LIFE ? await ahead : undefined;
  const allowed = must((await save?.()) ?? (await take("allow", { link, frames })), "forged", INVITATION_TROUBLES);
  tellOtherTabs();
  await postApplication(toDesk, allowed.frames);
  return undefined;
}

/**
 * @param {import("./desk.js").Line} toDesk
 * @param {string} link
 * @param {string} inquiry
 */
async function itemsOf(toDesk, link, inquiry) {
  const known = fetchedItems.get(inquiry);
  if (known) return known;
  let reply = await request(toDesk, `items/${inquiry}`, [200, 404]);
  if (reply.status === 404) {
    await postApplication(toDesk, must(await take("application", { link })).frames);
    reply = await request(toDesk, `items/${inquiry}`, [200]);
  }
  fetchedItems.set(inquiry, reply.bytes);
  return reply.bytes;
}

/**
 * If the wallet cannot answer, only she may decline: one sent at once would tell the desk why.
 * @param {Visit} visit
 * @param {string} inquiry
 * @returns {Promise<Errand | undefined>} nothing once her reply has gone
 */
async function review(visit, inquiry) {
  const { signal, link } = visit;
  const [frames, invitation, id] = await Promise.all([
    itemsOf(lineTo(visit, "wait.lenders"), link, inquiry), allowedInvitation(visit), owner(),
  ]);
  const result = await take("review", { link, frames });
  const { json, error } = result;
  if (error?.code === "system" || error?.code === "expired") must(result, "expired");
  const bank = invitation.originator;
  const answerable = !error && !invitation.look;
  const preparing = answerable ? workAhead("prepare", { link, frames }).then((save) => save()) : undefined;
  if (answerable && invitation.hold) noteOpening(inquiry, json.as_of);
  if (invitation.look) await Promise.all([saveTap(inquiry, "look"), settleLink(link)]);
  /** @type {Promise<"send" | "decline" | Errand>} */
  const asking = ask(signal, (choose) => [
    ...(json ? reportScreen(invitation, json, id) : [notice("problem", "unsafe", { bank }), details(error?.message ?? "")]),
    ...(json && error ? statementPicker(signal, choose) : []),
    ...(invitation.look ? waysOut(invitation, choose) : [
      json && make("div", "note unprinted", line(error ? "cannot-answer" : "is-it-right", { bank })),
      choices(error ? ["decline"] : ["send", "decline"], choose),
    ]),
  ]);
  const choice = await Promise.race([asking, Promise.resolve(preparing).then(() => asking)]);
  if (typeof choice === "function") return choice;
  await saveTap(inquiry, choice);
  return deliver(visit, preparing);
}

/**
 * Carries out her saved tap, and sends the saved reply until the desk has it.
 * @param {Visit} visit
 * @param {Promise<unknown>} [preparing] the answer that this tab is working out
 * @returns {Promise<undefined>}
 */
async function deliver(visit, preparing) {
  const { signal, link } = visit;
  const toDesk = lineTo(visit, "wait.reply");
  await navigator.locks.request(`reply ${visit.token}`, { signal }, async () => {
    let status = await statusOf(visit);
    const tap = status.stage === "allowed" && (await tapOf(status.inquiry));
    if (tap === "send" || tap === "decline") {
      tellOtherTabs();
      if (tap === "send") await preparing;
      must(await take(tap, { link }));
      status = await statusOf(visit);
    }
    if (status.stage !== "sending" && status.stage !== "declining") return;
    if (!status.has_reply) {
      const frames = await itemsOf(toDesk, link, status.inquiry);
      must(await take("prepare", { link, frames }), "broken", { expired: "expired" });
    }
    await request(toDesk, "answer", [204], must(await take("reply", { link })).frames);
    delivered.set(visit.token, status.stage === "sending" ? "sent" : "declined");
    await take("finish", { link }).catch(() => {}); // at worst the same bytes go again
  });
  return undefined;
}

/** @type {(visit: Visit) => Promise<Errand>} */
async function advance(visit) {
  for (;;) {
    const status = (await hasWallet()) ? await statusOf(visit) : undefined;
    const stage = (status && delivered.get(visit.token)) ?? status?.stage;
    if (stage === "sent" || stage === "declined") {
      const invitation = await allowedInvitation(visit);
      await settleLink(visit.link).catch(() => {}); // it has gone, whatever the phone can store
      return ask(visit.signal, (choose) => [
        notice(stage === "sent" ? "done" : "plain", stage, { bank: invitation.originator }),
        ...waysOut(invitation, choose),
      ]);
    }
    let errand;
    if (!status || stage === "new") errand = await offer(visit, Boolean(status));
    else if (stage === "looked" || (stage === "allowed" && (await tapOf(status.inquiry) ?? "look") === "look")) {
      errand = await review(visit, status.inquiry);
    } else errand = await deliver(visit);
    if (errand) return errand;
  }
}

/**
 * The wallet may have examined items and forgotten it, so this link must not be taken up again.
 * Storage has just failed, so the mark goes wherever it still can.
 * @param {string} token
 */
async function abandon(token) {
  abandoned.add(token);
  const key = `abandoned:${token}`;
  await Promise.allSettled([
    async () => sessionStorage.setItem(key, "yes"),
    async () => isShared() || localStorage.setItem(key, "yes"),
    () => write(key, true),
  ].map((mark) => mark()));
  tellOtherTabs();
}

/** @param {string} token */
async function isAbandoned(token) {
  const key = `abandoned:${token}`;
  return abandoned.has(token) || sessionStorage.getItem(key) || localStorage.getItem(key) || read(key);
}

/**
 * @param {AbortSignal} signal
 * @param {string} link
 * @returns {Promise<Errand>}
 */
export async function followLink(signal, link) {
  /** @type {{desk: string, token: string}} */
  const { desk, token } = must(await call("parseLink", { link }), "bad-link").json;
  if (await isAbandoned(token)) throw new Trouble("unsaved");
  try {
    return await advance({ signal, link, desk, token });
  } catch (error) {
    if (error instanceof Trouble && error.kind === "not-hers") must(await take("retry", { link }));
    if (!(error instanceof Trouble) || error.kind !== "storage") throw error;
    await abandon(token);
    throw new Trouble("unsaved", error.message);
  }
}
