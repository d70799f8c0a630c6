import { indent } from '../../src/rtl/text.ts';
import { sumBy } from '../../src/support/collections.ts';
import type { SourceFile } from '../../src/support/source.ts';
import type { Choices } from './choices.ts';
import { condition, expression, initially, partOf } from './expressions.ts';
import { asInteger, valueIn } from './integers.ts';
import { declarePackage } from './package.ts';
import { clockedProcess, combinationalProcess, statefulProcess, type Clocking, type Region } from './processes.ts';
import { reading, type Scope } from './scope.ts';
import { selector, valueFor } from './statements.ts';
import { anyDialect, anyType, contextClause, LOGIC, rangeText, subtypeOf, type Named } from './types.ts';

/** A well-typed design, whose top entity is `top`. */
export interface Program {
  readonly files: readonly SourceFile[];
  readonly standard: '93' | '08';
  readonly timing: 'free' | 'exact';
}

export function charactersIn(files: readonly SourceFile[]) {
  return sumBy(files, ({ text }) => text.length);
}

interface Unit extends Region {
  /** The texts of the entities that have been instantiated. */
  readonly library: string[][];
  /** What the package gives, with none of this unit's own objects. */
  readonly base: Scope;
  readonly isTop: boolean;
}

export function anyProgram(choose: Choices): Program {
  const dialect = anyDialect(choose);
  const style = choose.pick([
    'unclocked',
    'unclocked',
    'unclocked',
    'unclocked',
    'clocked',
    'clocked',
    'clocked',
    'folded',
    'folded',
    'combinational',
  ]);
  const free = style === 'unclocked' || style === 'folded';
  const clocking = choose.part('clocking', () =>
    style === 'clocked' || style === 'folded' ? anyClocking(choose) : undefined,
  );
  let count = 0;
  const fresh = (prefix: string) => `${prefix}${count++}`;
  const empty = { types: [], functions: [], procedures: [], generics: [], readable: [] };
  const kit = choose.part('package', () =>
    declarePackage({ ...empty, choose, dialect, fresh: (prefix) => fresh(`${prefix}_`), depth: 2 }, free),
  );
  const base = { ...kit.scope, fresh };
  const unit: Unit = { ...base, base, clocking, free, signals: [], library: [], isTop: true };
  const ports = (prefix: string) =>
    choose.list('port', 1, 3, () => ({ name: fresh(prefix), type: anyType(choose, base.types) }));
  const top = entity(unit, 'top', ports('x'), [...ports('y'), ...(choose.chance(0.7) ? [DIGEST] : [])]);
  const texts = [kit.text, ...unit.library, top].map((lines) => `${lines.join('\n')}\n`);
  const files = (choose.chance(0.3) ? texts.reverse() : [texts.join('\n')]).map((text, place) => ({
    name: `part${place}.vhd`,
    text,
  }));
  return { files, standard: dialect.modern ? '08' : '93', timing: free ? 'free' : 'exact' };
}

function anyClocking(choose: Choices): Clocking {
  const edge = choose.chance(0.15) ? 'falling' : 'rising';
  return {
    edge,
    reset: choose.chance(0.75) ? { active: choose.chance(0.3) ? 0 : 1, asynchronous: choose.chance(0.5) } : undefined,
  };
}

function controlPorts({ clocking }: Region): Named[] {
  return [...(clocking ? ['clk'] : []), ...(clocking?.reset ? ['rst'] : [])].map((name) => ({ name, type: LOGIC }));
}

/** The generic and port clauses. */
function interfaceOf(unit: Unit, inputs: readonly Named[], outputs: readonly Named[], mode: string) {
  const ports = [
    ...[...controlPorts(unit), ...inputs].map(({ name, type }) => `${name} : in ${subtypeOf(unit.dialect, type)}`),
    ...outputs.map(({ name, type }) => `${name} : ${mode} ${initially(unit, type)}`),
  ];
  return [
    `generic (${GENERIC.name} : integer := ${valueIn(unit, GENERIC.type)});`,
    `port (${ports.join(';\n        ')});`,
  ];
}

const GENERIC = { name: 'size', type: { kind: 'integer', low: 0, high: 9 } } as const;

/** An output that shows something of every inner signal, so that their logic is not dead. */
const DIGEST: Named = { name: 'digest', type: { kind: 'integer', low: 0, high: 255 } };

function digestOf(scope: Scope, signals: readonly Named[]) {
  const parts = signals.map((signal) => `(${asInteger(scope, partOf(scope, signal, true)).text} mod 256)`);
  return `${DIGEST.name} <= (${parts.join(' + ') || 0}) mod 256;`;
}

function sensing(region: Unit, objects: readonly Named[]): Unit {
  const unseen = objects.filter(({ name }) => !region.signals.includes(name));
  return { ...region, ...reading(region, ...unseen), signals: [...region.signals, ...unseen.map(({ name }) => name)] };
}

/**
 * Signals are driven in order, each from the inputs and the signals before it, so there is no combinational loop.
 * Clocked processes read all of them.
 */
function entity(
  outer: Unit,
  name: string,
  inputs: readonly Named[],
  outputs: readonly Named[],
  header?: string[],
): string[] {
  const { choose, dialect, fresh, isTop } = outer;
  const mode = isTop && choose.chance(0.2) ? 'buffer' : 'out';
  const clauses = header ?? choose.part('interface', () => interfaceOf(outer, inputs, outputs, mode));
  const declarations: string[] = [];
  const internal = choose.list('signal', 0, isTop ? 2 : 1, () => {
    const signal = { name: fresh('s'), type: anyType(choose, outer.types) };
    declarations.push(`signal ${signal.name} : ${initially(outer, signal.type)};`);
    return signal;
  });
  const atInputs = sensing({ ...outer, readable: [GENERIC, ...outer.base.readable], signals: [] }, inputs);
  const pending = [...internal, ...outputs.filter((output) => output !== DIGEST)];
  const legible = mode === 'buffer' || dialect.modern ? pending.slice() : internal;
  const everywhere = sensing(atInputs, legible);
  const lines: string[] = [];
  for (let before = atInputs; pending.length > 0;) {
    choose.part('driver', () => {
      const driven = pending.splice(0, choose.between(1, 3));
      const first = lines.length === 0;
      const sequential = outer.clocking
        ? (first && isTop) || choose.chance(0.5)
        : outer.free && isTop && choose.chance(first ? 0.7 : 0.1);
      // Before 2008, an instance's `out` port cannot drive a `buffer`.
      const instances = isTop && (mode === 'out' || dialect.modern);
      if (!sequential) lines.push(...combinational(before, driven, instances ? declarations : undefined));
      else
        lines.push(
          ...(outer.clocking ? clockedProcess(everywhere, driven, first && isTop) : statefulProcess(atInputs, driven)),
        );
      before = sensing(
        before,
        driven.filter((signal) => legible.includes(signal)),
      );
    });
  }
  if (outputs.includes(DIGEST)) lines.push(choose.part('digest', () => digestOf(atInputs, internal)));
  return [
    `${contextClause(dialect)} use work.kit.all;`,
    ...[`entity ${name} is`, ...indent(clauses), 'end entity;'],
    ...[`architecture random of ${name} is`, ...indent(declarations), 'begin', ...indent(lines), 'end architecture;'],
  ];
}

/** It may be an instance if there are `declarations` to put a component in. */
function combinational(region: Unit, driven: readonly Named[], declarations?: string[]): string[] {
  const { choose, fresh } = region;
  const assignments = () =>
    driven.flatMap((signal) =>
      choose.part('concurrent', () => concurrentAssignment({ ...region, inferred: true }, signal)),
    );
  const process = () => combinationalProcess(region, driven);
  return choose.oneOf(
    assignments,
    process,
    declarations && (() => instance(region, driven, declarations)),
    process,
    () => {
      const test = `${GENERIC.name} > ${choose.below(9)}`;
      if (choose.chance(0.4)) return [`${fresh('b')} : block begin`, ...indent(assignments()), 'end block;'];
      const [then, otherwise] = [indent(assignments()), indent(process())];
      const middle = region.dialect.modern
        ? ['else generate']
        : ['end generate;', `${fresh('g')} : if not (${test}) generate`];
      return [`${fresh('g')} : if ${test} generate`, ...then, ...middle, ...otherwise, 'end generate;'];
    },
  );
}

function concurrentAssignment(region: Unit, { name, type }: Named): string[] {
  const { choose } = region;
  const value = () => valueFor(region, type);
  const bounds = type.kind === 'vector' ? type : type.kind === 'array' && type.ranges.length === 1 && type.ranges[0];
  return choose.oneOf(
    () => [`${name} <= ${value()};`],
    () => [
      `${name} <= ${choose.list('arm', 1, 2, () => `${value()} when ${condition(region)} else`).join(' ')} ${value()};`,
    ],
    bounds &&
      bounds.high - bounds.low < 8 &&
      (() => {
        const counter = {
          name: region.fresh('i'),
          type: { kind: 'integer', low: bounds.low, high: bounds.high } as const,
        };
        const item = expression(reading(region, counter), type.kind === 'array' ? type.element : LOGIC);
        return [
          `${region.fresh('g')} : for ${counter.name} in integer range ${rangeText(bounds)} generate`,
          `  ${name}(${counter.name}) <= ${item};`,
          'end generate;',
        ];
      }),
    () => {
      const { text, choices } = choose.part('selector', () => selector(region));
      return [
        `with ${text} select ${name} <=`,
        `  ${[...choices, 'others'].map((choice) => `${value()} when ${choice}`).join(',\n    ')};`,
      ];
    },
  );
}

function instance(region: Unit, driven: readonly Named[], declarations: string[]): string[] {
  const { choose, fresh } = region;
  const name = fresh('child');
  const signals = region.readable.filter((object) => region.signals.includes(object.name));
  const actuals = choose.list('actual', 1, 2, () => choose.pick(signals));
  const [inputs, outputs] = [actuals, driven].map((objects) => objects.map(({ type }) => ({ name: fresh('q'), type })));
  const child = { ...region, isTop: false };
  const header = choose.part('interface', () => interfaceOf(child, inputs, outputs, 'out'));
  region.library.push(choose.part('entity', () => entity(child, name, inputs, outputs, header)));
  const formals = [...controlPorts(region), ...inputs, ...outputs];
  const byName = choose.chance(0.5);
  const map = [...controlPorts(region), ...actuals, ...driven].map(
    (actual, place) => `${byName ? `${formals[place].name} => ` : ''}${actual.name}`,
  );
  const asComponent = choose.chance(0.4);
  if (asComponent) declarations.push(`component ${name}`, ...indent(header), 'end component;');
  const generics = choose.chance(0.5) ? ` generic map (${valueIn(region, GENERIC.type)})` : '';
  return [`${fresh('u')} : ${asComponent ? name : `entity work.${name}`}${generics} port map (${map.join(', ')});`];
}
