import { type Centres, type Circuit, type Floor } from './circuit.ts';
import { anchorX, anchorY, sideFor } from './ports.ts';

/**
 * The weighted-average model of half-perimeter wire length: each end of a net is the mean of its pins, weighted by how
 * near they are to that end. It tends to the true length as `smoothing` tends to zero. Pins are at their cells' centres.
 */
export class SmoothLength {
  /** What each net's port adds to its pins; NaN for nothing. */
  private readonly portX: Float64Array;
  private readonly portY: Float64Array;
  private readonly at: Float64Array;
  private readonly nearHigh: Float64Array;
  private readonly nearLow: Float64Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly floor: Floor,
  ) {
    [this.portX, this.portY] = [0, 0].map(() => new Float64Array(circuit.nets).fill(NaN));
    [this.at, this.nearHigh, this.nearLow] = [0, 0, 0].map(() => new Float64Array(circuit.pinCell.length + 1));
  }

  /** Ties the nets of fixed ports to their places and, if asked, those of free ports to their nearest sides. */
  anchorPorts({ x, y }: Centres, freeToo: boolean): void {
    const { netStart, pinCell, ports } = this.circuit;
    for (const port of ports.filter(({ fixed }) => fixed || freeToo)) {
      const box = { x1: Infinity, y1: Infinity, x2: -Infinity, y2: -Infinity };
      for (const cell of pinCell.subarray(netStart[port.net], netStart[port.net + 1])) {
        [box.x1, box.x2] = [Math.min(box.x1, x[cell]), Math.max(box.x2, x[cell])];
        [box.y1, box.y2] = [Math.min(box.y1, y[cell]), Math.max(box.y2, y[cell])];
      }
      const side = sideFor(port, this.floor, box);
      this.portX[port.net] = anchorX(port, side, this.floor) ?? NaN;
      this.portY[port.net] = anchorY(port, side, this.floor) ?? NaN;
    }
  }

  /** Writes the gradient, and returns the true weighted length. */
  gradient(centres: Centres, smoothing: number, gradient: Centres): number {
    const { weightX, weightY } = this.circuit;
    return (
      this.alongAxis(centres.x, this.portX, weightX, 1 / smoothing, gradient.x) +
      this.alongAxis(centres.y, this.portY, weightY, 1 / smoothing, gradient.y)
    );
  }

  private alongAxis(
    centre: Float64Array,
    port: Float64Array,
    weight: Float64Array,
    sharpness: number,
    gradient: Float64Array,
  ): number {
    const { nets, netStart, pinCell } = this.circuit;
    const { at, nearHigh, nearLow } = this;
    let length = 0;
    gradient.fill(0);
    for (let net = 0; net < nets; net++) {
      const first = netStart[net];
      const pins = netStart[net + 1] - first;
      let count = 0;
      for (; count < pins; count++) at[count] = centre[pinCell[first + count]];
      if (!Number.isNaN(port[net])) at[count++] = port[net];
      if (count < 2) continue;
      let low = at[0];
      let high = low;
      for (let pin = 1; pin < count; pin++) {
        if (at[pin] < low) low = at[pin];
        if (at[pin] > high) high = at[pin];
      }
      length += weight[net] * (high - low);
      let highSum = 0;
      let lowSum = 0;
      let highMean = 0;
      let lowMean = 0;
      for (let pin = 0; pin < count; pin++) {
        highSum += nearHigh[pin] = decay((high - at[pin]) * sharpness);
        lowSum += nearLow[pin] = decay((at[pin] - low) * sharpness);
        highMean += nearHigh[pin] * at[pin];
        lowMean += nearLow[pin] * at[pin];
      }
      highSum = 1 / highSum;
      lowSum = 1 / lowSum;
      for (let pin = 0; pin < pins; pin++) {
        const up = nearHigh[pin] * highSum * (1 + (at[pin] - highMean * highSum) * sharpness);
        const down = nearLow[pin] * lowSum * (1 - (at[pin] - lowMean * lowSum) * sharpness);
        gradient[pinCell[first + pin]] += weight[net] * (up - down);
      }
    }
    return length;
  }
}

/** Close to exp(-t) for t >= 0, and several times as fast. */
function decay(t: number): number {
  const linear = 1 - t / 16;
  let power = (linear + Math.abs(linear)) / 2;
  power *= power;
  power *= power;
  power *= power;
  return power * power;
}
