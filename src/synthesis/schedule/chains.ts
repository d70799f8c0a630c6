import { AT_ONCE, later, shiftedDown, through, type Arrival } from '../../estimate/arrival.ts';
import { TOLERANCE_NS, type Option, type Resources } from './resources.ts';

/** A wire from one unit's output to another's input, with no register between. */
export interface Link {
  readonly unit: number;
  readonly shiftBits: number;
}

interface Vertex {
  readonly option: Option;
  readonly arrival: Arrival;
  readonly users: readonly Link[];
}

/** When a result is ready, given when the operands that are chained into it are. */
export function arrivalAfter(option: Option, chained: Arrival): Arrival {
  return through(later(chained, { firstNs: option.readyNs, lastNs: option.readyNs }), option.delay);
}

/**
 * The wires that chaining lays between units, over all states together. Chains of different states join up through
 * shared units, into paths that no state uses. These may never close a loop, and static timing counts them.
 */
export class Chains {
  constructor(
    private readonly resources: Resources,
    private readonly vertices = new Map<number, Vertex>(),
  ) {}

  copy(): Chains {
    return new Chains(this.resources, new Map(this.vertices));
  }

  /** Chains the sources into a unit, unless that closes a loop or makes a path too long. */
  tryConnect(sources: readonly Link[], unit: number, option: Option): boolean {
    const { vertices } = this;
    const target = vertices.get(unit) ?? { option, arrival: arrivalAfter(option, AT_ONCE), users: [] };
    const fresh = sources.filter(
      (source) =>
        !vertices.get(source.unit)!.users.some((user) => user.unit === unit && user.shiftBits >= source.shiftBits),
    );
    if (fresh.length > 0 && this.reachesAny(unit, fresh)) return false;
    const changed = new Map([[unit, target]]);
    if (this.resources.timesFalsePaths && !this.retime(fresh, unit, changed)) return false;
    for (const [number, vertex] of changed) vertices.set(number, vertex);
    for (const { unit: from, shiftBits } of fresh) {
      const source = vertices.get(from)!;
      vertices.set(from, { ...source, users: [...source.users, { unit, shiftBits }] });
    }
    return true;
  }

  private reachesAny(start: number, goals: readonly Link[]): boolean {
    const reached = new Set([start]);
    for (const unit of reached) for (const user of this.vertices.get(unit)?.users ?? []) reached.add(user.unit);
    return goals.some(({ unit }) => reached.has(unit));
  }

  /** Collects in `changed` the vertices that new links delay; false if one of them misses the cycle. */
  private retime(sources: readonly Link[], unit: number, changed: Map<number, Vertex>): boolean {
    const { budgetNs, nsPerBit } = this.resources;
    const pending = sources.map(({ unit: from, shiftBits }) => ({
      from: this.vertices.get(from)!.arrival,
      unit,
      shiftBits,
    }));
    for (const { from, unit: number, shiftBits } of pending) {
      const vertex = changed.get(number) ?? this.vertices.get(number)!;
      const arrival = later(vertex.arrival, arrivalAfter(vertex.option, shiftedDown(from, shiftBits, nsPerBit)));
      if (arrival.firstNs === vertex.arrival.firstNs && arrival.lastNs === vertex.arrival.lastNs) continue;
      if (arrival.lastNs > budgetNs + TOLERANCE_NS) return false;
      changed.set(number, { ...vertex, arrival });
      for (const user of vertex.users) pending.push({ from: arrival, ...user });
    }
    return true;
  }
}
