import { boxAround, type Centres, type Floor, type Graph } from '../circuit.ts';
import { anchorX, anchorY, sideFor } from '../ports.ts';

/**
 * The weighted-average model of half-perimeter wire length: each end of a net is the mean of its pins, weighted by how
 * near they are to that end. It tends to the true length as `smoothing` tends to zero. Pins are at cells' centres.
 */
export class SmoothLength {
  /** What each net's port adds to its pins; NaN for nothing. */
  private readonly portX: Float64Array;
  private readonly portY: Float64Array;
  private readonly at: Float64Array;
  private readonly nearHigh: Float64Array;
  private readonly nearLow: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly floor: Floor,
  ) {
    [this.portX, this.portY] = [0, 0].map(() => new Float64Array(graph.nets).fill(NaN));
    [this.at, this.nearHigh, this.nearLow] = [0, 0, 0].map(() => new Float64Array(graph.pinCell.length + 1));
  }

  /** Ties the nets of fixed ports to their places and, if asked, those of free ports to their nearest sides. */
  anchorPorts(centres: Centres, freeToo: boolean): void {
    for (const port of this.graph.ports.filter(({ fixed }) => fixed || freeToo)) {
      const side = sideFor(port, this.floor, boxAround(this.graph, port.net, centres));
      this.portX[port.net] = anchorX(port, side, this.floor) ?? NaN;
      this.portY[port.net] = anchorY(port, side, this.floor) ?? NaN;
    }
  }

  gradient(centres: Centres, smoothing: number, gradient: Centres): void {
    const { weightX, weightY } = this.graph;
    this.alongAxis(centres.x, this.portX, weightX, 1 / smoothing, gradient.x);
    this.alongAxis(centres.y, this.portY, weightY, 1 / smoothing, gradient.y);
  }

  private alongAxis(
    centre: Float64Array,
    port: Float64Array,
    weight: Float64Array,
    sharpness: number,
    gradient: Float64Array,
  ): void {
    const { nets, netStart, pinCell } = this.graph;
    const { at, nearHigh, nearLow } = this;
    gradient.fill(0);
    for (let net = 0; net < nets; net++) {
      const first = netStart[net];
      const pins = netStart[net + 1] - first;
      if (pins === 2 && Number.isNaN(port[net])) {
        const force = weight[net] * pairSlope((centre[pinCell[first]] - centre[pinCell[first + 1]]) * sharpness);
        gradient[pinCell[first]] += force;
        gradient[pinCell[first + 1]] -= force;
        continue;
      }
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
      let highSum = 0;
      let lowSum = 0;
      let highMoment = 0;
      let lowMoment = 0;
      for (let pin = 0; pin < count; pin++) {
        nearHigh[pin] = decay((high - at[pin]) * sharpness);
        nearLow[pin] = decay((at[pin] - low) * sharpness);
        highSum += nearHigh[pin];
        lowSum += nearLow[pin];
        highMoment += nearHigh[pin] * at[pin];
        lowMoment += nearLow[pin] * at[pin];
      }
      const highScale = 1 / highSum;
      const lowScale = 1 / lowSum;
      for (let pin = 0; pin < pins; pin++) {
        const up = nearHigh[pin] * highScale * (1 + (at[pin] - highMoment * highScale) * sharpness);
        const down = nearLow[pin] * lowScale * (1 - (at[pin] - lowMoment * lowScale) * sharpness);
        gradient[pinCell[first + pin]] += weight[net] * (up - down);
      }
    }
  }
}

/** The model's slope for a net of two pins, which lie `t` smoothings apart. */
function pairSlope(t: number): number {
  const far = decay(Math.abs(t));
  return (Math.sign(t) * (1 - far * far) + 2 * t * far) / ((1 + far) * (1 + far));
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
