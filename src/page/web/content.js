// What the page holds: text as JSON, written by content_json.cpp, and the tables of geometry.hpp, deflated.

/** @typedef {[first: number, count: number]} Run  Rows of one table of the geometry. */
/** @typedef {"info" | "warning" | "error"} Severity */

/**
 * @typedef {object} Piece  Triangles and lines, to be drawn at each of some placements.
 * @property {Run} triangles
 * @property {Run} lines
 * @property {Run} placements
 */

/**
 * @typedef {object} PartBody
 * @property {string} name
 * @property {string} entity
 * @property {string} kind  Such as "solid, 6 faces".
 * @property {string} color  As #rrggbb, or empty.
 * @property {Run} triangles
 */

/**
 * @typedef {object} Part
 * @property {string} name
 * @property {string} entity
 * @property {string} color
 * @property {PartBody[]} bodies
 * @property {Run} triangles
 * @property {Run} edges
 * @property {Run} freeEdges
 * @property {Run} wires
 * @property {Run} placements  In the order of their nodes.
 */

/**
 * A part at the end of one path from the root. Its descendants follow it, up to the node before `end`.
 * @typedef {[part: number, instance: number, end: number]} TreeNode
 */

/**
 * @typedef {object} Target  What one entity of the file is in the view.
 * @property {Piece[]} pieces
 * @property {number[]} nodes
 */

/**
 * @typedef {object} Entry  A diagnostic.
 * @property {string} entity
 * @property {string} message
 * @property {number} [target]
 * @property {number} [spot]
 */

/**
 * @typedef {object} Group  The diagnostics of one code.
 * @property {Severity} severity
 * @property {string} code
 * @property {number} count  It may be more than are listed.
 * @property {Entry[]} entries
 */

/**
 * @typedef {object} Model  One file.
 * @property {string} name
 * @property {Part[]} parts
 * @property {{name: string, entity: string, color: string}[]} instances
 * @property {TreeNode[]} nodes  Parents before their children.
 * @property {Target[]} targets
 * @property {Group[]} groups
 */

/**
 * @typedef {object} Spot  A place where two models deviate.
 * @property {number} model  The one to show it on.
 * @property {Vector} point
 * @property {string} label
 * @property {Piece} mark  A dot, and the line from there to the other model.
 * @property {Piece} face  The face that it is on, if any.
 */

/**
 * @typedef {object} Content
 * @property {{label: string, values: string[], notable: boolean}[]} facts  A value for each model, or one for all.
 * @property {string[]} omissions
 * @property {Model[]} models
 * @property {Group[]} differences
 * @property {Spot[]} spots  The largest first.
 * @property {Piece} marks  Those of all spots.
 * @property {Vector} extent  Half the size of the box to frame, whose middle is the origin.
 * @property {number} reach  No point is further from the origin.
 * @property {number[]} tableBytes
 */

/** The tables, as 32-bit words. */
class Geometry {
  static VERTEX_WORDS = 5;
  static LINE_WORDS = 8;
  static PLACEMENT_WORDS = 16;

  /**
   * @param {ArrayBuffer} bytes
   * @param {number[]} tableBytes
   */
  constructor(bytes, tableBytes) {
    let end = 0;
    const [vertices, corners, lines, placements] = tableBytes.map((size) => {
      end += size;
      return new Uint32Array(bytes, end - size, size / 4);
    });
    this.vertices = vertices;
    this.corners = corners;
    this.lines = lines;
    this.placements = placements;
    this.floats = new Float32Array(bytes);
  }

  /**
   * @param {Uint32Array} table
   * @param {number} word
   * @returns {Vector}
   */
  vectorAt(table, word) {
    const at = table.byteOffset / 4 + word;
    return [this.floats[at], this.floats[at + 1], this.floats[at + 2]];
  }

  /** @param {number} placement */
  nodeOf(placement) {
    return this.placements[placement * Geometry.PLACEMENT_WORDS + 13];
  }

  /**
   * @param {number} placement
   * @param {Vector} point
   */
  placed(placement, point) {
    return vectorOf((axis) => {
      const row = placement * Geometry.PLACEMENT_WORDS + 4 * axis;
      return dot(this.vectorAt(this.placements, row), point) + this.vectorAt(this.placements, row + 1)[2];
    });
  }

  /**
   * Round the piece before it is placed.
   * @param {Piece} piece
   */
  boxOf({ triangles, lines }) {
    const box = new Box();
    for (const vertex of this.corners.subarray(3 * triangles[0], 3 * (triangles[0] + triangles[1]))) {
      box.add(this.vectorAt(this.vertices, vertex * Geometry.VERTEX_WORDS));
    }
    for (let end = 2 * lines[0]; end < 2 * (lines[0] + lines[1]); ++end) {
      box.add(this.vectorAt(this.lines, (end * Geometry.LINE_WORDS) / 2));
    }
    return box;
  }
}

/** @returns {Content} */
function readContent() {
  return JSON.parse(byId("content").textContent ?? "");
}

/** @param {Content} content */
async function readGeometry(content) {
  const text = atob(byId("geometry").textContent ?? "");
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
  const inflater = new (/** @type {any} */ (window).DecompressionStream)("deflate");
  const stream = new Response(packed).body?.pipeThrough(inflater);
  return new Geometry(await new Response(stream).arrayBuffer(), content.tableBytes);
}
