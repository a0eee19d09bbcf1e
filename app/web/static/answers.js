// Live previews and drafts. Every page works without this script.
import { keptFor } from "./kept.js";

const PAUSE_MS = 300;
const RETRY_MS = 4000;
const TIMEOUT_MS = 15000;
const OFFLINE = "The server cannot be reached.";
const KEPT = "What you type is kept in this browser, and sent when the server is back and this page is open.";
const NOT_KEPT = "This browser cannot keep what you type, so leave the page open: it will try again.";
const REPLACED = "Your answer replaced this one, which was saved from another tab or device:";
const UNSENT = "This browser has kept text that is not among your answers. ";
const NEVER_SENT = "You typed this in this browser, but it may not have reached the server:";

const form = document.querySelector("form[data-preview], form[data-sheet]");
const saves = Boolean(form?.dataset.saves);
let submitting = false;

function grow(input) {
  input.style.height = "auto";
  input.style.height = `${input.scrollHeight + input.offsetHeight - input.clientHeight}px`;
}

// What scrolls sideways must be within reach of the keyboard.
function reachOverflow(root) {
  for (const box of root.querySelectorAll(".formula")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

async function ask(address, body) {
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", Accept: "application/json" },
      body,
      keepalive: body?.length < 4000, // It outlives the page, but only a small request may.
      signal: AbortSignal.timeout?.(TIMEOUT_MS),
    });
    const reply = await response.json();
    if (response.ok) return reply;
    return { failure: reply.error || OFFLINE, retry: response.status === 429 || response.status >= 500 };
  } catch {
    return { failure: OFFLINE, retry: true, isDown: true };
  }
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function tellOfOutage(preface = "") {
  const waiting = answers.filter((answer) => answer.isWaiting);
  const fate = waiting.every((answer) => answer.isKept) ? KEPT : NOT_KEPT;
  const words = waiting.length ? `${preface}${OFFLINE} ${fate}` : "";
  if (outage.textContent === words) return;
  outage.replaceChildren(...(words ? [element("p", { className: "notice warn" }, words)] : []));
}

class Answer {
  isPending = false; // The server has yet to read it.
  isUnsaved = false;
  isWaiting = false; // For the server to come back.
  isCutOff = false; // It did not even refuse.
  isKept = false;

  constructor(input) {
    this.input = input;
    this.box = input.closest(".answer");
    this.output = this.box.querySelector("output");
    this.state = this.box.querySelector(".saving");
    this.seen = input.defaultValue; // What the server holds, as far as this tab knows.
    this.unanswered = []; // Texts that may have reached it all the same.
    input.addEventListener("input", () => this.typed());
  }

  get isChanged() {
    return this.isUnsaved || this.input.value !== this.seen;
  }

  set(text) {
    this.input.value = text;
    this.input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  say(words, failed = false) {
    this.state.textContent = saves ? words : "";
    this.state.classList.toggle("failed", failed);
    this.output.classList.toggle("outdated", failed);
  }

  keep() {
    this.isKept = kept.keep(this.input.name, this.input.value, [this.seen, ...this.unanswered]);
  }

  typed() {
    grow(this.input);
    this.box.classList.add("changed");
    this.isPending = true;
    this.isUnsaved = saves && this.isChanged;
    if (this.isUnsaved || !saves) this.keep();
    if (!this.state.classList.contains("failed")) this.say("Saving…");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), PAUSE_MS);
  }

  // One request at a time, so that an older draft never overtakes a newer one.
  send() {
    clearTimeout(this.timer);
    if (this.isPending) this.sending ??= this.exchange().finally(() => { this.sending = null; });
    return this.sending;
  }

  async exchange() {
    const text = this.input.value;
    const draft = saves ? { seen: this.seen, saves: this.isUnsaved } : {};
    if (draft.saves) {
      this.unanswered = [...this.unanswered.filter((one) => one !== text).slice(-4), text];
      this.keep();
    }
    const reply = await ask(form.dataset.preview, JSON.stringify({ label: this.input.name, text, ...draft }));
    if (reply.failure) return this.failed(reply);
    if (reply.replaced && !this.unanswered.includes(reply.replaced)) this.offer(REPLACED, reply.replaced);
    if (draft.saves) Object.assign(this, { seen: text, unanswered: [] });
    if (this.input.value !== text) return this.exchange();
    this.isPending = this.isUnsaved = this.isWaiting = false;
    if (saves) kept.forget(this.input.name);
    this.output.innerHTML = reply.html;
    this.input.setAttribute("aria-invalid", Boolean(reply.error));
    reachOverflow(this.output);
    this.say("Saved");
    tellOfOutage();
  }

  failed(reply) {
    this.isWaiting = reply.retry && this.isUnsaved;
    this.isCutOff = reply.isDown;
    this.say(this.isWaiting && this.isKept ? "Kept in this browser" : "Not saved", true);
    this.output.textContent = reply.failure;
    if (reply.retry) this.timer = setTimeout(() => this.send(), RETRY_MS * (1 + Math.random()));
    tellOfOutage();
  }

  // Another text for this answer, beside the one in the box.
  offer(words, text, settled = () => {}) {
    const notice = element("div", { className: "notice warn other-text", role: "status" }, words, element("pre", {}, text));
    const button = (name, action) => {
      const onclick = () => {
        action();
        settled();
        notice.remove();
        this.input.focus();
      };
      notice.append(element("button", { type: "button", className: "small", onclick }, name));
    };
    if (isEditable(this.input)) button("Use this text", () => this.set(text));
    button("Dismiss", () => {});
    this.box.append(notice);
    return notice;
  }

  // What an earlier page left is sent by itself only if that replaces nothing newer.
  recover() {
    for (const [index, entry] of kept.left(this.input.name).entries()) {
      const { text, seen, forget } = entry;
      if (!saves && form.dataset.preview) {
        if (index) forget();
        else if (text !== this.input.value) this.set(text);
      } else if (text === this.input.value) {
        forget();
      } else if (isEditable(this.input) && !this.isChanged && seen.includes(this.seen)) {
        this.set(text);
        if (this.isKept) forget();
      } else if (text.trim()) {
        this.offer(NEVER_SENT, text, forget).classList.add("unsent");
      } else {
        forget();
      }
    }
  }
}

function isEditable(input) {
  return Boolean(form.dataset.preview) && !input.readOnly;
}

function recover() {
  answers.forEach((answer) => answer.recover());
  if (!form?.querySelector(".unsent")) return;
  const onclick = () => {
    form.querySelector(".unsent button")?.focus();
    pointer.remove();
  };
  const button = element("button", { type: "button", className: "small", onclick }, "Show it");
  const pointer = element("p", { className: "notice warn", role: "status" }, UNSENT, button);
  document.querySelector(".masthead").after(pointer);
}

// A tab that comes back into view shows what the others have saved.
async function catchUp() {
  if (!saves || document.hidden || submitting) return;
  const settled = answers.filter((answer) => !answer.isChanged).map((answer) => [answer, answer.seen]);
  const { drafts } = await ask(form.dataset.saves);
  for (const [answer, seen] of drafts ? settled : []) {
    const text = drafts[answer.input.name] ?? "";
    if (!isEditable(answer.input) || answer.isChanged || answer.seen !== seen || text === seen) continue;
    answer.seen = text;
    answer.set(text);
  }
}

// Drafts on their way arrive first, and a page that cannot reach the server stays where it is.
async function handIn(event) {
  if (submitting || !answers.some((answer) => answer.isUnsaved)) {
    submitting = true;
    return;
  }
  event.preventDefault();
  event.stopImmediatePropagation();
  await Promise.all(answers.filter((answer) => answer.isUnsaved).map((answer) => answer.send()));
  if (answers.some((answer) => answer.isWaiting && answer.isCutOff)) return tellOfOutage("Not submitted. ");
  if (submitting) return;
  submitting = true;
  setTimeout(() => form.requestSubmit(event.submitter));
}

function layOut() {
  document.querySelectorAll(".answer textarea").forEach(grow);
  reachOverflow(document);
}

const kept = form && keptFor(form.dataset.sheet ?? form.dataset.preview);
const answers = [...(form?.querySelectorAll(".answer textarea[name]") ?? [])].map((input) => new Answer(input));
const outage = element("div", { className: "offline", role: "alert" });
const sendAll = () => answers.forEach((answer) => answer.send());

// Once the other scripts listen to the boxes.
addEventListener("DOMContentLoaded", recover);
form?.querySelectorAll("[data-without-script]").forEach((button) => button.remove());
document.addEventListener("visibilitychange", sendAll);
addEventListener("online", sendAll);
if (saves) {
  form.append(outage);
  form.addEventListener("submit", handIn);
  form.addEventListener("input", () => { submitting = false; });
  form.addEventListener("formdata", ({ formData }) => {
    const unsaved = answers.filter((answer) => answer.isChanged).map((answer) => [answer.input.name, answer.seen]);
    formData.set("unsaved", JSON.stringify(Object.fromEntries(unsaved)));
  });
  document.addEventListener("visibilitychange", catchUp);
  addEventListener("focus", catchUp);
  addEventListener("pageshow", () => { submitting = false; });
  addEventListener("beforeunload", (event) => {
    if (!submitting && answers.some((answer) => answer.isUnsaved)) event.preventDefault();
  });
  // A reload then fetches the drafts, and does not post the form again.
  history.replaceState(null, "", location.pathname + location.hash);
}
layOut();
// Browsers ignore the attribute in the frame of another site, such as an LMS.
document.querySelector("[autofocus]")?.focus();
addEventListener("resize", layOut);
