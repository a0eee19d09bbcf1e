// Buttons for choices and grids for matrices. The answer is always the text of its textarea:
// they write to it and fire `input`, and redraw when anything else does.

const LARGEST = 12;
const FIRST_SIZE = 2; // The same for every answer, so that it hints at none.
const GAP = "?"; // An empty cell. It cannot be read, so it never passes for a smaller matrix.
const NUMBER = /^[-+−]?(\d+\.?\d*|\.\d+)(e[-+]?\d+|\/\d+)?$/i;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function write(input, text) {
  if (input.readOnly || input.value === text) return;
  input.value = text;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function standIn(box, input, isStoodIn) {
  const wasStoodIn = box.classList.contains("stood-in");
  box.classList.toggle("stood-in", isStoodIn);
  input.tabIndex = isStoodIn ? -1 : 0;
  if (wasStoodIn && !isStoodIn) input.style.height = `${input.scrollHeight + 2}px`;
}

function addButtons(box, input) {
  const group = box.querySelector(".choices");
  const buttons = [...group.children];
  const several = "several" in group.dataset;
  const isPressed = (button) => button.getAttribute("aria-pressed") === "true";
  let isTyped = false; // The text stays in sight after the focus has left, or clicks would miss.

  // Text that says more than the buttons can, such as a reason, stays in sight.
  function draw() {
    const text = input.value.trim().toLowerCase();
    const said = several ? text.split(/\s*,\s*/) : [text];
    const chosen = buttons.filter((button) => said.includes(button.value.toLowerCase()));
    const isPlain = chosen.length === said.length && (said.length === 1 || !said.includes("none"));
    for (const button of buttons) {
      button.setAttribute("aria-pressed", isPlain && chosen.includes(button));
      button.disabled = input.readOnly;
    }
    standIn(box, input, !isTyped && (isPlain || !text));
  }

  for (const button of buttons) {
    button.addEventListener("click", () => {
      const stays = (other) => several && isPressed(other) && button.value !== "none" && other.value !== "none";
      const chosen = buttons.filter((other) => (other === button ? !isPressed(other) : stays(other)));
      isTyped = false;
      write(input, chosen.map((one) => one.value).join(", "));
    });
  }
  input.addEventListener("input", draw);
  input.addEventListener("focus", () => {
    isTyped = true;
    draw();
  });
  group.hidden = false;
  draw();
}

// The pieces between those separators that stand outside brackets, or null if they do not pair.
function split(text, separators) {
  const pieces = [""];
  let depth = 0;
  for (const sign of text) {
    depth += "([{".includes(sign) - ")]}".includes(sign);
    if (depth < 0) return null;
    if (!depth && separators.includes(sign)) pieces.push("");
    else pieces[pieces.length - 1] += sign;
  }
  return depth ? null : pieces.map((piece) => piece.trim());
}

function table(rows) {
  const fits = rows?.length && rows.length <= LARGEST && rows[0]?.length <= LARGEST;
  return fits && rows.every((row) => row?.length === rows[0].length) ? rows : null;
}

// A cell is one entry: 1,5 is a decimal there, and "2 -j" is a difference.
function entry(cell) {
  const text = cell.trim().replace(/^([-+−]?\d+),(\d+)$/, "$1.$2").replace(/ ([-+−])(?=\S)/g, " $1 ");
  return split(text, " ,;\t")?.length > 1 ? `(${text})` : text || GAP;
}

function textOf(rows) {
  if (rows.flat().every((cell) => !cell.trim())) return "";
  return `[${rows.map((row) => row.map(entry).join(", ")).join("; ")}]`;
}

// Only what a grid itself writes. Any other spelling is the server's to read.
function cellsOf(text) {
  const rows = table(split(text.slice(1, -1), ";")?.map((row) => split(row, ",")));
  if (!text || !rows || rows.flat().some((cell) => /^\[|±|\+\/-/.test(cell))) return null;
  const bare = (cell) => [cell.slice(1, -1), cell].find((one) => entry(one) === cell) ?? cell;
  const cells = rows.map((row) => row.map(bare));
  return textOf(cells) === text ? cells : null;
}

// A spreadsheet's cells, or a plain table of numbers.
function pastedCells(text) {
  const lines = text.replace(/^[\r\n]+|[\r\n]+$/g, "").split(/\r?\n/);
  if (text.includes("\t") && !/[[=;]/.test(text)) {
    const rows = table(lines.map((line) => line.split("\t")));
    return rows?.some((row) => row[0].trim()) ? rows : null;
  }
  const inner = text.trim().replace(/^\[([^]*)\]$/, "$1").trim();
  const rows = table(inner.split(/;\s*|\n/).map((row) => row.trim().split(/,? +/)));
  return rows?.flat().every((cell) => NUMBER.test(cell)) ? rows : cellsOf(text.trim());
}

function addGrid(box, input) {
  const output = box.querySelector("output");
  const toggle = make("button", { type: "button", className: "grid-switch" }, "Grid");
  const [height, width] = [0, 1].map(() =>
    make("select", {}, ...Array.from({ length: LARGEST }, (_, at) => new Option(at + 1))));
  const across = box.dataset.grid === "vectors" ? "Vectors" : "Columns";
  const sizes = make("div", { className: "grid-size" },
    make("label", {}, "Rows", height), make("label", {}, across, width));
  const cells = make("div", { className: "grid-cells" });
  const grid = make("div", { className: "grid" }, sizes, make("div", { className: "scrolls" }, cells));
  const words = make("span");
  const zeros = make("button", { type: "button", className: "small" }, "Fill with 0");
  const note = make("p", { className: "grid-note" }, words, zeros);
  let isOpen = Boolean(cellsOf(input.value)?.flat().includes(""));
  let isReadingCurrent = true;
  let shown = null; // The text that the grid stands for, if it can.
  let kept = []; // With the cells that a smaller size hides, so that a slip loses none.

  const size = () => [Number(height.value), Number(width.value)];
  const cellAt = (i, j) => cells.querySelector(`[data-place="${i} ${j}"]`);
  const placeOf = (cell) => cell.dataset.place.split(" ").map(Number);
  const fit = (cell) => { cell.style.width = `${Math.max(cell.value.length, 3) + 2}ch`; };

  function rows() {
    const [m, n] = size();
    return Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => kept[i]?.[j] ?? ""));
  }

  function put(block, top = 0, left = 0) {
    block.forEach((row, i) => row.forEach((text, j) => { (kept[top + i] ??= [])[left + j] = text.trim(); }));
  }

  function take(block) {
    kept = [];
    put(block);
    [height.value, width.value] = [block.length, block[0].length];
  }

  function drawCells() {
    const focused = cells.contains(document.activeElement) && placeOf(document.activeElement);
    cells.style.gridTemplateColumns = `repeat(${width.value}, auto)`;
    cells.replaceChildren(...rows().flatMap((row, i) => row.map((value, j) => {
      const cell = make("input", { value, autocomplete: "off", autocapitalize: "off", spellcheck: false });
      cell.setAttribute("autocorrect", "off");
      cell.setAttribute("aria-label", `Row ${i + 1}, column ${j + 1}`);
      cell.dataset.place = `${i} ${j}`;
      fit(cell);
      return cell;
    })));
    if (focused) (cellAt(...focused) ?? cellAt(0, 0)).focus();
  }

  function drawFrame() {
    const isShown = isOpen && shown === input.value;
    const gaps = isShown && shown ? rows().flat().filter((cell) => !cell.trim()).length : 0;
    const hadFocus = grid.contains(document.activeElement);
    toggle.setAttribute("aria-pressed", isOpen);
    grid.hidden = !isShown;
    standIn(box, input, isShown);
    if (hadFocus && !isShown) input.focus();
    box.classList.toggle("unfinished", gaps > 0);
    zeros.hidden = !gaps;
    note.hidden = !gaps && (isShown || !isOpen || !isReadingCurrent);
    words.textContent = gaps
      ? `${gaps === 1 ? "One entry is" : `${gaps} entries are`} still empty.`
      : "The grid cannot show this text. Edit it here, or delete it and press Grid.";
  }

  function store() {
    shown = textOf(rows());
    write(input, shown);
    drawFrame();
  }

  function follow() {
    if (isOpen && shown !== input.value) {
      const read = isReadingCurrent && output.querySelector("[data-cells]")?.dataset.cells;
      const [m, n] = shown === null ? [FIRST_SIZE, FIRST_SIZE] : size();
      const block = input.value.trim()
        ? cellsOf(input.value) ?? (read && table(JSON.parse(read)))
        : Array(m).fill(Array(n).fill(""));
      if (block) {
        take(block);
        shown = input.value;
        drawCells();
      }
    }
    drawFrame();
  }

  function paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const [top, left] = placeOf(event.target);
    const block = pastedCells(text);
    const [m, n] = block ? [block.length, block[0].length] : [];
    const isWhole = !top && !left;
    if (m * n === 1) return;
    if (block && top + m <= LARGEST && left + n <= LARGEST) {
      if (isWhole && (!shown || (m > 1 && n > 1))) take(block);
      else put(block, top, left);
      [height.value, width.value] = [Math.max(size()[0], top + m), Math.max(size()[1], left + n)];
      drawCells();
      store();
    } else if (/[[;\t\n]|\\begin/.test(text.trim()) && (isWhole || !shown)) {
      write(input, text.trim());
    } else return;
    event.preventDefault();
  }

  // Enter goes on to the next cell, and never submits the form.
  function move(event) {
    const cell = event.target;
    const [i, j] = placeOf(cell);
    if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter") event.preventDefault();
    const next = !event.shiftKey && {
      Enter: cell.nextElementSibling,
      ArrowUp: cellAt(i - 1, j),
      ArrowDown: cellAt(i + 1, j),
      ArrowLeft: cell.selectionEnd === 0 && cellAt(i, j - 1),
      ArrowRight: cell.selectionStart === cell.value.length && cellAt(i, j + 1),
    }[event.key];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  }

  grid.addEventListener("input", (event) => {
    event.stopPropagation(); // The page hears of the textarea alone.
    if (event.target.dataset.place) {
      put([[event.target.value]], ...placeOf(event.target));
      fit(event.target);
    } else drawCells();
    store();
  });
  cells.addEventListener("paste", paste);
  cells.addEventListener("keydown", move);
  zeros.addEventListener("click", () => {
    put(rows().map((row) => row.map((cell) => cell || "0")));
    drawCells();
    store();
    cellAt(0, 0).focus();
  });
  toggle.addEventListener("click", () => {
    isOpen = !isOpen;
    follow();
    (grid.hidden ? input : cellAt(0, 0)).focus();
  });
  // Whoever turns to the text itself has left the grid.
  input.addEventListener("input", (event) => {
    isReadingCurrent = false;
    if (event.isTrusted) isOpen = false;
    follow();
  });
  input.addEventListener("focus", () => {
    if (!grid.hidden) isOpen = false;
    follow();
  });
  new MutationObserver(() => {
    isReadingCurrent = true;
    follow();
    if (!grid.hidden && document.activeElement === input) cellAt(0, 0).focus();
  }).observe(output, { childList: true });

  grid.setAttribute("role", "group");
  grid.setAttribute("aria-labelledby", input.labels[0].id);
  toggle.setAttribute("aria-describedby", input.labels[0].id);
  input.labels[0].after(toggle);
  input.after(grid);
  output.after(note);
  follow();
}

for (const input of document.querySelectorAll(".answer textarea")) {
  const box = input.closest(".answer");
  if (box.querySelector(".choices")) addButtons(box, input);
  else if (box.dataset.grid) addGrid(box, input);
}
