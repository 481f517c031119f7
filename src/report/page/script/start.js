// Brings the page to life.

document.body.classList.add("live");
document.getElementById("controls").hidden = false;
enliven(document);
for (const fold of document.querySelectorAll(".fold")) {
  fold.addEventListener("toggle", () => {
    if (!fold.open) return;
    unfold(fold);
    applySearch();
  });
}
addEventListener("beforeprint", () => {
  liveTables.forEach((table) => (table.limit = Infinity));
  refreshTables();
});
startSwitches();
startHover();
startInstances();
