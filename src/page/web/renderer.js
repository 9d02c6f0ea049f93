// Drawing pieces of the geometry with WebGL 2.

/**
 * @typedef {object} Style
 * @property {Vector} color  For what has none from the file.
 * @property {boolean} [ownColors]  Whether the file's colours are shown.
 * @property {number} [opacity]
 * @property {number} [hidden]  The opacity where something is in front.
 * @property {[...Vector, number]} [fade]  Faces: a colour to wash them with, and its share.
 * @property {number} [width]  Lines: in CSS pixels.
 * @property {number} [dotWidth]  Lines without length.
 * @property {number} [vanishing]  Lines fade out on a part that is fewer pixels across.
 */

class Program {
  /** @type {Map<string, WebGLUniformLocation | null>} */
  locations = new Map();

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {string[]} sources  The vertex shader and the fragment shader.
   */
  constructor(gl, sources) {
    this.gl = gl;
    this.handle = /** @type {WebGLProgram} */ (gl.createProgram());
    this.inputs = gl.createVertexArray();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, i) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, sources[i]);
      gl.compileShader(shader);
      gl.attachShader(this.handle, shader);
    });
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.handle) ?? "");
  }

  use() {
    this.gl.useProgram(this.handle);
    this.gl.bindVertexArray(this.inputs);
  }

  /** @param {string} name */
  uniform(name) {
    if (!this.locations.has(name)) this.locations.set(name, this.gl.getUniformLocation(this.handle, name));
    return this.locations.get(name) ?? null;
  }
}

class Renderer {
  /** Device pixels to a CSS pixel. */
  density = 1;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Geometry} geometry
   */
  constructor(gl, geometry) {
    this.gl = gl;
    this.facePainter = new Program(gl, FACE_SHADERS);
    this.linePainter = new Program(gl, LINE_SHADERS);
    this.uploadTriangles(geometry);
    this.uploadTable(0, geometry.placements);
    this.uploadTable(1, geometry.lines);
    this.linePainter.use();
    gl.uniform1i(this.linePainter.uniform("lines"), 1);
    for (const feature of [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL]) gl.enable(feature);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** @param {Geometry} geometry */
  uploadTriangles(geometry) {
    const gl = this.gl, stride = 4 * Geometry.VERTEX_WORDS;
    this.facePainter.use();
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, geometry.vertices, gl.STATIC_DRAW);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, geometry.corners, gl.STATIC_DRAW);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, stride, 0);
    gl.vertexAttribPointer(1, 4, gl.BYTE, true, stride, 12);
    gl.vertexAttribPointer(2, 4, gl.UNSIGNED_BYTE, true, stride, 16);
    for (const input of [0, 1, 2]) gl.enableVertexAttribArray(input);
  }

  /**
   * @param {number} unit
   * @param {Uint32Array} words
   */
  uploadTable(unit, words) {
    const gl = this.gl, rows = Math.floor(words.length / (4 * TABLE_WIDTH)) + 1;
    const padded = new Uint32Array(4 * TABLE_WIDTH * rows);
    padded.set(words);
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, TABLE_WIDTH, rows, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT, padded);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  }

  /**
   * Starts a frame.
   * @param {Camera} camera
   * @param {number} reach  No point is further from the origin.
   */
  begin(camera, reach) {
    const gl = this.gl, { target, span } = camera.pose;
    const depth = reach + Math.hypot(...target) + span;
    this.density = gl.drawingBufferWidth / camera.width;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    for (const program of [this.facePainter, this.linePainter]) {
      program.use();
      gl.uniformMatrix3fv(program.uniform("axes"), false, camera.axes.flat());
      gl.uniform3fv(program.uniform("target"), target);
      const [x, y] = [camera.width, camera.height].map((pixels) => 2 / (pixels * camera.pixel));
      gl.uniform3f(program.uniform("toClip"), x, y, -1 / depth);
      gl.uniform1f(program.uniform("pixelSize"), camera.pixel / this.density);
    }
  }

  /**
   * @param {Piece[]} pieces
   * @param {Style} style
   */
  faces(pieces, style) {
    const gl = this.gl;
    this.facePainter.use();
    gl.uniform4fv(this.facePainter.uniform("fade"), style.fade ?? [0, 0, 0, 0]);
    gl.polygonOffset(1.5 * this.density, 4); // so that a face does not cover half of the lines along it
    gl.depthMask(style.hidden === undefined);
    this.paint(this.facePainter, style, pieces.filter((piece) => piece.triangles[1] > 0), (piece) => {
      const [first, count] = piece.triangles;
      gl.drawElementsInstanced(gl.TRIANGLES, 3 * count, gl.UNSIGNED_INT, 12 * first, piece.placements[1]);
    });
  }

  /**
   * @param {Piece[]} pieces
   * @param {Style} style
   */
  lines(pieces, style) {
    const gl = this.gl, { width = 1, dotWidth = 6, vanishing = 0 } = style;
    this.linePainter.use();
    gl.uniform2f(this.linePainter.uniform("widths"), width * this.density, dotWidth * this.density);
    gl.uniform1f(this.linePainter.uniform("vanishing"), vanishing * this.density);
    gl.polygonOffset(0, 0);
    gl.depthMask(false);
    this.paint(this.linePainter, style, pieces.filter((piece) => piece.lines[1] > 0), (piece) => {
      gl.drawArraysInstanced(gl.TRIANGLES, 6 * piece.lines[0], 6 * piece.lines[1], piece.placements[1]);
    });
  }

  /**
   * Draws what is behind something, if the style shows it, and then what is in front.
   * @param {Program} program
   * @param {Style} style
   * @param {Piece[]} pieces
   * @param {(piece: Piece) => void} draw
   */
  paint(program, style, pieces, draw) {
    const gl = this.gl;
    gl.uniform1f(program.uniform("override"), style.ownColors ? 0 : 1);
    for (const [test, opacity] of [[gl.GREATER, style.hidden ?? 0], [gl.LEQUAL, style.opacity ?? 1]]) {
      if (opacity === 0) continue;
      gl.depthFunc(test);
      gl.uniform4f(program.uniform("paint"), ...style.color, opacity);
      for (const piece of pieces) {
        gl.uniform1i(program.uniform("firstPlacement"), piece.placements[0]);
        draw(piece);
      }
    }
  }
}
