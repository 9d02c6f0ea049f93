// Moving the camera by mouse, touch and keyboard.

/**
 * One pointer turns the model, or with Shift or another button pans it. Two fingers pan and zoom.
 * @param {HTMLElement} canvas
 * @param {Camera} camera
 * @param {() => void} moved
 */
function followPointers(canvas, camera, moved) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pressed = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
  });
  canvas.addEventListener("lostpointercapture", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointermove", (event) => {
    const from = pressed.get(event.pointerId);
    if (!from) return;
    const to = { x: event.offsetX, y: event.offsetY };
    pressed.set(event.pointerId, to);
    const other = [...pressed.values()].find((place) => place !== to);
    if (other) {
      const gap = (/** @type {typeof to} */ place) => Math.hypot(place.x - other.x, place.y - other.y) + 1;
      camera.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
      camera.zoom(gap(to) / gap(from), (to.x + other.x) / 2, (to.y + other.y) / 2);
    } else if (event.shiftKey || event.buttons !== 1) {
      camera.pan(to.x - from.x, to.y - from.y);
    } else {
      camera.turn(to.x - from.x, to.y - from.y);
    }
    moved();
  });
}

/**
 * @param {HTMLElement} canvas
 * @param {Camera} camera
 * @param {() => void} moved
 */
function followWheel(canvas, camera, moved) {
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    camera.zoom(Math.exp(-0.002 * clamp(pixels, -300, 300)), event.offsetX, event.offsetY);
    moved();
  }, { passive: false });
}

/**
 * @param {HTMLElement} canvas
 * @param {Camera} camera
 * @param {() => void} moved
 */
function followKeys(canvas, camera, moved) {
  /** @type {Record<string, [number, number]>} */
  const drags = { ArrowLeft: [-25, 0], ArrowRight: [25, 0], ArrowUp: [0, -25], ArrowDown: [0, 25] };
  /** @type {Record<string, number>} */
  const zooms = { "+": 1.25, "=": 1.25, "-": 0.8 };
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in drags) camera[event.shiftKey ? "pan" : "turn"](...drags[event.key]);
    else if (event.key in zooms) camera.zoom(zooms[event.key]);
    else if (event.key === "Home") camera.pose = camera.fitted(camera.pose.azimuth, camera.pose.elevation);
    else return;
    event.preventDefault();
    moved();
  });
}
