// The programs for faces and for lines. Both find each instance's placement in a texture, so a part is one draw call.

/** The texels in a row of a table's texture: the most that every device allows. */
const TABLE_WIDTH = 2048;

const SHADER_PRELUDE = `#version 300 es
precision highp float;
precision highp int;
precision highp usampler2D;
uniform vec4 paint;
`;

const PLACING_SHADER = `${SHADER_PRELUDE}
uniform usampler2D placements;
uniform int firstPlacement;
uniform mat3 axes;       // the camera's, as columns
uniform vec3 target;
uniform vec3 toClip;     // from millimetres along the axes
uniform float override;  // 1 puts the paint over the file's colours

uvec4 texel(usampler2D table, int index) {
  return texelFetch(table, ivec2(index % ${TABLE_WIDTH}, index / ${TABLE_WIDTH}), 0);
}
uvec4 placementTexel(int index) { return texel(placements, 4 * (firstPlacement + gl_InstanceID) + index); }
mat3x4 placementRows() {
  return mat3x4(uintBitsToFloat(placementTexel(0)), uintBitsToFloat(placementTexel(1)),
                uintBitsToFloat(placementTexel(2)));
}
vec3 inView(vec3 point, mat3x4 rows) { return (vec4(point, 1) * rows - target) * axes; }
vec4 unpackColor(uint bytes) { return vec4(uvec4(bytes, bytes >> 8, bytes >> 16, bytes >> 24) & 255u) / 255.0; }

// A colour without opacity is not set.
vec3 shownColor(vec4 own) {
  vec4 inherited = unpackColor(placementTexel(3).x);
  return mix(own.a > 0.0 ? own.rgb : inherited.a > 0.0 ? inherited.rgb : paint.rgb, paint.rgb, override);
}
`;

const FACE_SHADERS = [`${PLACING_SHADER}
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 pointNormal;
layout(location = 2) in vec4 pointColor;
out vec3 position, normal, color;

void main() {
  mat3x4 rows = placementRows();
  mat3 cofactors = mat3(cross(rows[1].xyz, rows[2].xyz), cross(rows[2].xyz, rows[0].xyz),
                        cross(rows[0].xyz, rows[1].xyz));
  normal = pointNormal == vec3(0) ? vec3(0) : normalize(pointNormal * cofactors) * axes;
  position = inView(point, rows);
  color = shownColor(pointColor);
  gl_Position = vec4(position * toClip, 1);
}`, `${SHADER_PRELUDE}
uniform vec4 fade;  // a colour, and how much of it
in vec3 position, normal, color;
out vec4 pixel;

void main() {
  vec3 flatNormal = cross(normalize(dFdx(position)), normalize(dFdy(position)));
  vec3 n = normalize(normal == vec3(0) ? flatNormal : normal);
  if (dot(n, flatNormal) * flatNormal.z < 0.0) n = -n;
  float key = max(dot(n, normalize(vec3(-0.4, 0.65, 0.65))), 0.0);
  float light = 0.5 + 0.36 * key + 0.22 * abs(n.z);
  float gloss = 0.12 * pow(max(dot(n, normalize(vec3(-0.22, 0.36, 0.9))), 0.0), 40.0);
  vec3 lit = (0.06 + 0.92 * color) * light + gloss;
  pixel = vec4(mix(min(lit, 1.0), fade.rgb, fade.a), 1) * paint.a;
}`];

// WebGL's own lines are one pixel wide. So each line is two triangles, on which a stroke with round ends is painted.
const LINE_SHADERS = [`${PLACING_SHADER}
uniform usampler2D lines;
uniform float pixelSize;  // in millimetres
uniform vec2 widths;      // of a line, and of a line without length, in pixels
uniform float vanishing;  // lines fade out on a part that is fewer pixels across than this
out vec2 place;           // in pixels, along and across from the start
flat out vec2 stroke;     // its length and half its width
flat out vec4 color;
const vec2 CORNERS[6] = vec2[](vec2(0, -1), vec2(1, -1), vec2(1, 1), vec2(0, -1), vec2(1, 1), vec2(0, 1));

void main() {
  uvec4 first = texel(lines, gl_VertexID / 6 * 2), second = texel(lines, gl_VertexID / 6 * 2 + 1);
  mat3x4 rows = placementRows();
  vec3 start = inView(uintBitsToFloat(first.xyz), rows), end = inView(uintBitsToFloat(second.xyz), rows);
  vec2 run = (end.xy - start.xy) / pixelSize, corner = CORNERS[gl_VertexID % 6];
  stroke = vec2(length(run), (first.xyz == second.xyz ? widths.y : widths.x) / 2.0);
  vec2 along = stroke.x > 1e-6 ? run / stroke.x : vec2(1, 0);
  vec2 margin = vec2(2.0 * corner.x - 1.0, corner.y) * (stroke.y + 0.5);
  place = vec2(corner.x * stroke.x, 0) + margin;

  float partPixels = uintBitsToFloat(placementTexel(3).z) / pixelSize;
  color = vec4(shownColor(unpackColor(first.w)), vanishing > 0.0 ? smoothstep(0.0, vanishing, partPixels) : 1.0);
  vec3 shift = vec3(along * margin.x + vec2(-along.y, along.x) * margin.y, 1) * pixelSize;
  gl_Position = vec4(((corner.x > 0.0 ? end : start) + shift) * toClip, 1);
}`, `${SHADER_PRELUDE}
in vec2 place;
flat in vec2 stroke;
flat in vec4 color;
out vec4 pixel;

void main() {
  float away = length(vec2(place.x - clamp(place.x, 0.0, stroke.x), place.y));
  pixel = vec4(color.rgb, 1) * color.a * paint.a * clamp(stroke.y + 0.5 - away, 0.0, 1.0);
}`];
