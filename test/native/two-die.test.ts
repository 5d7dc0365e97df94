import { expect, test } from "vitest";
import { BistratalWirelength } from "../../native/bistratal/bistratal";
import { CuboidField, WAVES } from "../../native/cuboid/cuboid";
import { seededRandom } from "../../server/engine/random";
import { describeOnBackends } from "../support/compute";
import { expectNear, range, sum, testDevice } from "../support/device";

const span = (values: number[]) => (values.length > 0 ? Math.max(...values) - Math.min(...values) : 0);

function smoothSpan(values: number[], smoothing: number) {
  const mean = (sign: number) => {
    const weights = values.map((value) => Math.exp((sign * value) / smoothing));
    return sum(values.map((value, at) => value * weights[at])) / sum(weights);
  };
  return values.length > 0 ? mean(1) - mean(-1) : 0;
}

describeOnBackends("the kernels of two-die", (compute) => {
  test.each([true, false])("wirelength and its gradient, bistratal: %s", async (isBistratal) => {
    const [device, random, cellCount, smoothing, cutWeight, flipWeight] = [
      testDevice(compute()),
      seededRandom(1),
      30,
      1.5,
      0.3,
      0.25,
    ];
    const cells = range(cellCount).map(() => [20 * random(), 20 * random(), 4 * random() - 2, 0].map(Math.fround));
    const nets = range(40).map((net) =>
      range(2 + (net % 5)).map((at) => ({
        cell: (net + 7 * at) % cellCount,
        offsets: range(2).map(() => [random() - 0.5, random() - 0.5]),
      })),
    );
    const cellTerms = device.buffer(4 * cellCount);
    const wires = new BistratalWirelength(device, {
      ...{ cellCount, cellTerms, isBistratal, cutWeight, flipWeight },
      firstPin: Int32Array.from(range(nets.length + 1), (net) => nets.slice(0, net).flat().length),
      pinBody: Int32Array.from(nets.flat(), ({ cell }) => cell),
      pinBoxes: Float32Array.from(nets.flat().flatMap(({ offsets }) => offsets.flatMap(([x, y]) => [x, y, -x, -y]))),
      netWeights: new Float32Array(nets.length).fill(1),
      positions: device.buffer(Float32Array.from(cells.flat())),
    });
    wires.evaluate(smoothing);
    await device.finish();

    const total = (
      measure: (values: number[]) => number,
      inParts: boolean,
      dieOf = (cell: number) => Number(cells[cell][2] > 0),
    ) =>
      sum(
        nets.flatMap((pins) =>
          [0, 1].map((axis) => {
            const parts = [0, 1].map((die) =>
              pins
                .filter(({ cell }) => dieOf(cell) === die)
                .map(({ cell, offsets }) => cells[cell][axis] + offsets[die][axis]),
            );
            return inParts && sum(parts.map(span)) > span(parts.flat())
              ? sum(parts.map(measure))
              : measure(parts.flat());
          }),
        ),
      );
    expectNear([wires.length], [total(span, true)], 1e-5);
    expect(wires.length).toBeGreaterThan(total(span, false));
    expect(wires.length).toBeLessThan(2 * total(span, false));
    expect(wires.cutCount).toBe(
      nets.filter((pins) => new Set(pins.map(({ cell }) => cells[cell][2] > 0)).size === 2).length,
    );
    const smooth = (values: number[]) => smoothSpan(values, smoothing);
    const slope = (cell: number, axis: number, of: () => number) => {
      const [at, step] = [cells[cell][axis], 1e-6];
      const [low, high] = [at - step, at + step].map((value) => ((cells[cell][axis] = value), of()));
      cells[cell][axis] = at;
      return (high - low) / (2 * step);
    };
    const expected = range(cellCount).flatMap((cell) => {
      const [below, above] = [0, 1].map((die) =>
        total(span, isBistratal, (own) => (own === cell ? die : Number(cells[own][2] > 0))),
      );
      const cut = slope(cell, 2, () => sum(nets.map((pins) => smooth(pins.map((pin) => cells[pin.cell][2])))));
      return [
        ...[0, 1].map((axis) => slope(cell, axis, () => total(smooth, isBistratal))),
        cutWeight * cut + flipWeight * (above - below),
      ];
    });
    expectNear(
      (await device.read(cellTerms, 4 * cellCount)).filter((_, at) => at % 4 < 3),
      expected,
      2e-3,
    );
  });

  test("the field's energy and forces are those of direct cosine sums", async () => {
    const [device, random, count, side, depth] = [testDevice(compute()), seededRandom(2), 12, 16, 8];
    const bodies = range(count).map(() => ({
      at: [3 + 10 * random(), 3 + 10 * random(), 3.8 * (random() - 0.5)],
      sizes: range(2).map(() => [2 + random(), 2 + 2 * random()]),
    }));
    const gradient = device.buffer(4 * count);
    const field = new CuboidField(device, {
      ...{ depth, gradient, capacity: 1, cellCount: count, bodyCount: count, mostCharge: 200 },
      grid: { x: 0, y: 0, width: side, height: side, columns: side, rows: side },
      positions: device.buffer(Float32Array.from(bodies.flatMap(({ at }) => [...at, 0]))),
      shapes: device.buffer(
        Float32Array.from(
          bodies.flatMap(({ sizes }) => sizes.flatMap(([width, height]) => [width, height, width * height, 0])),
        ),
      ),
      cellTerms: device.buffer(4 * count),
    });
    field.evaluate(1);
    await device.finish();

    /** A body's charge times a wave, or times the wave's slope along one axis. */
    const onWave = ({ at, sizes }: (typeof bodies)[number], wave: number[], slopeAxis = -1) => {
      const shape = (axis: number, rate: number, place: number) =>
        axis === slopeAxis ? -rate * Math.sin(rate * place) : Math.cos(rate * place);
      const planar = [0, 1].map((axis) => {
        const half = sizes[Number(at[2] > 0)][axis] / 2;
        const share = (bin: number) => Math.max(0, Math.min(bin + 1, at[axis] + half) - Math.max(bin, at[axis] - half));
        return sum(range(side).map((bin) => share(bin) * shape(axis, (Math.PI * wave[axis]) / side, bin + 0.5)));
      });
      const heights = range(40).map((step) => at[2] + depth / 4 + ((step + 0.5) * depth) / 80);
      return (
        (planar[0] * planar[1] * sum(heights.map((z) => shape(2, (Math.PI * wave[2]) / depth, z)))) / heights.length
      );
    };
    const waves = range(side * side * WAVES)
      .slice(1)
      .map((at) => [at % side, Math.floor(at / side) % side, Math.floor(at / side ** 2)]);
    const charges = waves.map((wave) => sum(bodies.map((body) => onWave(body, wave))));
    const potentials = waves.map((wave, at) => {
      const squared = Math.PI ** 2 * ((wave[0] / side) ** 2 + (wave[1] / side) ** 2 + (wave[2] / depth) ** 2);
      // A full die is half the cuboid's charge.
      return (2 ** wave.filter(Boolean).length * charges[at]) / (2 * side ** 2) / squared;
    });
    expectNear([field.energy], [sum(potentials.map((potential, at) => potential * charges[at])) / 2], 2e-3);
    const expected = bodies.flatMap((body) => {
      const [width, height] = body.sizes[Number(body.at[2] > 0)];
      return [
        ...range(3).map(
          (axis) => sum(waves.map((wave, at) => potentials[at] * onWave(body, wave, axis))) / (width * height),
        ),
        0,
      ];
    });
    expectNear(await device.read(gradient, 4 * count), expected, 3e-3);
  });
});
