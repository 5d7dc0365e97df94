// A box is its greatest x and y, then its least negated, so that boxes join by one maximum.

struct Settings {
  count: i32,
  smoothing: f32,
  isBistratal: i32,
  cutWeight: f32,
  flipWeight: f32,
}

const NO_BOX = vec4f(-1e30);
const LEAST_EXPONENT = -27.0;

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
@group(0) @binding(2) var<storage, read> firstPin: array<i32>;
@group(0) @binding(3) var<storage, read> pinBody: array<i32>;
@group(0) @binding(4) var<storage, read> pinBoxes: array<vec4f>;
@group(0) @binding(5) var<storage, read> netWeights: array<f32>;
@group(0) @binding(6) var<storage, read_write> pinGradients: array<vec4f>;
@group(0) @binding(7) var<storage, read> firstCellPin: array<i32>;
@group(0) @binding(8) var<storage, read> cellPins: array<i32>;
@group(0) @binding(9) var<storage, read_write> cellTerms: array<vec4f>;
@group(0) @binding(10) var<storage, read_write> partials: array<vec4f>;

@compute @workgroup_size(64)
fn differentiate(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  var sums = vec2f();
  for (var net = i32(id.x); net < settings.count; net += i32(groups.x) * 64) {
    sums += differentiateNet(firstPin[net], firstPin[net + 1], netWeights[net]);
  }
  partials[id.x] = vec4f(sums, 0, 0);
}

@compute @workgroup_size(64)
fn sumPins(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var cell = i32(id.x); cell < settings.count; cell += i32(groups.x) * 64) {
    var sum = vec4f();
    for (var at = firstCellPin[cell]; at < firstCellPin[cell + 1]; at++) {
      sum += pinGradients[cellPins[at]];
    }
    cellTerms[cell] = vec4f(sum.xyz, sum.w / settings.smoothing);
  }
}

// Returns the net's length, and 1 if it is cut.
fn differentiateNet(first: i32, last: i32, weight: f32) -> vec2f {
  var outer = array(NO_BOX, NO_BOX);
  var second = array(NO_BOX, NO_BOX);
  var heights = NO_BOX.xy;
  for (var pin = first; pin < last; pin++) {
    let die = dieOf(pin);
    let box = boxOn(pin, die);
    second[die] = max(second[die], min(outer[die], box));
    outer[die] = max(outer[die], box);
    heights = max(heights, heightsOf(pin));
  }
  let whole = max(outer[0], outer[1]);
  let inParts = (span(outer[0]) + span(outer[1]) > span(whole)).xyxy & vec4(settings.isBistratal != 0);
  var sides = array(select(whole, outer[0], inParts), select(whole, outer[1], inParts));

  var totals = array(vec4f(), vec4f());
  var moments = array(vec4f(), vec4f());
  var heightTotals = vec2f();
  var heightMoments = vec2f();
  for (var pin = first; pin < last; pin++) {
    let die = dieOf(pin);
    let depth = (boxOn(pin, die) - sides[die]) / settings.smoothing;
    let share = exp(max(depth, vec4f(LEAST_EXPONENT)));
    totals[die] += share;
    moments[die] += share * depth;
    let drop = (heightsOf(pin) - heights) / settings.smoothing;
    let heightShare = exp(max(drop, vec2f(LEAST_EXPONENT)));
    heightTotals += heightShare;
    heightMoments += heightShare * drop;
  }

  let length = lengthOf(outer[0], outer[1], settings.isBistratal != 0);
  for (var pin = first; pin < last; pin++) {
    let die = dieOf(pin);
    let box = boxOn(pin, die);
    let depth = (box - sides[die]) / settings.smoothing;
    let total = select(totals[0] + totals[1], totals[die], inParts);
    let moment = select(moments[0] + moments[1], moments[die], inParts);
    let slopes = exp(max(depth, vec4f(LEAST_EXPONENT))) / total * (1 + depth - moment / total);
    let drop = (heightsOf(pin) - heights) / settings.smoothing;
    let rises = exp(max(drop, vec2f(LEAST_EXPONENT))) / heightTotals * (1 + drop - heightMoments / heightTotals);
    let staying = select(outer[die], second[die], box >= outer[die]);
    let flipped = lengthOf(staying, max(outer[1 - die], boxOn(pin, 1 - die)), settings.isBistratal != 0);
    let topLessBottom = select(flipped - length, length - flipped, die == 1);
    let slopeZ = settings.cutWeight * (rises.x - rises.y) + settings.flipWeight * topLessBottom;
    pinGradients[pin] = weight * vec4f(slopes.xy - slopes.zw, slopeZ, 1);
  }
  return vec2f(lengthOf(outer[0], outer[1], true), f32(heights.x > 0 && heights.y >= 0));
}

fn dieOf(pin: i32) -> i32 {
  return i32(positions[pinBody[pin]].z > 0);
}

fn boxOn(pin: i32, die: i32) -> vec4f {
  let centre = positions[pinBody[pin]].xy;
  return vec4f(centre, -centre) + pinBoxes[2 * pin + die];
}

fn heightsOf(pin: i32) -> vec2f {
  return positions[pinBody[pin]].z * vec2f(1, -1);
}

fn span(box: vec4f) -> vec2f {
  return max(box.xy + box.zw, vec2f());
}

fn lengthOf(one: vec4f, other: vec4f, isBistratal: bool) -> f32 {
  let whole = span(max(one, other));
  let sides = select(whole, max(whole, span(one) + span(other)), isBistratal);
  return sides.x + sides.y;
}
