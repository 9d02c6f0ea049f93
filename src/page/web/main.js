// Puts the page together. All the scripts share one scope, and this one runs last.

/**
 * Lets one button at a time hold the highlight. The same button again, or Escape, lets it go.
 * @param {Viewer} viewer
 */
function connect(viewer) {
  /** @type {HTMLElement | undefined} */
  let pressed;
  /**
   * @param {HTMLElement} [button]
   * @param {Choice} [choice]
   */
  const press = (button, choice) => {
    pressed?.setAttribute("aria-pressed", "false");
    pressed = button;
    pressed?.setAttribute("aria-pressed", "true");
    byId("caption").textContent = choice?.caption ?? "";
    viewer.highlight(choice);
  };
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") press();
  });
  showModelSwitch(viewer, () => press());
  showViewButtons(viewer);
  showLayerSwitches(viewer);

  /** @type {Choose} */
  const choose = (button, describe) => {
    if (button === pressed) return press();
    press(button, describe(viewer.geometry));
    viewer.canvas.scrollIntoView({ block: "nearest" });
  };
  return choose;
}

/** @param {Error} reason */
function explainNoView(reason) {
  byId("stage").classList.add("blank");
  Object.assign(byId("no-view"), { hidden: false, textContent: `No 3D view. ${reason.message}` });
  return undefined;
}

async function main() {
  const content = readContent();
  showFacts(content);
  const choose = await openViewer(content).then(connect, explainNoView);
  showDiagnostics(content, choose);
  new Tree(content, choose).show();
  document.querySelector("main")?.removeAttribute("aria-busy");
}

main();
