// What one frame of the view shows, and in which order.

/** @typedef {"edges" | "freeEdges" | "spots" | "other"} Layer */

/**
 * @typedef {object} Showing
 * @property {number} model
 * @property {Set<Layer>} layers
 * @property {Choice} [choice]
 */

/**
 * @param {string} name  Of a colour in theme.css.
 * @returns {Vector}
 */
function themeColor(name) {
  const digits = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim().slice(1);
  return vectorOf((channel) => parseInt(digits.slice(2 * channel, 2 * channel + 2), 16) / 255);
}

/**
 * @param {Model} model
 * @param {"edges" | "freeEdges" | "wires"} kind
 * @returns {Piece[]}
 */
function piecesOf(model, kind) {
  return model.parts.map((part) => ({ triangles: part.triangles, lines: part[kind], placements: part.placements }));
}

/**
 * @param {Renderer} renderer
 * @param {Content} content
 * @param {Showing} showing
 */
function drawFrame(renderer, content, { model: index, layers, choice }) {
  const model = content.models[index], chosen = choice?.pieces ?? [];
  const edges = piecesOf(model, "edges"), freeEdges = piecesOf(model, "freeEdges");
  const quiet = chosen.length > 0, highlight = themeColor("highlight");
  // Marks must stand out on faces of any colour, red and magenta among them.
  const marked = (layers.has("freeEdges") && freeEdges.some((piece) => piece.lines[1] > 0)) || layers.has("spots");
  const fade = quiet ? 0.65 : marked ? 0.4 : 0;

  renderer.faces(edges, { color: themeColor("face"), ownColors: true, fade: [...themeColor("faded"), fade] });
  if (layers.has("spots") && !quiet) {
    const faces = content.spots.filter((spot) => spot.model === index).map((spot) => spot.face);
    renderer.faces(faces, { color: themeColor("deviation"), opacity: 0.4, hidden: 0.08 });
  }
  renderer.faces(chosen, { color: highlight, hidden: 0.45 });
  // The model's own edges cover the other's, which therefore show only where they differ.
  const overlaid = layers.has("other");
  if (overlaid) {
    const other = content.models[1 - index];
    const outline = [...piecesOf(other, "edges"), ...piecesOf(other, "freeEdges"), ...piecesOf(other, "wires")];
    renderer.lines(outline, { color: themeColor("other"), width: 1.3, vanishing: 40 });
  }
  if (layers.has("edges")) {
    const rims = layers.has("freeEdges") ? edges : [...edges, ...freeEdges];
    const weight = overlaid ? { width: 1.5 } : { opacity: quiet ? 0.3 : 0.7 };
    renderer.lines(rims, { color: themeColor(overlaid ? "cover" : "edge"), vanishing: 40, ...weight });
  }
  const wires = piecesOf(model, "wires");
  renderer.lines(wires, { color: themeColor("wire"), ownColors: true, width: 1.5, opacity: quiet ? 0.3 : 1 });
  if (layers.has("freeEdges")) {
    const opacity = quiet ? 0.3 : 1;
    renderer.lines(freeEdges, { color: themeColor("free"), width: 2.5, opacity, hidden: 0.25 * opacity });
  }
  renderer.lines(chosen, { color: highlight, width: 4, dotWidth: 10, hidden: 0.5 });
  if (layers.has("spots")) {
    renderer.lines([content.marks], { color: themeColor("deviation"), width: 2, dotWidth: 10, hidden: 0.55 });
  }
}
