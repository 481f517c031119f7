// Sorting and filtering tables. Users' text only ever passes through `textContent`.

// A browser takes seconds to lay out many thousands of rows, so it gets so many more as the reader scrolls.
const ROWS_AT_A_TIME = 100;
const FEWEST_ROWS_TO_FILTER = 13;
const NUMBER = /^[<>Δ]?\s*(-?\d[\d.]*(e[-+]?\d+)?)/;
const alphabet = new Intl.Collator("en", { numeric: true });
const liveTables = new Map();

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function wordsOf(input) {
  return input.value.toLowerCase().split(/\s+/).filter(Boolean);
}

function hasAll(text, words) {
  return words.every((word) => text.toLowerCase().includes(word));
}

// The number that a cell begins with, or else null. In the heat map, the best lies 0 behind.
function numberIn(text) {
  return text === "best" ? 0 : NUMBER.test(text) ? Number(text.match(NUMBER)[1]) : null;
}

class LiveTable {
  constructor(table) {
    this.table = table;
    this.headings = [...table.tHead.lastChild.cells];
    this.isInView = table.closest(".view") !== null;
    this.limit = ROWS_AT_A_TIME;
    this.tagGroups();
    this.rows = [...table.tBodies[0].rows].map((line) => this.read(line));
    this.order = this.rows;
    if (this.rows.length > 1) this.headings.forEach((heading, column) => this.addSorting(heading, column));
    if (this.rows.length >= FEWEST_ROWS_TO_FILTER) this.addFilter();
    this.refresh();
  }

  // In a wide table, each solver has a group of columns.
  tagGroups() {
    const [groups, ...lines] = this.table.rows;
    if (this.table.tHead.rows.length < 2) return;
    let column = 0;
    for (const group of groups.cells) {
      const name = solverClasses.get(group.textContent);
      const cellsOf = (line) => [...line.cells].slice(column, column + group.colSpan);
      if (name) [group, ...lines.flatMap(cellsOf)].forEach((cell) => cell.classList.add(name));
      column += group.colSpan;
    }
  }

  read(line) {
    const cells = [...line.cells];
    const naming = (what) => cells.filter((_, column) => this.headings[column]?.dataset.names === what);
    const [instance] = this.isInView ? [] : naming("instance");
    if (instance) linkToView(instance);
    const solvers = naming("solver").map((cell) => solverClasses.get(cell.textContent));
    return { line, texts: cells.map((cell) => cell.textContent), instance: instance?.textContent, solvers };
  }

  addSorting(heading, column) {
    const button = element("button", { className: "sort" });
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const next = { null: "ascending", ascending: "descending" }[heading.getAttribute("aria-sort")];
      this.headings.forEach((other) => other.removeAttribute("aria-sort"));
      if (next) heading.setAttribute("aria-sort", next);
      this.order = next ? this.sorted(column, next === "ascending" ? 1 : -1) : this.rows;
      this.table.tBodies[0].replaceChildren();
      this.order.forEach((row) => this.table.tBodies[0].append(row.line));
      this.refresh();
    });
  }

  // Among numbers, a cell without one comes last either way.
  sorted(column, sign) {
    if (this.headings[column].classList.contains("text")) {
      return [...this.rows].sort((a, b) => sign * alphabet.compare(a.texts[column], b.texts[column]));
    }
    const keyed = this.rows.map((row) => [numberIn(row.texts[column]), row]);
    keyed.sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : sign * (a - b)));
    return keyed.map(([, row]) => row);
  }

  addFilter() {
    this.filter = element("input", { type: "search", placeholder: "Filter rows", ariaLabel: "Filter rows" });
    this.count = element("span", { className: "note", role: "status" });
    this.more = element("button", { textContent: "Show all rows" });
    this.filter.addEventListener("input", () => this.refresh());
    this.more.addEventListener("click", () => {
      this.limit = Infinity;
      this.refresh();
    });
    this.table.parentNode.addEventListener("scroll", ({ target }) => {
      if (this.more.hidden || target.scrollHeight - target.scrollTop > 2 * target.clientHeight) return;
      this.limit += ROWS_AT_A_TIME;
      this.refresh();
    });
    const tools = element("p", { className: "tools" });
    tools.append(this.filter, this.count, this.more);
    this.table.parentNode.before(tools);
  }

  refresh() {
    const [sought, words] = [wordsOf(search), this.filter ? wordsOf(this.filter) : []];
    const hasBlocks = this.table.classList.contains("blocks");
    let [matches, previous] = [0, null];
    for (const row of this.order) {
      const isMatch =
        !row.solvers.some((name) => switchedOff.has(name)) &&
        (row.instance === undefined || hasAll(row.instance, sought)) &&
        hasAll(row.texts.join(" "), words);
      matches += isMatch;
      row.line.hidden = !isMatch || matches > this.limit;
      if (row.line.hidden || !hasBlocks) continue;
      row.line.classList.toggle("again", previous?.texts[0] === row.texts[0]);
      previous = row;
    }
    if (!this.filter) return;
    const [shown, all] = [Math.min(matches, this.limit), this.rows.length];
    this.count.textContent = shown < all ? `${shown} of ${all} rows` : `${all} rows`;
    this.more.hidden = shown === matches;
  }
}

function refreshTables() {
  liveTables.forEach((table) => table.refresh());
}

function enliven(root) {
  for (const table of root.querySelectorAll("table.data")) {
    if (!liveTables.has(table)) liveTables.set(table, new LiveTable(table));
  }
}

// Builds what the page has deferred. That is its own markup, in which users' text is escaped already.
function unfold(part) {
  const deferred = part.querySelector(":scope > noscript");
  if (deferred) build(deferred, deferred.textContent);
  part.querySelectorAll("[data-packed]").forEach(unpack);
  enliven(part);
}

function build(placeholder, markup) {
  placeholder.replaceWith(element("template", { innerHTML: markup }).content);
}

async function unpack(note) {
  const bytes = Uint8Array.from(atob(note.dataset.packed), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  build(note, await new Response(unpacked).text());
}
