/**
 * The datapath as a designer would draw it: ports, registers, units, the multiplexers that share them, and one box for
 * all other logic of each module. Wiring is followed through, and what depends on control alone is left out.
 */
import { ownersOf, type Owner } from '../../gates/modules.ts';
import { isLeaf, isWiring, type Node, type Variable } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { conditionsOf, inputsOf, logicOf, waysOf } from '../../rtl/logic.ts';
import { portName } from '../../rtl/names.ts';
import type { Register, Rtl } from '../../rtl/rtl.ts';
import { entryOf, maxOf } from '../../support/collections.ts';
import type { Span } from '../../support/source.ts';
import type { PlaceOf } from '../timetable/source-lines.ts';
import type { Part, Schematic } from './report-data.ts';

interface Draft extends Omit<Part, 'places'> {
  readonly spans: (Span | undefined)[];
  readonly sources: Set<Draft>;
}

export function schematicOf(rtl: Rtl, placeOf: PlaceOf): Schematic {
  const { drafts } = new Tracing(rtl);
  const wired = new Set(drafts.flatMap((draft) => (draft.sources.size > 0 ? [draft, ...draft.sources] : [])));
  const kept = drafts.filter((draft) => wired.has(draft));
  const numbers = new Map(kept.map((draft, number) => [draft, number]));
  return {
    parts: kept.map(({ kind, name, module, bits, ways, spans }) => {
      const places = [...new Set(spans.flatMap((span) => placeOf(span) ?? []))];
      return { kind, name, module, bits, ways, places };
    }),
    wires: kept.flatMap(({ sources }, to) => [...sources].map((source) => [numbers.get(source)!, to] as const)),
  };
}

class Tracing {
  readonly drafts: Draft[] = [];
  /** What drives each node, variable and input port that carries data. */
  private readonly drivers = new Map<Node | Variable | string, Draft>();
  private readonly boxes = new Map<string, Draft>();
  private readonly controller = this.add({ kind: 'controller', name: 'controller', module: 'controller', bits: 0 });

  constructor(rtl: Rtl) {
    const ports = rtl.source.ports.filter(({ name }) => name !== rtl.clock?.port && name !== rtl.reset?.port);
    const registers = rtl.registers.filter(({ role }) => role === 'datapath');
    const outputs = new Map<Draft, Node>();
    for (const port of ports) {
      const [name, kind] = [portName(port), port.direction === 'in' ? 'input' : 'output'] as const;
      const draft = this.add({ kind, name, module: name, bits: port.type.bits }, port.span);
      if (kind === 'input') this.drivers.set(port.name, draft);
      else outputs.set(draft, rtl.outputs.get(port.name)!);
    }
    for (const { variable } of registers) {
      const { name, width, span } = variable;
      this.drivers.set(variable, this.add({ kind: 'register', name, module: name, bits: width }, span));
    }
    const owners = ownersOf(rtl);
    for (const node of logicOf(rtl)) if (!isLeaf(node) && !isWiring(node)) this.trace(node, owners.get(node));
    for (const register of registers) this.load(register);
    for (const [draft, node] of outputs) this.connect([node], draft);
    const controlInputs = rtl.registers.filter(({ role }) => role === 'control').flatMap(inputsOf);
    this.connect([...conditionsOf(rtl), ...controlInputs], this.controller);
  }

  private add(part: Omit<Part, 'places'>, span?: Span): Draft {
    const draft = { ...part, spans: [span], sources: new Set<Draft>() };
    this.drafts.push(draft);
    return draft;
  }

  private driversOf(nodes: readonly Node[]): Draft[] {
    return nodes.flatMap(signalPiecesOf).flatMap(({ base }) => {
      const key = base.kind === 'read' ? base.variable : base.kind === 'input' ? base.port : base;
      return this.drivers.get(key) ?? [];
    });
  }

  /** Only a register may feed itself. */
  private connect(nodes: readonly Node[], sink: Draft): void {
    for (const driver of this.driversOf(nodes)) {
      if (driver !== sink || sink.kind === 'register') sink.sources.add(driver);
    }
  }

  private trace(node: Node, owner: Owner | undefined): void {
    const draft = this.draftOf(node, owner);
    if (!draft) return;
    this.drivers.set(node, draft);
    this.connect(node.operands, draft);
    if (draft.kind === 'logic') draft.spans.push(node.span);
  }

  private draftOf(node: Node, owner: Owner | undefined): Draft | undefined {
    const carriesData = this.driversOf(node.operands).length > 0;
    if (!owner || owner.module === 'controller') return carriesData ? this.controller : undefined;
    const { module, unit } = owner;
    if (unit) {
      const bits = maxOf(unit.outputs, ({ width }) => width);
      return entryOf(this.boxes, `unit ${module}`, () => this.add({ kind: 'unit', name: module, module, bits }));
    }
    const selects = node.kind === 'mux' ? waysOf(node).map(({ when }) => when) : node.operands.slice(0, 1);
    if ((node.kind === 'mux' || node.kind === 'select') && this.driversOf(selects).length === 0) {
      if (!carriesData && node.width === 1) return undefined;
      const ways = node.operands.length - selects.length;
      return this.add({ kind: 'multiplexer', name: node.name ?? '', module, bits: node.width, ways });
    }
    if (!carriesData) return undefined;
    return entryOf(this.boxes, `logic ${module}`, () => this.add({ kind: 'logic', name: 'logic', module, bits: 0 }));
  }

  private load({ variable, loads }: Register): void {
    const register = this.drivers.get(variable)!;
    const { module, bits } = register;
    let sink = register;
    if (loads.length > 1) {
      sink = this.add({ kind: 'multiplexer', name: '', module, bits, ways: loads.length });
      register.sources.add(sink);
    }
    for (const { when, value } of loads) this.connect([value, when], sink);
  }
}
