// The 3D view: what it shows, and when it is drawn again.

class Viewer {
  /** @type {Pose | undefined} */
  goal;
  arrival = 0;
  lastFrame = 0;
  waiting = false;
  /** Called when another model is shown. */
  onSwitch = () => {};

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Content} content
   * @param {Geometry} geometry
   */
  constructor(gl, content, geometry) {
    this.canvas = /** @type {HTMLCanvasElement} */ (gl.canvas);
    this.content = content;
    this.geometry = geometry;
    this.renderer = new Renderer(gl, geometry);
    this.camera = new Camera(content.extent);
    /** @type {Showing} */
    this.showing = { model: content.spots[0]?.model ?? 0, layers: new Set() };
    this.resize();
    this.camera.pose = this.camera.fitted(...NAMED_VIEWS.Iso);

    for (const follow of [followPointers, followWheel, followKeys]) {
      follow(this.canvas, this.camera, () => {
        this.goal = undefined;
        this.redraw();
      });
    }
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault()); // asks to have it back
    this.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl, geometry);
      this.redraw();
    });
  }

  resize() {
    this.camera.width = Math.max(this.canvas.clientWidth, 1);
    this.camera.height = Math.max(this.canvas.clientHeight, 1);
    this.redraw();
  }

  /** @param {number} model */
  showModel(model) {
    this.showing.model = model;
    this.onSwitch();
    this.redraw();
  }

  /** @param {Choice} [choice] */
  highlight(choice) {
    this.showing.choice = choice;
    if (choice && !choice.box.empty) this.glideTo(this.camera.framing(choice.box));
    this.showModel(choice?.model ?? this.showing.model);
  }

  /** @param {Pose} pose */
  glideTo(pose) {
    this.goal = pose;
    this.lastFrame = performance.now();
    this.arrival = this.lastFrame + (matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 300);
    this.redraw();
  }

  redraw() {
    if (!this.waiting) requestAnimationFrame(() => this.draw());
    this.waiting = true;
  }

  /** @param {Pose} goal */
  glide(goal) {
    const now = performance.now(), arrived = now >= this.arrival;
    this.camera.approach(goal, arrived ? 1 : 1 - ((this.arrival - now) / (this.arrival - this.lastFrame)) ** 2);
    this.lastFrame = now;
    if (arrived) this.goal = undefined;
    else this.redraw();
  }

  draw() {
    this.waiting = false;
    if (this.goal) this.glide(this.goal);
    const { canvas, camera, content, showing } = this;
    const [width, height] = [camera.width, camera.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.renderer.begin(camera, content.reach);
    drawFrame(this.renderer, content, showing);
    showAxes(camera);
    showRuler(camera);
    showPins(camera, content, showing);
  }
}

/**
 * Throws an Error whose message tells the reader why there is no view.
 * @param {Content} content
 */
async function openViewer(content) {
  const geometry = await readGeometry(content);
  if (geometry.corners.length + geometry.lines.length === 0) throw new Error("There is nothing to draw.");
  const canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
  // A kept buffer lets the page be printed with its picture.
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) throw new Error("This browser has no WebGL 2, or has it switched off. `tenon render` draws a picture.");
  return new Viewer(gl, content, geometry);
}
