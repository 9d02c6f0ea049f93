// The buttons and switches over the view.

/**
 * @param {Viewer} viewer
 * @param {{layer: Layer, label: string, color: string, on: boolean}} description
 */
function makeLayerSwitch(viewer, { layer, label, color, on }) {
  const box = Object.assign(make("input", ""), { type: "checkbox", name: layer, checked: on });
  box.style.setProperty("--swatch", `var(--${color})`);
  const apply = () => {
    viewer.showing.layers[box.checked ? "add" : "delete"](layer);
    viewer.redraw();
  };
  box.addEventListener("change", apply);
  apply();
  return make("label", "", box, label);
}

/** @param {Viewer} viewer */
function showLayerSwitches(viewer) {
  const { models, spots } = viewer.content, parts = models.flatMap((model) => model.parts);
  const open = parts.some((part) => part.freeEdges[1] > 0), deviates = spots.length > 0;
  const offer = (/** @type {Parameters<typeof makeLayerSwitch>[1]} */ description) =>
    byId("layers").append(makeLayerSwitch(viewer, description));
  if (open || parts.some((part) => part.edges[1] > 0)) {
    offer({ layer: "edges", label: "Edges", color: "quiet", on: true });
  }
  if (open) offer({ layer: "freeEdges", label: "Free edges", color: "free", on: !deviates });
  if (deviates) offer({ layer: "spots", label: "Deviations", color: "deviation", on: true });
  if (models.length > 1) offer({ layer: "other", label: "The other file", color: "other", on: deviates });
}

/**
 * @param {Viewer} viewer
 * @param {() => void} clearChoice
 */
function showModelSwitch(viewer, clearChoice) {
  const buttons = viewer.content.models.map((model, index) => {
    const show = () => {
      if (index !== viewer.showing.model) clearChoice();
      viewer.showModel(index);
    };
    return Object.assign(makeButton("", show, letterOf(index)), { title: model.name });
  });
  viewer.onSwitch = () =>
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", String(index === viewer.showing.model)));
  viewer.onSwitch();
  byId("models").append(...buttons);
  byId("models").hidden = buttons.length < 2;
}

/** @param {Viewer} viewer */
function showViewButtons(viewer) {
  for (const [name, angles] of Object.entries(NAMED_VIEWS)) {
    byId("views").append(makeButton("", () => viewer.glideTo(viewer.camera.fitted(...angles)), name));
  }
  const turnOver = (/** @type {HTMLElement} */ button) => {
    viewer.camera.yUp = !viewer.camera.yUp;
    button.setAttribute("aria-pressed", String(viewer.camera.yUp));
    viewer.glideTo(viewer.camera.fitted(viewer.camera.pose.azimuth, viewer.camera.pose.elevation));
  };
  const button = makeButton("", turnOver, "y up");
  button.setAttribute("aria-pressed", "false");
  byId("views").append(button);
}
