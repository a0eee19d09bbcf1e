// The navigator follows the reader, and a check leaves the page where it was.
"use strict";
{
  const PLACE = `place ${location.pathname}`;
  const links = [...document.querySelectorAll(".navigator a")];
  const sections = links.map((link) => document.querySelector(link.hash).closest("section"));

  // A frame of another site may have no storage. The address still names the problem then.
  const stored = (use) => { try { return use(sessionStorage); } catch { return null; } };

  function follow() {
    const reached = sections.filter((one) => one.getBoundingClientRect().top < innerHeight / 2);
    const current = links[Math.max(0, reached.length - 1)];
    if (!current || current.ariaCurrent) return;
    links.forEach((link) => { link.ariaCurrent = link === current ? "location" : null; });
    const list = current.closest("ol");
    list.scrollLeft = current.offsetLeft - list.clientWidth / 2;
  }

  function remember(event) {
    const row = event.submitter?.closest(".check");
    if (!row) return;
    const place = { id: row.id, top: row.getBoundingClientRect().top };
    stored((storage) => storage.setItem(PLACE, JSON.stringify(place)));
  }

  function goBack() {
    const place = stored((storage) => JSON.parse(storage.getItem(PLACE)));
    stored((storage) => storage.removeItem(PLACE));
    const [visit] = performance.getEntriesByType("navigation");
    if (visit?.type !== "navigate" || document.querySelector("[autofocus]")) return;
    const row = document.getElementById(place?.id ?? new URL(visit.name).hash.slice(1));
    if (!row?.matches(".check")) return;
    row.focus({ preventScroll: true });
    scrollBy(0, row.getBoundingClientRect().top - (place?.top ?? innerHeight * 0.6));
  }

  sections.forEach((section, index) => section.addEventListener("input", () => {
    if (!links[index].className) links[index].className = "started";
  }));
  document.addEventListener("submit", remember);
  addEventListener("scroll", follow, { passive: true });
  addEventListener("load", () => { goBack(); follow(); });
}
