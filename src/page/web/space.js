// Vectors and boxes.

/** @typedef {[number, number, number]} Vector */

/**
 * @param {(axis: number) => number} coordinate
 * @returns {Vector}
 */
function vectorOf(coordinate) {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/**
 * @param {Vector} a
 * @param {Vector} b
 */
function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** An axis-aligned box, empty until something is added. */
class Box {
  min = vectorOf(() => Infinity);
  max = vectorOf(() => -Infinity);

  /** @param {Vector} point */
  add(point) {
    for (let axis = 0; axis < 3; ++axis) {
      this.min[axis] = Math.min(this.min[axis], point[axis]);
      this.max[axis] = Math.max(this.max[axis], point[axis]);
    }
  }

  get empty() {
    return this.min[0] > this.max[0];
  }

  get center() {
    return vectorOf((axis) => (this.min[axis] + this.max[axis]) / 2);
  }

  get radius() {
    return Math.hypot(...vectorOf((axis) => this.max[axis] - this.min[axis])) / 2;
  }

  get corners() {
    const corner = (/** @type {number} */ bits) => vectorOf((axis) => ((bits >> axis) & 1 ? this.max : this.min)[axis]);
    return this.empty ? [] : [0, 1, 2, 3, 4, 5, 6, 7].map(corner);
  }
}
