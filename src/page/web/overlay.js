// What follows the camera but is not drawn with WebGL: the axes, the ruler and the labels.

/** @param {Camera} camera */
function showAxes(camera) {
  const [right, up] = camera.axes;
  [...byId("axes").children].forEach((group, axis) => {
    const [line, text] = group.children;
    line.setAttribute("x2", String(19 * right[axis]));
    line.setAttribute("y2", String(-19 * up[axis]));
    text.setAttribute("x", String(26 * right[axis]));
    text.setAttribute("y", String(-26 * up[axis]));
    text.setAttribute("opacity", String(Math.min(1, 3 * Math.hypot(right[axis], up[axis]))));
  });
}

/** @param {Camera} camera */
function showRuler(camera) {
  const longest = 130 * camera.pixel, decade = 10 ** Math.floor(Math.log10(longest));
  const length = ([5, 2].find((step) => step * decade <= longest) ?? 1) * decade;
  const ruler = byId("ruler");
  ruler.style.width = `${length / camera.pixel}px`;
  ruler.textContent = `${Number(length.toPrecision(1))} mm`;
}

/**
 * Labels the chosen spot, or else the largest, and rings what is chosen if it is too small to catch the eye.
 * @param {Camera} camera
 * @param {Content} content
 * @param {Showing} showing
 */
function showPins(camera, content, { layers, choice }) {
  const pins = byId("pins");
  const put = (/** @type {HTMLElement} */ pin, /** @type {Vector} */ point) => {
    const { x, y } = camera.project(point);
    Object.assign(pin.style, { left: `${x}px`, top: `${y}px` });
    pins.append(pin);
  };
  pins.replaceChildren();
  const spot = choice?.spot ?? (layers.has("spots") ? content.spots[0] : undefined);
  if (spot) put(make("span", "pin", spot.label), spot.point);
  if (choice && !choice.box.empty && choice.box.radius < 12 * camera.pixel) {
    put(make("span", "ring"), choice.box.center);
  }
}
