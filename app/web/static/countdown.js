// The time that remains. The server says how long that is, so a wrong clock here does no harm.
"use strict";

(() => {
  const notice = document.getElementById("countdown");
  if (!notice) return;
  const timer = notice.querySelector("[role=timer]");
  const end = Date.now() + 1000 * Number(notice.dataset.seconds);
  const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

  function words(seconds) {
    const parts = [];
    for (const [unit, size] of seconds < 600 ? UNITS : UNITS.slice(0, -1)) {
      const count = Math.floor(seconds / size);
      seconds %= size;
      if (count || parts.length) parts.push(count ? `${count} ${unit}${count === 1 ? "" : "s"}` : "");
    }
    return parts.slice(0, 2).join(" ").trim();
  }

  function tick() {
    const seconds = Math.ceil((end - Date.now()) / 1000);
    if (seconds <= 0) {
      notice.hidden = true;
      document.querySelector("#time-is-up p").hidden = false;
      return;
    }
    timer.textContent = words(seconds);
    notice.classList.toggle("warn", seconds < 3600);
    setTimeout(tick, 1000);
  }

  tick();
})();
