struct Settings {
  count: i32,
  columns: i32,
  rows: i32,
  cellCount: i32,
  originX: f32,
  originY: f32,
  binsPerUnitX: f32,
  binsPerUnitY: f32,
  depth: f32,
  capacity: f32,
  fullBin: f32,
  mapCount: i32,
  weight: f32,
}

// A body's rectangle in bins, as its die has it.
struct Outline {
  low: vec2f,
  high: vec2f,
  first: vec2i,
  last: vec2i,
  charge: f32,
  chargePerBin: f32,
}

const PI = 3.14159265;
const LEAST_BINS = sqrt(2.0);
const LEAST_CURVATURE = 1e-37;
// The sizes of the waves of a body that is half as deep as the cuboid.
const WAVE_SIZES = vec4f(1, -sqrt(8.0) / PI, -2 / PI, sqrt(8.0) / (3 * PI));

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
@group(0) @binding(2) var<storage, read> shapes: array<vec4f>;
@group(0) @binding(3) var<storage, read> cellTerms: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> gradient: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> maps: array<atomic<i32>>;
// A plane for each wave. Once transformed, the four waves of each planar frequency lie together.
@group(0) @binding(6) var<storage, read_write> charge: array<f32>;
@group(0) @binding(7) var<storage, read> potential: array<f32>;
@group(0) @binding(8) var<storage, read> fieldX: array<f32>;
@group(0) @binding(9) var<storage, read> fieldY: array<f32>;
// For each bin, the waves of the field in x, of the field in y, and of the potential.
@group(0) @binding(10) var<storage, read_write> samples: array<vec4f>;
@group(0) @binding(11) var<storage, read_write> partials: array<vec4f>;

@compute @workgroup_size(64)
fn scatter(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let fullUnitSquare = settings.fullBin * settings.binsPerUnitX * settings.binsPerUnitY;
  for (var body = i32(id.x); body < settings.count; body += i32(groups.x) * 64) {
    let box = outlineOf(body);
    let waves = wavesAt(angleOf(body));
    for (var row = box.first.y; row <= box.last.y; row++) {
      for (var column = box.first.x; column <= box.last.x; column++) {
        let units = chargeIn(box, column, row) * fullUnitSquare;
        let bin = 8 * (row * settings.columns + column);
        for (var wave = 0; wave < 4; wave++) {
          atomicAdd(&maps[bin + wave], i32(round(units * waves[wave])));
        }
        if (body < settings.cellCount) {
          atomicAdd(&maps[bin + 4 + i32(positions[body].z > 0)], i32(round(units)));
        }
      }
    }
  }
}

// Empties the map into `charge`. Sums each die's cells beyond the capacity, and each die's cells.
@compute @workgroup_size(64)
fn collect(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  var sums = vec4f();
  for (var bin = i32(id.x); bin < settings.count; bin += i32(groups.x) * 64) {
    for (var wave = 0; wave < 4; wave++) {
      charge[wave * settings.count + bin] = take(8 * bin + wave);
    }
    let loads = vec2f(take(8 * bin + 4), take(8 * bin + 5));
    sums += vec4f(max(loads - settings.capacity, vec2f()), loads);
  }
  partials[id.x] = sums;
}

// Turns the charge's transform into the potential's coefficients, and sums their products.
@compute @workgroup_size(64)
fn divide(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let extent = vec2f(f32(settings.columns), f32(settings.rows));
  let steps = PI * vec2f(settings.binsPerUnitX, settings.binsPerUnitY) / extent;
  let alongZ = vec4f(0, 1, 2, 3) * PI / settings.depth;
  var energy = vec4f();
  for (var bin = i32(id.x); bin < settings.count; bin += i32(groups.x) * 64) {
    let index = vec2i(bin % settings.columns, bin / settings.columns);
    let planar = vec2f(index) * steps;
    let doubling = select(vec2f(2), vec2f(1), index == vec2i());
    let weights = vec4f(0.5, 1, 1, 1) * doubling.x * doubling.y / f32(settings.count);
    let squared = dot(planar, planar) + alongZ * alongZ;
    for (var wave = 0; wave < 4; wave++) {
      let own = charge[4 * bin + wave];
      let coefficient = select(own * weights[wave] / squared[wave], 0, bin + wave == 0);
      charge[4 * bin + wave] = coefficient;
      energy[wave] += own * coefficient;
    }
  }
  partials[id.x] = energy;
}

@compute @workgroup_size(64)
fn interleave(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var bin = i32(id.x); bin < settings.count; bin += i32(groups.x) * 64) {
    let at = bin + vec4i(0, 1, 2, 3) * settings.count;
    samples[3 * bin] = vec4f(fieldX[at.x], fieldX[at.y], fieldX[at.z], fieldX[at.w]);
    samples[3 * bin + 1] = vec4f(fieldY[at.x], fieldY[at.y], fieldY[at.z], fieldY[at.w]);
    samples[3 * bin + 2] = vec4f(potential[at.x], potential[at.y], potential[at.z], potential[at.w]);
  }
}

@compute @workgroup_size(64)
fn push(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  var norms = vec4f();
  for (var body = i32(id.x); body < settings.count; body += i32(groups.x) * 64) {
    let box = outlineOf(body);
    var sums = mat3x4f();
    for (var row = box.first.y; row <= box.last.y; row++) {
      for (var column = box.first.x; column <= box.last.x; column++) {
        let at = 3 * (row * settings.columns + column);
        sums += chargeIn(box, column, row) * mat3x4f(samples[at], samples[at + 1], samples[at + 2]);
      }
    }
    let angle = angleOf(body);
    let waves = wavesAt(angle);
    var force = vec3f(dot(sums[0], waves), dot(sums[1], waves), 0);
    var terms = vec4f();
    if (body < settings.cellCount) {
      terms = cellTerms[body];
      force.z = -dot(sums[2], waveSlopesAt(angle)) * PI / settings.depth;
      norms += abs(vec4f(terms.xy, force.xy));
    }
    var whole = (terms.xyz - settings.weight * force) / max(terms.w + settings.weight * box.charge, LEAST_CURVATURE);
    // A push into the floor or the ceiling moves nothing, and its changes would pass for stiffness.
    let z = positions[body].z;
    if (4 * abs(z) >= settings.depth && whole.z * z < 0) {
      whole.z = 0;
    }
    gradient[body] = vec4f(whole, 0);
  }
  partials[id.x] = norms;
}

fn take(word: i32) -> f32 {
  return f32(atomicExchange(&maps[word], 0)) / settings.fullBin;
}

fn angleOf(body: i32) -> f32 {
  return PI * positions[body].z / settings.depth;
}

// The mean over a body's depth of each of the cuboid's first four cosines.
fn wavesAt(angle: f32) -> vec4f {
  return WAVE_SIZES * vec4f(1, sin(angle), cos(2 * angle), sin(3 * angle));
}

fn waveSlopesAt(angle: f32) -> vec4f {
  return WAVE_SIZES * vec4f(0, cos(angle), -2 * sin(2 * angle), 3 * cos(3 * angle));
}

fn outlineOf(body: i32) -> Outline {
  let bins = vec2i(settings.columns, settings.rows);
  let scale = vec2f(settings.binsPerUnitX, settings.binsPerUnitY);
  let position = positions[body];
  let shape = shapes[2 * body + i32(position.z > 0)];
  let size = clamp(shape.xy * scale, vec2f(LEAST_BINS), vec2f(bins));
  let corner = (position.xy - vec2f(settings.originX, settings.originY)) * scale - size / 2;
  let low = clamp(corner, vec2f(), vec2f(bins) - size);
  let last = min(vec2i(low + size), bins - 1);
  return Outline(low, low + size, max(vec2i(low), vec2i()), last, shape.z, shape.z / (size.x * size.y));
}

fn chargeIn(box: Outline, column: i32, row: i32) -> f32 {
  let corner = vec2f(f32(column), f32(row));
  let sides = min(box.high, corner + 1) - max(box.low, corner);
  return sides.x * sides.y * box.chargePerBin;
}
