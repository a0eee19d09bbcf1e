// Narrows the list of families as one types, to those that the server finds.
// Without it, or if the server does not answer, the form's button asks.
"use strict";

(() => {
  const PAUSE = 150;
  const box = document.querySelector("#search");
  let timer;

  async function narrow() {
    const typed = box.value;
    const address = new URL(box.form.action);
    address.searchParams.set("q", typed);
    const response = await fetch(address);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!response.ok || typed !== box.value || !page.querySelector(".topics")) return;
    document.querySelector(".topics").replaceWith(page.querySelector(".topics"));
    document.querySelector("#nothing-found").hidden = page.querySelector("#nothing-found").hidden;
  }

  box?.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(() => narrow().catch(() => {}), PAUSE);
  });
})();
