// Finding an instance, and showing its view in the dialog.

const search = document.getElementById("search");
const dialog = document.querySelector("dialog");
const entries = [...document.querySelectorAll(".instances > details")].map((details) => ({
  details,
  name: details.firstChild.textContent,
  view: details.lastChild,
}));
const entriesByName = new Map(entries.map((entry) => [entry.name, entry]));
let viewed = null;

function linkToView(cell) {
  const entry = entriesByName.get(cell.textContent);
  if (entry) cell.replaceChildren(element("a", { href: `#${entry.view.id}`, textContent: entry.name }));
}

function foundEntries() {
  return entries.filter((entry) => !entry.details.hidden);
}

function applySearch() {
  const words = wordsOf(search);
  entries.forEach((entry) => (entry.details.hidden = !hasAll(entry.name, words)));
  for (const link of document.querySelectorAll(".gallery figcaption a")) {
    link.closest("figure").hidden = !hasAll(link.textContent, words);
  }
  const count = foundEntries().length;
  const hint = count > 0 ? "; Enter opens the first" : "";
  document.getElementById("found").textContent = words.length > 0 ? `${count} of ${entries.length}${hint}` : "";
  refreshTables();
}

function show(entry) {
  if (!entry) return;
  viewed?.details.append(viewed.view);
  viewed = entry;
  unfold(entry.view);
  document.getElementById("viewed").textContent = entry.name;
  // A modal dialog makes the rest of the page inert, so the switches come along.
  dialog.append(switches, entry.view);
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
  history.replaceState(null, "", `#${entry.view.id}`);
}

function showAt(hash) {
  show(entries.find((entry) => `#${entry.view.id}` === hash));
}

function step(by) {
  const found = foundEntries();
  show(found.at((found.indexOf(viewed) + by) % found.length));
}

function startInstances() {
  search.hidden = entries.length < 2;
  search.addEventListener("input", applySearch);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    // Otherwise the same key would press the dialog's first button.
    event.preventDefault();
    const found = foundEntries();
    show(found.find((entry) => entry.name === search.value) ?? found[0]);
  });
  for (const entry of entries) {
    entry.details.open = false;
    entry.details.firstChild.addEventListener("click", (event) => {
      event.preventDefault();
      show(entry);
    });
  }
  document.querySelector("main").addEventListener("click", (event) => {
    const holder = event.target.closest("a") ?? event.target.closest(".heat tbody tr, .gallery figure");
    const link = holder?.matches("a") ? holder : holder?.querySelector("a");
    if (!link?.hash.startsWith("#instance-") || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    showAt(link.hash);
  });
  for (const button of dialog.querySelectorAll("[data-step]")) {
    button.addEventListener("click", () => step(Number(button.dataset.step)));
  }
  document.getElementById("close").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    if (dialog.open) return;
    viewed.details.append(viewed.view);
    document.getElementById("controls").append(switches);
    history.replaceState(null, "", location.href.split("#")[0]);
  });
  addEventListener("hashchange", () => showAt(location.hash));
  showAt(location.hash);
}
