// The editor's buttons work without script. With it, the page changes in place.
"use strict";

(() => {
  const SEARCH_PAUSE_MS = 150;
  const BROWSING = ["q", "topic", "level", "case"];
  const form = document.getElementById("editor");
  const state = document.getElementById("state");
  const fields = () => new URLSearchParams(new FormData(form));
  let isChanged = form.hasAttribute("data-changed");
  let queue = Promise.resolve();
  let timer;

  function noteChange() {
    isChanged = true;
    state.textContent = "Not saved yet";
  }

  async function pageAfter(action) {
    // The server keeps nothing, so a reply that typing has overtaken is simply asked for again.
    for (;;) {
      const body = fields();
      const sent = body.toString();
      body.set("action", action);
      const reply = await fetch(location.href, { method: "POST", body });
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      if (!reply.ok) throw new Error(reply.statusText);
      if (fields().toString() === sent) return page;
    }
  }

  async function show(action, focusId) {
    form.setAttribute("aria-busy", "true");
    try {
      const page = await pageAfter(action);
      const focused = document.activeElement;
      const [start, end] = [focused.selectionStart, focused.selectionEnd];
      const scrolled = form.querySelector(".families")?.scrollTop;
      for (const id of ["problems", "found"]) {
        const fresh = page.getElementById(id);
        if (fresh) document.getElementById(id)?.replaceChildren(...fresh.childNodes);
      }
      form.querySelector(".families")?.scrollTo(0, focused.id === "q" ? 0 : scrolled);
      if (!focused.isConnected) {
        const heir = document.getElementById(focusId || focused.id);
        (heir || document.getElementById("problems")).focus({ preventScroll: true });
        if (typeof start === "number") heir?.setSelectionRange?.(start, end);
      }
      state.textContent = isChanged ? "Not saved yet" : "";
    } catch {
      state.textContent = "The server did not answer. Your changes are still here: try again.";
    } finally {
      form.removeAttribute("aria-busy");
    }
  }

  const later = (action, focusId) => (queue = queue.then(() => show(action, focusId)));

  // A button that is replaced between press and release would lose its click.
  let released = Promise.resolve();
  form.addEventListener("pointerdown", ({ target }) => {
    if (!target.closest("button, label.tick")) return;
    released = new Promise((resolve) => {
      for (const end of ["pointerup", "pointercancel"]) {
        addEventListener(end, () => setTimeout(resolve), { once: true });
      }
    });
  });

  form.addEventListener("submit", (event) => {
    const action = event.submitter?.value ?? "update";
    if (action === "save") {
      if (!form.hasAttribute("aria-busy")) {
        isChanged = false;
        return;
      }
      // A problem that is being added has to be in the form first.
      event.preventDefault();
      queue.then(() => setTimeout(() => form.requestSubmit(event.submitter)));
      return;
    }
    event.preventDefault();
    // Rows are known by their place, so a second move waits until the first is shown.
    if (/^(remove|swap):/.test(action) && form.dataset.moving) return;
    if (/^(add|remove|swap):/.test(action)) {
      noteChange();
      form.dataset.moving = "yes";
    }
    later(action, event.submitter?.dataset.then).then(() => delete form.dataset.moving);
  });
  form.addEventListener("input", ({ target }) => {
    if (!BROWSING.includes(target.name)) noteChange();
    if (target.name !== "q") return;
    clearTimeout(timer);
    timer = setTimeout(() => later("update"), SEARCH_PAUSE_MS);
  });
  form.addEventListener("change", ({ target }) => {
    if (target.hasAttribute("data-live")) released.then(() => later("update"));
  });
  addEventListener("beforeunload", (event) => {
    if (isChanged) event.preventDefault();
  });
})();
