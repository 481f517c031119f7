// Switching solvers on and off. Whatever belongs to a solver has its class, which is the name of its checkbox.

const switches = document.getElementById("switches");
const boxes = [...switches.querySelectorAll("input")];
const hidingRules = document.head.appendChild(document.createElement("style"));
let switchedOff = new Set();

// Tables mark a label that is a reconstruction or only published. A plain label wins over a marked one.
const solverClasses = new Map(
  ["†", " (published)", ""].flatMap((mark) => boxes.map((box) => [box.value + mark, box.name])),
);

function applySwitches() {
  switchedOff = new Set(boxes.filter((box) => !box.checked).map((box) => box.name));
  hidingRules.textContent = [...switchedOff].map((name) => `.${name} { display: none !important; }`).join("\n");
  const notice = document.getElementById("switched");
  notice.hidden = switchedOff.size === 0;
  notice.firstChild.textContent = `Hidden: ${switchedOff.size} of ${boxes.length} solvers.`;
  refreshTables();
}

function startSwitches() {
  switches.addEventListener("change", applySwitches);
  for (const button of switches.querySelectorAll("[data-all]")) {
    button.addEventListener("click", () => {
      boxes.forEach((box) => (box.checked = button.dataset.all === "on"));
      applySwitches();
    });
  }
  const menu = switches.querySelector(".menu");
  if (!menu) return;
  document.addEventListener("click", (event) => (menu.open &&= menu.contains(event.target)));
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return;
    event.preventDefault();
    menu.open = false;
    menu.firstChild.focus();
  });
}
