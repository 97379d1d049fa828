// The loan officer's page: makes a case, shows its link, waits for the result, and pays or releases.
// It calls only its own origin, and puts what the desk sends into the page only as text.
import { explainTrouble, Refusal } from "./problems.js";

/**
 * @typedef {import("./problems.js").Problem} Problem
 * @typedef {{within_limit?: boolean, sum?: string, count?: number, hold?: string, borrower: string,
 *     limits?: {figure: string, limit: string, within: boolean}[], lenders_answered: number,
 *     lenders_total: number}} Result
 * @typedef {{case: string, reference: string, link: string, state: string, expires: string,
 *     hold_state: string | null, payout?: string, cases_last_day: number,
 *     failed_applications: number, result?: Result, problem?: Problem, trouble?: Problem}} Case
 */

const POLL_MILLISECONDS = 700;
const OPEN_STATES = ["invited", "asking", "reviewing"];

/** @type {Record<string, string>} */
const FIGURES = {
  sum: "Total debt",
  count: "Number of lenders",
  instalment: "Monthly instalments",
  arrears: "Arrears",
};

/** @type {Record<string, string>} */
const SUMMARIES = {
  invited: "Waiting for the applicant to open her link.",
  asking: "She has allowed the check. Asking the lenders.",
  reviewing: "She is reading what the lenders report.",
  answered: "She has answered. That is no approval: the decision is yours.",
  declined: "She declined.",
  cancelled: "The case was cancelled.",
  expired: "The time ran out. Create a new link to try again.",
  failed: "The check failed, so there is no result.",
};

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/** @param {string} id */
const part = (id) => find(`#${id}`, HTMLElement);

/**
 * @param {string} form
 * @param {string} name
 */
const input = (form, name) => find(`#${form} [name=${name}]`, HTMLInputElement);

const kind = find("[name=kind]", HTMLSelectElement);
let timer = 0;
let pictured = "";
let turn = 0; // a reply that a later request has overtaken is not shown

/**
 * @param {string} text
 * @param {string} [field] the name of the input that it is about
 */
function warn(text, field) {
  if (part("alert").textContent !== text) part("alert").textContent = text;
  part("alert").hidden = !text;
  for (const each of document.querySelectorAll("input")) {
    each.setAttribute("aria-invalid", String(each.name === field));
    if (each.name === field) each.focus();
  }
}

function showSignIn() {
  const signedIn = sessionStorage.getItem("token") !== null;
  part("sign-in").hidden = signedIn;
  part("request").hidden = part("sign-out").hidden = !signedIn;
}

function signOut() {
  sessionStorage.clear();
  clearTimeout(timer);
  turn++;
  part("case").hidden = true;
  showSignIn();
}

/**
 * @param {string} path
 * @param {object} [body]
 */
async function call(path, body) {
  const reply = await fetch(`/v1/cases${path}`, {
    method: body ? "POST" : "GET",
    body: body ? JSON.stringify(body) : null,
    headers: {
      Authorization: `Bearer ${sessionStorage.getItem("token")}`,
      "Content-Type": "application/json",
    },
    mode: "same-origin",
    redirect: "error",
  }).catch(() => null);
  if (reply?.ok) return reply;
  if (reply?.status === 401) signOut();
  throw new Refusal((await reply?.json().catch(() => null)) ?? { code: "unreachable" });
}

/**
 * The desk names her only in a result, so until then this is the id that the case was made with.
 * @param {Case} shown
 */
const applicantOf = (shown) => shown.result?.borrower ?? sessionStorage.getItem(`applicant:${shown.case}`);

/**
 * @param {Case} shown
 * @returns {string[][]} each row's name, value and class
 */
function factsOf(shown) {
  const { result } = shown;
  const trouble = shown.problem ?? shown.trouble;
  const rows = [["Your reference", shown.reference]];
  if (result) {
    for (const { figure, limit, within } of result.limits ?? []) {
      const verdict = `${within ? "Within" : "Over"} the limit of ${limit}`;
      rows.push([FIGURES[figure] ?? figure, verdict, within ? "good" : "bad"]);
    }
    if (result.sum !== undefined) rows.push(["Total debt", result.sum]);
    if (result.count !== undefined) rows.push(["Number of lenders", String(result.count)]);
    rows.push(["Lenders that answered", `${result.lenders_answered} of ${result.lenders_total}`]);
  }
  if (trouble) {
    rows.push(["Trouble", explainTrouble(trouble, OPEN_STATES.includes(shown.state)), "bad"]);
    rows.push(["For support staff", trouble.detail, "hint"]);
  }
  if (shown.hold_state) rows.push(["Hold", [result?.hold, shown.hold_state].join(" ").trim()]);
  if (shown.payout) rows.push(["Payout reference", shown.payout]);
  if (OPEN_STATES.includes(shown.state)) {
    rows.push(["Open until", new Date(shown.expires).toLocaleTimeString()]);
  }
  const again = shown.cases_last_day > 1 ? "bad" : "";
  rows.push(["Her cases in the last day", String(shown.cases_last_day), again]);
  if (shown.failed_applications) {
    rows.push(["Failed uses of the link", String(shown.failed_applications), "bad"]);
  }
  return rows;
}

/** @param {string[]} fact */
function rowOf([name = "", value = "", mark = ""]) {
  const row = document.createElement("tr");
  row.append(
    Object.assign(document.createElement("th"), { textContent: name, scope: "row" }),
    Object.assign(document.createElement("td"), { textContent: value, className: mark }),
  );
  return row;
}

/** @param {Case} shown */
async function showInvitation(shown) {
  const image = find("#qr", HTMLImageElement);
  URL.revokeObjectURL(image.src);
  image.removeAttribute("src");
  find("#link", HTMLTextAreaElement).value = find("#open", HTMLAnchorElement).href = shown.link;
  const picture = await (await call(`/${shown.case}/qr.svg`)).blob();
  if (sessionStorage.getItem("case") !== shown.case) return;
  image.src = URL.createObjectURL(picture);
  pictured = shown.case;
}

/** @param {Case} shown */
async function show(shown) {
  const open = OPEN_STATES.includes(shown.state);
  const paid = shown.hold_state === "paid" || shown.hold_state === "booked";
  sessionStorage.setItem("case", shown.case);
  part("applicant").textContent = `Applicant ${applicantOf(shown) ?? ""}`;
  part("state").textContent = part("state").dataset["state"] = shown.state;
  part("summary").textContent = paid
    ? "The payout is recorded. Send the money once for its reference."
    : (SUMMARIES[shown.state] ?? "");
  part("facts").replaceChildren(...factsOf(shown).map(rowOf));
  part("invitation").hidden = shown.state !== "invited";
  part("pay").hidden = !(shown.result && shown.hold_state === "open");
  part("release").hidden = !open && shown.hold_state !== "open";
  part("release").textContent = open ? "Cancel the case" : "Do not lend, and release the hold";
  part("case").hidden = false;
  if (shown.state === "invited" && pictured !== shown.case) await showInvitation(shown);
}

/**
 * Makes a request and shows its case. Then polls, while the case may still change by itself.
 * @param {string} path
 * @param {Record<string, unknown>} [body]
 * @param {boolean} [recovering] whether the alert is from a poll that failed
 */
async function update(path, body, recovering = false) {
  const mine = ++turn;
  let again = true;
  let failed = false;
  clearTimeout(timer);
  if (body || recovering) warn("");
  try {
    const shown = /** @type {Case} */ (await (await call(path, body)).json());
    if (body?.["id"]) sessionStorage.setItem(`applicant:${shown.case}`, String(body["id"]));
    if (mine !== turn) return;
    await show(shown);
    again = OPEN_STATES.includes(shown.state);
  } catch (error) {
    failed = true;
    const refusal = error instanceof Refusal ? error : new Refusal({ code: "", status: 0, detail: String(error) });
    again = refusal.code !== "no-case";
    warn(refusal.message, refusal.field);
  }
  const current = sessionStorage.getItem("case");
  if (!again || !current || mine !== turn) return;
  const retry = failed && !body;
  timer = window.setTimeout(() => update(`/${current}`, undefined, retry), POLL_MILLISECONDS);
}

/** @param {string[]} names */
function filled(names) {
  const fields = names.map((name) => [name, input("request", name).value.trim()]);
  return Object.fromEntries(fields.filter(([, value]) => value));
}

function requestOf() {
  const common = filled(["id", "reference", "purpose"]);
  if (kind.value === "look") return { ...common, look: true };
  const question =
    kind.value === "ask" ? { ask: ["sum", "count"] } : { limits: filled(Object.keys(FIGURES)) };
  return { ...common, ...filled(["hold", "hold_instalment"]), ...question };
}

/**
 * @param {string} id
 * @param {() => unknown} act
 */
function onSubmit(id, act) {
  part(id).addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
}

// A link may bring the token in its fragment, which no server is sent.
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) sessionStorage.setItem("token", token);
  history.replaceState(null, "", location.pathname);
  showSignIn();
}

onSubmit("sign-in", () => {
  sessionStorage.setItem("token", input("sign-in", "token").value.trim());
  input("sign-in", "token").value = "";
  warn("");
  showSignIn();
});
onSubmit("request", () => {
  input("pay", "payout").value = "";
  return update("", requestOf());
});
onSubmit("pay", () =>
  update(`/${sessionStorage.getItem("case")}/pay`, { payout: input("pay", "payout").value }),
);
part("release").addEventListener("click", () =>
  update(`/${sessionStorage.getItem("case")}/release`, {}),
);
part("copy").addEventListener("click", () =>
  navigator.clipboard.writeText(find("#link", HTMLTextAreaElement).value),
);
part("sign-out").addEventListener("click", signOut);
kind.addEventListener("change", () => {
  find("[name=limits]", HTMLFieldSetElement).disabled = kind.value !== "limits";
  find("[name=loan]", HTMLFieldSetElement).disabled = kind.value === "look";
});
window.addEventListener("hashchange", takeToken);

takeToken();
if (sessionStorage.getItem("case")) await update(`/${sessionStorage.getItem("case")}`);
