import type { Edge, Port } from '../ir/interface.ts';
import { constantOf, isLeaf, type Node } from '../ir/node.ts';
import { groupBy } from '../support/collections.ts';
import { choicesOf, conditionsOf, logicOf, waysOf } from './logic.ts';
import { entityName, nameSignals, type RtlNames } from './names.ts';
import { headerOf, sectionsOf } from './outline.ts';
import type { Controller, ControlSignal, ControlState, Register, Rtl } from './rtl.ts';
import { comment, indent, stacked, paragraphs, separated, statement, titled } from './text.ts';
import { vhdlBitsType, vhdlFromBits, vhdlToBits } from './vhdl-conversion.ts';
import { VhdlExpressions, vhdlAssigned } from './vhdl-expression.ts';
import { vhdlFunction } from './vhdl-functions.ts';
import { VhdlScope } from './vhdl-scope.ts';

interface Context {
  readonly rtl: Rtl;
  readonly names: RtlNames;
  readonly scope: VhdlScope;
  readonly write: VhdlExpressions;
  /** The signal that holds the bits of each input that needs converting. */
  readonly inputs: ReadonlyMap<Port, string>;
}

/**
 * The design as one entity with the source's port types, in VHDL-93 that is also VHDL-2008. Every signal starts at
 * a known value and every function is total, so simulation neither warns nor stops, whatever the inputs.
 */
export function writeVhdl(rtl: Rtl): string {
  const context = contextOf(rtl);
  const { names, scope } = context;
  const inputs = [...context.inputs].map(([{ name, type }, bits]) => `${bits} <= ${vhdlToBits(scope, type, name)};`);
  const body = paragraphs([
    titled('--', 'Inputs', [inputs]),
    rtl.controller
      ? titled('--', 'Controller', [decoder(context, rtl.controller), stateRegister(context, rtl.controller)])
      : [],
    ...sectionsOf(rtl, names).map(({ title, nodes }) =>
      titled('--', title, [nodes.flatMap((node) => drive(context, node))]),
    ),
    titled('--', 'Registers', registerProcesses(context)),
    titled('--', 'Outputs', [outputs(context)]),
  ]);
  const signals = declarations(context);
  const ports = rtl.ports.map(({ name, direction, type }) => `${name} : ${direction} ${scope.spell(type.declaration)}`);
  return [
    ...headerOf(rtl, (name) => name).map((line) => comment('--', line)),
    '',
    ...scope.contextClause(),
    '',
    `entity ${entityName(rtl)} is`,
    ...(ports.length > 0 ? indent(['port (', ...indent(separated(ports, ';')), ');']) : []),
    'end entity;',
    '',
    `architecture rtl of ${entityName(rtl)} is`,
    ...indent(paragraphs([...scope.declarations, signals])),
    'begin',
    ...indent(body),
    'end architecture;',
    '',
  ].join('\n');
}

/** The content of a VHDL file. Tools read one as Latin-1, so text beyond ASCII must not be left to become UTF-8. */
export function encodeVhdl(text: string): string | Uint8Array {
  return /[^\p{ASCII}]/u.test(text) ? Uint8Array.from(text, (character) => character.charCodeAt(0)) : text;
}

function contextOf(rtl: Rtl): Context {
  const names = nameSignals(rtl);
  const scope = new VhdlScope(rtl.ports, names.namespace);
  const read = new Set(logicOf(rtl).flatMap((node) => (node.kind === 'input' ? [node.port] : [])));
  const direct = ({ name, type }: Port): boolean =>
    type.kind === 'logic' && (name === rtl.reset?.port || name === rtl.handshake?.start);
  const converted = rtl.ports.filter((port) => read.has(port.name) && !direct(port));
  const inputs = new Map(converted.map((port) => [port, names.namespace.claim(`${port.name}_bits`)]));
  const signals = new Map([...inputs].map(([{ name }, signal]) => [name, signal]));
  return { rtl, names, scope, inputs, write: new VhdlExpressions(names, scope, (port) => signals.get(port) ?? port) };
}

function declarations({ rtl, names, scope, inputs }: Context): string[] {
  const typed = (width: number, initial = 0n): string =>
    `${vhdlBitsType(scope, width)} := ${vhdlAssigned(scope, initial, width)}`;
  const registers = rtl.registers.map(({ variable, comment: text }) => {
    const declaration = `signal ${names.variables.get(variable)} : ${typed(variable.width, variable.initial)};`;
    return text ? `${declaration} ${comment('--', text)}` : declaration;
  });
  const signals = (nets: readonly (readonly [number, string])[]): string[] =>
    [...groupBy(nets, ([width]) => width)].flatMap(([width, group]) =>
      statement(`signal ${group.map(([, name]) => name).join(', ')} : ${typed(width)};`),
    );
  const stateType = names.namespace.claim('state_type');
  return paragraphs([
    rtl.controller
      ? [
          ...statement(`type ${stateType} is (${names.states.join(', ')});`),
          `signal ${names.state}, ${names.nextState} : ${stateType};`,
          ...signals(rtl.controller.signals.map(({ variable }) => [1, names.variables.get(variable)!])),
        ]
      : [],
    registers,
    signals([...inputs].map(([{ type }, name]) => [type.bits, name])),
    signals([...names.nodes].map(([{ width }, name]) => [width, name])),
  ]);
}

function outputs({ rtl, scope, write }: Context): string[] {
  return rtl.ports
    .filter(({ direction }) => direction === 'out')
    .flatMap(({ name, type }) =>
      statement(`${name} <= ${vhdlFromBits(scope, type, write.value(rtl.outputs.get(name)!))};`),
    );
}

function drive({ rtl, names, write }: Context, node: Node): string[] {
  const name = names.nodes.get(node)!;
  switch (node.kind) {
    case 'select': {
      const { choices, otherwise } = choicesOf(node, names.nodes);
      const arms = choices.map(({ when, value }) => `${write.assigned(value)} when ${write.condition(when)} else`);
      return stacked(`${name} <=`, [...arms, `${write.assigned(otherwise)};`]);
    }
    case 'mux': {
      const ways = waysOf(node).map(({ when, value }) => write.gated(when, value));
      return stacked(`${name} <=`, separated(ways, ' or', ';'));
    }
    case 'pick': {
      const [index, ...cases] = node.operands;
      const rows = cases.map((value, position) => {
        const text = rtl.caseComments?.get(node)?.[position];
        const choice = position < cases.length - 1 ? `${position},` : 'others;';
        return `${write.assigned(value)} when ${choice}${text ? ` ${comment('--', text)}` : ''}`;
      });
      return [`with ${write.integer(index, cases.length)} select ${name} <=`, ...indent(rows)];
    }
    default:
      return statement(`${name} <= ${write.definition(node)};`);
  }
}

interface Arm {
  /** Absent from a final `else`. */
  readonly condition?: string;
  readonly actions: readonly string[];
}

function firstOf(arms: readonly Arm[]): readonly string[] {
  if (arms.length === 0) return [];
  if (arms[0].condition === undefined) return arms[0].actions;
  const branches = arms.flatMap(({ condition, actions }, index) => [
    ...statement(condition === undefined ? 'else' : `${index > 0 ? 'elsif' : 'if'} ${condition} then`),
    ...indent(actions),
  ]);
  return [...branches, 'end if;'];
}

function processOf(sensitivity: readonly string[], body: readonly string[]): string[] {
  return [...statement(`process (${[...new Set(sensitivity)].join(', ')})`), 'begin', ...indent(body), 'end process;'];
}

/** The signals that the written form of the nodes mentions. */
function signalsIn({ names, write }: Context, nodes: readonly Node[]): string[] {
  const atomic = (node: Node): boolean => names.nodes.has(node) || isLeaf(node);
  const reached = new Set(nodes);
  for (const node of reached) if (!atomic(node)) for (const operand of node.operands) reached.add(operand);
  return [...reached].filter((node) => atomic(node) && node.kind !== 'constant').map((node) => write.value(node));
}

/** Tests a clock or a reset at the port itself, since a converted copy would lag by a delta cycle. */
function levelTest({ rtl, scope }: Context, name: string, level: 0 | 1): string {
  const { type } = rtl.ports.find((port) => port.name === name)!;
  if (type.kind === 'logic' || type.mark === 'std.standard.bit') return `${name} = '${level}'`;
  return `${vhdlToBits(scope, type, name)} = '${level}'`;
}

/** A process that takes the first of its arms at a clock edge, unless a reset comes before them. */
function clocked(
  context: Context,
  edge: Edge,
  arms: readonly Arm[],
  reset?: Arm & { asynchronous: boolean; signals: string[] },
): string[] {
  const { rtl, scope } = context;
  const clock = rtl.ports.find(({ name }) => name === rtl.clock!.port)!;
  const condition =
    clock.type.kind === 'logic'
      ? `${scope.library[`${edge}_edge`]}(${clock.name})`
      : `${clock.name}'event and ${levelTest(context, clock.name, edge === 'rising' ? 1 : 0)}`;
  if (reset?.asynchronous) {
    const atEdge = arms.length > 0 ? [{ condition, actions: firstOf(arms) }] : [];
    return processOf([clock.name, ...reset.signals], firstOf([reset, ...atEdge]));
  }
  return processOf([clock.name], firstOf([{ condition, actions: firstOf(reset ? [reset, ...arms] : arms) }]));
}

function registerProcesses(context: Context): string[][] {
  return context.rtl.registers.map((register) => registerProcess(context, register));
}

function registerProcess(context: Context, { variable, loads, reset, edge }: Register): string[] {
  const { names, scope, write } = context;
  const name = names.variables.get(variable)!;
  const arms = loads.map(({ when, value }, index) => ({
    condition: constantOf(when) === 1n && index === loads.length - 1 ? undefined : write.condition(when),
    actions: statement(`${name} <= ${write.assigned(value)};`),
  }));
  if (!reset) return arms.length > 0 ? clocked(context, edge, arms) : [];
  return clocked(context, edge, arms, {
    condition: write.condition(reset.condition),
    actions: [`${name} <= ${vhdlAssigned(scope, reset.value, variable.width)};`],
    asynchronous: reset.asynchronous,
    signals: signalsIn(context, [reset.condition]),
  });
}

function decoder(context: Context, { signals, states }: Controller): string[] {
  const { rtl, names } = context;
  const decoded = signals.filter(({ registered }) => !registered);
  const arms = states.flatMap((state, index) => [
    `when ${names.states[index]} =>`,
    ...indent(stateActions(context, state, decoded)),
  ]);
  return processOf(
    [names.state, ...signalsIn(context, conditionsOf(rtl))],
    [
      ...decoded.map(({ variable }) => `${names.variables.get(variable)} <= '0';`),
      `case ${names.state} is`,
      ...indent(arms),
      'end case;',
    ],
  );
}

function stateActions(
  { names, write }: Context,
  { comments, high, transitions }: ControlState,
  decoded: readonly ControlSignal[],
): string[] {
  return [
    ...comments.map((text) => comment('--', text)),
    ...decoded
      .filter(({ variable }) => high.has(variable))
      .map(({ variable }) => `${names.variables.get(variable)} <= '1';`),
    ...firstOf(
      transitions.map(({ when, target }) => ({
        condition: when && write.condition(when),
        actions: [`${names.nextState} <= ${names.states[target]};`],
      })),
    ),
  ];
}

function stateRegister(context: Context, { signals, states }: Controller): string[] {
  const { rtl, names } = context;
  const { port, active, asynchronous } = rtl.reset!;
  const atReset = [`${names.state} <= ${names.states[0]};`];
  const atEdge = [`${names.state} <= ${names.nextState};`];
  for (const { variable } of signals.filter(({ registered }) => registered)) {
    const name = names.variables.get(variable)!;
    const tests = names.states.filter((_, index) => states[index].high.has(variable));
    const condition = tests.map((state) => `${names.nextState} = ${state}`).join(' or ');
    atReset.push(`${name} <= '${Number(states[0].high.has(variable))}';`);
    atEdge.push(
      ...statement(`${name} <= ${condition ? `${vhdlFunction(context.scope, 'to_logic')}(${condition})` : "'0'"};`),
    );
  }
  const reset = { condition: levelTest(context, port, active), actions: atReset, asynchronous, signals: [port] };
  return clocked(context, rtl.clock!.edge, [{ actions: atEdge }], reset);
}
