// From a row of the tree or a diagnostic to what is highlighted.

/**
 * @typedef {object} Choice
 * @property {number} model
 * @property {string} caption
 * @property {Piece[]} pieces
 * @property {Box} box  Where to look.
 * @property {Spot} [spot]
 */

/** @typedef {(button: HTMLElement, describe: (geometry: Geometry) => Choice) => void} Choose */

/**
 * The parts at these nodes and under them.
 * @param {Geometry} geometry
 * @param {Model} model
 * @param {number[]} nodes
 */
function piecesUnder(geometry, model, nodes) {
  const chosen = new Uint8Array(model.nodes.length);
  for (const node of nodes) chosen.fill(1, node, model.nodes[node][2]);
  return model.parts.flatMap(({ triangles, wires, placements: [first, count] }) => {
    /** @type {Run[]} */
    const runs = [];
    for (let placement = first; placement < first + count; ++placement) {
      if (!chosen[geometry.nodeOf(placement)]) continue;
      const last = runs[runs.length - 1];
      if (last && last[0] + last[1] === placement) ++last[1];
      else runs.push([placement, 1]);
    }
    return runs.map((placements) => ({ triangles, lines: wires, placements }));
  });
}

/**
 * @param {Geometry} geometry
 * @param {Piece[]} pieces
 * @param {number} copies  How many placements of each piece to take.
 */
function boxRound(geometry, pieces, copies = Infinity) {
  const box = new Box();
  for (const piece of pieces) {
    const corners = geometry.boxOf(piece).corners, [first, count] = piece.placements;
    for (let placement = first; placement < first + Math.min(count, copies); ++placement) {
      for (const corner of corners) box.add(geometry.placed(placement, corner));
    }
  }
  return box;
}

/**
 * @param {Geometry} geometry
 * @param {Content} content
 * @param {{model: number, node: number, body?: PartBody, caption: string}} row
 * @returns {Choice}
 */
function choiceOfRow(geometry, content, { model, node, body, caption }) {
  let pieces = piecesUnder(geometry, content.models[model], [node]);
  if (body) {
    const own = pieces.filter((piece) => geometry.nodeOf(piece.placements[0]) === node);
    pieces = own.map(({ placements }) => ({ triangles: body.triangles, lines: [0, 0], placements }));
  }
  return { model, caption, pieces, box: boxRound(geometry, pieces) };
}

/**
 * A face of a part is highlighted wherever the part is placed, and the camera goes to the first.
 * @param {Geometry} geometry
 * @param {Content} content
 * @param {number} model
 * @param {Entry} entry
 * @returns {Choice}
 */
function choiceOfEntry(geometry, content, model, entry) {
  const caption = entry.entity ? `${entry.entity}: ${entry.message}` : entry.message;
  const target = entry.target === undefined ? { pieces: [], nodes: [] } : content.models[model].targets[entry.target];
  const parts = piecesUnder(geometry, content.models[model], target.nodes);
  const pieces = [...target.pieces, ...parts];
  if (entry.spot === undefined) {
    return { model, caption, pieces, box: boxRound(geometry, pieces, parts.length > 0 ? Infinity : 1) };
  }
  const spot = content.spots[entry.spot];
  return { model, caption, pieces: [spot.face], box: boxRound(geometry, [spot.mark]), spot };
}

/**
 * @param {Choose} choose
 * @param {(geometry: Geometry) => Choice} describe
 * @param {(Node | string)[]} children
 */
function makeChoiceButton(choose, describe, ...children) {
  const button = makeButton("entry", () => choose(button, describe), ...children);
  button.setAttribute("aria-pressed", "false");
  return button;
}
