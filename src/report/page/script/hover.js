// Showing a title at once, and on a touch screen too. Without a script, the browser shows it after a pause.

const hover = document.getElementById("hover");
const HOVER_OFFSET = 14;

// Takes the title out of its element, or the browser would show it a second time.
function titleAt(target) {
  for (let node = target; node?.closest("svg, .heat td"); node = node.parentElement) {
    const title = node.querySelector(":scope > title") ?? node.getAttributeNode("title");
    if (title) node.dataset.hover = title.textContent;
    if (title instanceof Element) title.remove();
    node.removeAttribute("title");
    if (node.dataset.hover) return node.dataset.hover;
  }
  return null;
}

function showHover(event) {
  const text = titleAt(event.target);
  hover.hidden = text === null;
  if (hover.hidden) return;
  hover.textContent = text;
  const parent = dialog.open ? dialog : document.body;
  if (hover.parentNode !== parent) parent.append(hover);
  const { clientWidth, clientHeight } = document.documentElement;
  const [right, below] = [event.clientX + HOVER_OFFSET, event.clientY + HOVER_OFFSET];
  const above = event.clientY - HOVER_OFFSET - hover.offsetHeight;
  hover.style.left = `${Math.max(0, Math.min(right, clientWidth - hover.offsetWidth))}px`;
  hover.style.top = `${below + hover.offsetHeight > clientHeight ? above : below}px`;
}

function startHover() {
  for (const kind of ["pointermove", "pointerdown"]) document.addEventListener(kind, showHover);
  for (const kind of ["scroll", "keydown", "focusin"]) {
    document.addEventListener(kind, (event) => (hover.hidden ||= !event.target.matches?.(".chart")), true);
  }
}
