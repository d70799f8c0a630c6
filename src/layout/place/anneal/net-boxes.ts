import type { Rect } from '../../../support/geometry.ts';
import { FAR, type Circuit, type Floor, type Seating } from '../circuit.ts';
import { anchorX, anchorY, sideFor } from '../ports.ts';

/**
 * Weighted half-perimeter wire length with real pin positions, kept up to date as cells move. A trial is any number of
 * `move`s, one `change`, and then `accept` or `reject`.
 */
export class NetBoxes {
  /** The x and y of each pin. */
  readonly pins: Int32Array;
  /** Each net's left, right, bottom and top. */
  readonly boxes: Int32Array;
  /** The same of the net's port alone, inside out where the port adds nothing. */
  private readonly anchors: Int32Array;
  private readonly touched: Int32Array;
  private readonly touchedIn: Int32Array;
  private readonly trialBoxes: Int32Array;
  /** The pin and its former x and y, for each pin that the trial moved. */
  private readonly undo: Int32Array;
  private touchedCount = 0;
  private undoCount = 0;
  private trial = 1;
  private readonly floor: Floor;

  constructor(
    private readonly circuit: Circuit,
    seating: Seating,
  ) {
    const { nets, pinCell } = circuit.graph;
    this.floor = seating.floor;
    this.pins = new Int32Array(2 * pinCell.length);
    this.undo = new Int32Array(3 * pinCell.length);
    [this.boxes, this.anchors, this.trialBoxes] = [0, 0, 0].map(() => new Int32Array(4 * nets));
    [this.touched, this.touchedIn] = [0, 0].map(() => new Int32Array(nets));
    for (let edge = 0; edge < 4 * nets; edge++) this.anchors[edge] = edge & 1 ? -FAR : FAR;
    this.reseat(seating);
    this.chooseSides();
  }

  /** Measures every net afresh. */
  reseat({ row, site, mirrored }: Seating): void {
    for (let cell = 0; cell < row.length; cell++) this.move(cell, row[cell], site[cell], mirrored[cell]);
    this.endTrial();
    for (let net = 0; net < this.circuit.graph.nets; net++) this.measure(net, this.boxes, 4 * net);
  }

  /** Moves each free port to the side that is now nearest. */
  chooseSides(): void {
    for (const port of this.circuit.graph.ports) {
      this.anchor(port.net, undefined, undefined);
      const side = sideFor(port, this.floor, this.boxOf(port.net));
      this.anchor(port.net, anchorX(port, side, this.floor), anchorY(port, side, this.floor));
    }
  }

  boxOf(net: number): Rect {
    const { boxes } = this;
    return { x1: boxes[4 * net], x2: boxes[4 * net + 1], y1: boxes[4 * net + 2], y2: boxes[4 * net + 3] };
  }

  total(): number {
    const { nets, netStart, weightX, weightY } = this.circuit.graph;
    const { boxes } = this;
    let total = 0;
    for (let net = 0; net < nets; net++) {
      if (netStart[net] === netStart[net + 1]) continue;
      total +=
        weightX[net] * (boxes[4 * net + 1] - boxes[4 * net]) + weightY[net] * (boxes[4 * net + 3] - boxes[4 * net + 2]);
    }
    return total;
  }

  /** At most once for each cell in a trial. */
  move(cell: number, row: number, site: number, mirrored: number): void {
    const { graph, pinDx, pinDy } = this.circuit;
    const { cellStart, cellPins, pinNet, width } = graph;
    const { pins, boxes, undo, touchedIn, trial } = this;
    const centreX = ((2 * site + width[cell]) * this.floor.siteDbu) >> 1;
    const centreY = ((2 * row + 1) * this.floor.rowPitchDbu) >> 1;
    const signX = 1 - 2 * mirrored;
    const signY = 1 - 2 * (row & 1);
    for (let at = cellStart[cell], end = cellStart[cell + 1]; at < end; at++) {
      const pin = cellPins[at];
      const net = pinNet[pin];
      const oldX = pins[2 * pin];
      const oldY = pins[2 * pin + 1];
      const x = centreX + Math.imul(signX, pinDx[pin]);
      const y = centreY + Math.imul(signY, pinDy[pin]);
      pins[2 * pin] = x;
      pins[2 * pin + 1] = y;
      undo[this.undoCount++] = pin;
      undo[this.undoCount++] = oldX;
      undo[this.undoCount++] = oldY;
      // A pin that was strictly inside its net's box, and stays inside, changes nothing: no margin is negative.
      const box = 4 * net;
      const insideX = (oldX - boxes[box] - 1) | (boxes[box + 1] - oldX - 1) | (x - boxes[box]) | (boxes[box + 1] - x);
      const insideY =
        (oldY - boxes[box + 2] - 1) | (boxes[box + 3] - oldY - 1) | (y - boxes[box + 2]) | (boxes[box + 3] - y);
      if ((insideX | insideY) < 0 && touchedIn[net] !== trial) {
        touchedIn[net] = trial;
        this.touched[this.touchedCount++] = net;
      }
    }
  }

  /** What the trial adds to the weighted length. */
  change(): number {
    const { weightX, weightY } = this.circuit.graph;
    const { boxes, trialBoxes, touched } = this;
    let change = 0;
    for (let index = 0; index < this.touchedCount; index++) {
      const net = touched[index];
      const was = 4 * net;
      const now = 4 * index;
      this.measure(net, trialBoxes, now);
      change += weightX[net] * (trialBoxes[now + 1] - trialBoxes[now] - boxes[was + 1] + boxes[was]);
      change += weightY[net] * (trialBoxes[now + 3] - trialBoxes[now + 2] - boxes[was + 3] + boxes[was + 2]);
    }
    return change;
  }

  accept(): void {
    const { boxes, trialBoxes, touched } = this;
    for (let index = 0; index < this.touchedCount; index++) {
      for (let edge = 0; edge < 4; edge++) boxes[4 * touched[index] + edge] = trialBoxes[4 * index + edge];
    }
    this.endTrial();
  }

  reject(): void {
    const { pins, undo } = this;
    for (let at = 0; at < this.undoCount; at += 3) {
      pins[2 * undo[at]] = undo[at + 1];
      pins[2 * undo[at] + 1] = undo[at + 2];
    }
    this.endTrial();
  }

  private endTrial(): void {
    this.touchedCount = this.undoCount = 0;
    this.trial = (this.trial + 1) | 0;
  }

  private anchor(net: number, x: number | undefined, y: number | undefined): void {
    this.anchors.set([x ?? FAR, x ?? -FAR, y ?? FAR, y ?? -FAR], 4 * net);
    this.measure(net, this.boxes, 4 * net);
  }

  /** Takes minima and maxima by masks, because the processor cannot predict these comparisons. */
  private measure(net: number, into: Int32Array, at: number): void {
    const { pins, anchors } = this;
    const { netStart } = this.circuit.graph;
    let left = anchors[4 * net];
    let right = anchors[4 * net + 1];
    let bottom = anchors[4 * net + 2];
    let top = anchors[4 * net + 3];
    for (let pin = 2 * netStart[net], end = 2 * netStart[net + 1]; pin < end; pin += 2) {
      left = (left + below((pins[pin] - left) | 0)) | 0;
      right = (right - below((right - pins[pin]) | 0)) | 0;
      bottom = (bottom + below((pins[pin + 1] - bottom) | 0)) | 0;
      top = (top - below((top - pins[pin + 1]) | 0)) | 0;
    }
    into[at] = left;
    into[at + 1] = right;
    into[at + 2] = bottom;
    into[at + 3] = top;
  }
}

/** The lesser of a 32-bit integer and zero. */
function below(value: number): number {
  return value & (value >> 31);
}
