// An orthographic camera on a turntable, with z or y up. Angles are counted as `tenon render` counts them.

/**
 * @typedef {object} Pose
 * @property {number} azimuth  In degrees, counter-clockwise from the front: the -y side, or with y up the +z side.
 * @property {number} elevation
 * @property {Vector} target  The point in the middle of the view.
 * @property {number} span  The millimetres from there to the nearest side of the view.
 */

/** @type {Record<string, [azimuth: number, elevation: number]>} */
const NAMED_VIEWS = { Iso: [45, 35.264], Front: [0, 0], Right: [90, 0], Top: [0, 90] };

class Camera {
  /** The size of the view, in CSS pixels. */
  width = 1;
  height = 1;
  yUp = false;

  /** @param {Vector} extent  Half the size of the box to frame. */
  constructor(extent) {
    this.extent = extent;
    this.radius = Math.hypot(...extent) || 1;
    this.pose = this.fitted(...NAMED_VIEWS.Iso);
  }

  /**
   * To the right, up, and toward the eye.
   * @param {{azimuth: number, elevation: number}} pose
   * @returns {Vector[]}
   */
  axesOf(pose) {
    const azimuth = (pose.azimuth * Math.PI) / 180, elevation = (pose.elevation * Math.PI) / 180;
    const [sin, cos, rise, level] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
    /** @type {Vector[]} */
    const axes = [[cos, sin, 0], [-sin * rise, cos * rise, level], [sin * level, -cos * level, rise]];
    return this.yUp ? axes.map(([x, y, z]) => [x, z, -y]) : axes;
  }

  get axes() {
    return this.axesOf(this.pose);
  }

  /** The millimetres that a CSS pixel covers. */
  get pixel() {
    return (2 * this.pose.span) / Math.min(this.width, this.height);
  }

  /**
   * The pose that shows the whole model from these angles.
   * @param {number} azimuth
   * @param {number} elevation
   * @returns {Pose}
   */
  fitted(azimuth, elevation) {
    const [across, up] = this.axesOf({ azimuth, elevation }).map((axis) =>
      dot(vectorOf((i) => Math.abs(axis[i])), this.extent));
    const span = Math.max(across / this.width, up / this.height) * Math.min(this.width, this.height);
    return { azimuth, elevation, target: [0, 0, 0], span: 1.14 * (span > 1e-3 * this.radius ? span : this.radius) };
  }

  /**
   * The pose that shows a box with enough round it to tell where it is.
   * @param {Box} box
   * @returns {Pose}
   */
  framing(box) {
    const whole = this.fitted(this.pose.azimuth, this.pose.elevation);
    const span = Math.max(3 * box.radius, this.radius / 5);
    const framed = box.center.every((value, axis) => Math.abs(value) <= this.extent[axis] + 0.1 * this.radius);
    return framed && span >= whole.span ? whole : { ...whole, target: box.center, span };
  }

  /**
   * In CSS pixels from the top left.
   * @param {Vector} point
   */
  project(point) {
    const offset = vectorOf((axis) => point[axis] - this.pose.target[axis]);
    const [x, y] = this.axes.map((axis) => dot(axis, offset) / this.pixel);
    return { x: this.width / 2 + x, y: this.height / 2 - y };
  }

  /**
   * Turns the model as a drag of so many pixels to the right and down does.
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    this.pose.azimuth = (this.pose.azimuth - 0.4 * right) % 360;
    this.pose.elevation = clamp(this.pose.elevation + 0.4 * down, -90, 90);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    const [x, y] = this.axes;
    this.pose.target = vectorOf((axis) => this.pose.target[axis] + (y[axis] * down - x[axis] * right) * this.pixel);
  }

  /**
   * Magnifies about a pixel, which stays where it is.
   * @param {number} factor
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const right = x - this.width / 2, down = y - this.height / 2;
    this.pan(-right, -down);
    this.pose.span = clamp(this.pose.span / factor, 1e-5 * this.radius, 1e3 * this.radius);
    this.pan(right, down);
  }

  /**
   * Moves a share of the way to another pose.
   * @param {Pose} goal
   * @param {number} share
   */
  approach(goal, share) {
    const { azimuth, elevation, target, span } = this.pose;
    const shortestTurn = ((((goal.azimuth - azimuth) % 360) + 540) % 360) - 180;
    this.pose = {
      azimuth: azimuth + shortestTurn * share,
      elevation: elevation + (goal.elevation - elevation) * share,
      target: vectorOf((axis) => target[axis] + (goal.target[axis] - target[axis]) * share),
      span: span * (goal.span / span) ** share,
    };
  }
}
