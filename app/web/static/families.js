// Narrows the list of families as one types. Without it, the form asks the server.
"use strict";

document.querySelector("#search")?.addEventListener("input", ({ target }) => {
  const sought = target.value.toLowerCase().split(/[\s-]+/);
  for (const item of document.querySelectorAll("[data-words]")) {
    item.hidden = !sought.every((word) => item.dataset.words.includes(word));
  }
  for (const topic of document.querySelectorAll(".topics section")) {
    topic.hidden = !topic.querySelector("li:not([hidden])");
  }
  const isFound = Boolean(document.querySelector(".topics section:not([hidden])"));
  document.querySelector("#nothing-found").hidden = isFound;
});
