// Text that the browser keeps: a sheet's until the server has it, and practice answers.

const KEPT_PREFIX = "eigensheet ";
const KEPT_MS = 120 * 24 * 3600 * 1000;

// An address may hold a personal link, which must not be left in the browser's storage.
function digest(text) {
  let hash = 0xcbf29ce484222325n;
  for (const letter of text) hash = BigInt.asUintN(64, (hash ^ BigInt(letter.codePointAt(0))) * 0x100000001b3n);
  return hash.toString(36);
}

// Each tab has entries of its own. Storage may be full, or forbidden in the frame of an LMS.
export function keptFor(name) {
  const page = digest(name);
  const tab = Math.random().toString(36).slice(2);
  const keyOf = (label) => `${KEPT_PREFIX}${page} ${tab} ${label}`;

  function tried(action) {
    try {
      action();
      return true;
    } catch {
      return false;
    }
  }

  const remove = (key) => tried(() => localStorage.removeItem(key));
  const earlier = [];
  tried(() => {
    for (const key of Object.keys(localStorage).filter((one) => one.startsWith(KEPT_PREFIX))) {
      tried(() => {
        const stored = localStorage.getItem(key);
        const entry = JSON.parse(stored);
        // Its tab may still be open, and have typed on.
        const forget = () => tried(() => localStorage.getItem(key) === stored && remove(key));
        if (Date.now() - entry.time > KEPT_MS) forget();
        else if (entry.page === page) earlier.push({ ...entry, forget });
      });
    }
  });
  earlier.sort((one, other) => other.time - one.time);

  return {
    left: (label) => earlier.filter((entry) => entry.label === label),
    keep: (label, text, seen) =>
      tried(() => localStorage.setItem(keyOf(label), JSON.stringify({ page, label, text, seen, time: Date.now() }))),
    forget: (label) => remove(keyOf(label)),
  };
}
