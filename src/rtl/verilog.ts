import type { Edge } from '../ir/interface.ts';
import { constantOf, type Node } from '../ir/node.ts';
import { rangeWidth } from '../support/bits.ts';
import { groupBy } from '../support/collections.ts';
import { resetSignal } from './inlining.ts';
import { choicesOf, waysOf } from './logic.ts';
import { moduleName, nameSignals, portName, verilogIdentifier, type RtlNames } from './names.ts';
import { headerOf, sectionsOf } from './outline.ts';
import type { Controller, ControlSignal, ControlState, Register, Rtl } from './rtl.ts';
import { comment, indent, stacked, paragraphs, separated, statement, titled } from './text.ts';
import { VerilogExpressions, verilogLiteral, verilogPort, verilogRange } from './verilog-expression.ts';

interface Context {
  readonly rtl: Rtl;
  readonly names: RtlNames;
  readonly write: VerilogExpressions;
}

/** The design as one Verilog-2005 module, for people to read and tools to synthesise. */
export function writeVerilog(rtl: Rtl): string {
  const names = nameSignals(rtl);
  const context = { rtl, names, write: new VerilogExpressions(names) };
  const ports = rtl.ports.map(({ name, direction, signed, type }, index) => {
    const declaration = `${direction === 'in' ? 'input ' : 'output'} wire ${verilogRange(type.bits)}${verilogPort(name)}`;
    return `${declaration}${index < rtl.ports.length - 1 ? ',' : ''}${signed ? " // two's complement" : ''}`;
  });
  const outputs = [...rtl.outputs].flatMap(([port, node]) => assign(verilogPort(port), context.write.value(node)));
  const registers = rtl.registers.map((register) => registerBlock(context, register));
  const body = paragraphs([
    declarations(context),
    rtl.controller ? titled('//', 'Controller', controllerBlocks(context, rtl.controller)) : [],
    ...sectionsOf(rtl, names).map(({ title, nodes }) =>
      titled('//', title, [nodes.flatMap((node) => drive(context, node))]),
    ),
    titled('//', 'Registers', registers),
    titled('//', 'Outputs', [outputs]),
  ]);
  return [
    ...headerOf(rtl, (name) => portName({ name })).map((line) => comment('//', line)),
    '',
    `module ${verilogIdentifier(moduleName(rtl))} (`,
    ...indent(ports),
    ');',
    '',
    ...indent(body),
    '',
    'endmodule',
    '',
  ].join('\n');
}

function declarations({ rtl, names }: Context): string[] {
  const registers = rtl.registers.map(({ variable, comment: text }) => {
    const initial = variable.initial === undefined ? '' : ` = ${verilogLiteral(variable.initial, variable.width)}`;
    const declaration = `reg ${verilogRange(variable.width)}${names.variables.get(variable)}${initial};`;
    return text ? `${declaration} ${comment('//', text)}` : declaration;
  });
  const signals = (rtl.controller?.signals ?? []).map(({ variable }) => names.variables.get(variable));
  const byType = groupBy(
    names.nodes,
    ([{ kind, width }]) => `${kind === 'pick' ? 'reg' : 'wire'} ${verilogRange(width)}`,
  );
  return paragraphs([
    registers,
    signals.length > 0 ? statement(`reg ${signals.join(', ')};`) : [],
    [...byType].flatMap(([type, nets]) => statement(`${type}${nets.map(([, name]) => name).join(', ')};`)),
  ]);
}

function assign(target: string, value: string): string[] {
  return statement(`assign ${target} = ${value};`);
}

function drive(context: Context, node: Node): string[] {
  const { names, write } = context;
  const name = names.nodes.get(node)!;
  switch (node.kind) {
    case 'select': {
      const { choices, otherwise } = choicesOf(node, names.nodes);
      const arms = choices.map(({ when, value }) => `${write.operand(when)} ? ${write.operand(value)} :`);
      return stacked(`assign ${name} =`, [...arms, `${write.operand(otherwise)};`]);
    }
    case 'mux': {
      const ways = waysOf(node).map(({ when, value }) => write.gated(when, value));
      return stacked(`assign ${name} =`, separated(ways, ' |', ';'));
    }
    case 'pick':
      return table(context, node, name);
    default:
      return assign(name, write.definition(node));
  }
}

function table({ rtl, write }: Context, node: Node, name: string): string[] {
  const [index, ...cases] = node.operands;
  const rows = cases.map((value, position) => {
    const label = position < cases.length - 1 ? verilogLiteral(BigInt(position), index.width) : 'default';
    const text = rtl.caseComments?.get(node)?.[position];
    return `${label}: ${name} = ${write.value(value)};${text ? ` ${comment('//', text)}` : ''}`;
  });
  return ['always @*', ...indent([`case (${write.value(index)})`, ...indent(rows), 'endcase'])];
}

function edgeOf(signal: string, rising: boolean): string {
  return `${rising ? 'posedge' : 'negedge'} ${signal}`;
}

function always({ clock }: Rtl, edge: Edge, resetEvent?: string): string {
  return `always @(${edgeOf(verilogPort(clock!.port), edge === 'rising')}${resetEvent ? ` or ${resetEvent}` : ''})`;
}

/** An `if` chain. An arm with no condition ends it. */
function firstOf(arms: readonly { condition?: string; action: string }[]): string[] {
  return arms.flatMap(({ condition, action }, index) =>
    statement(`${index > 0 ? 'else ' : ''}${condition ? `if (${condition}) ` : ''}${action}`),
  );
}

function registerBlock({ rtl, names, write }: Context, { variable, loads, reset, edge }: Register): string[] {
  const name = names.variables.get(variable)!;
  const arms = loads.map(({ when, value }, index) => ({
    condition: constantOf(when) === 1n && index === loads.length - 1 ? undefined : write.value(when),
    action: `${name} <= ${write.value(value)};`,
  }));
  let resetEvent: string | undefined;
  if (reset) {
    let condition = write.value(reset.condition);
    if (reset.asynchronous) {
      const { signal, active } = resetSignal(reset.condition);
      resetEvent = edgeOf(write.value(signal), active === 1);
      condition = `${active ? '' : '!'}${write.value(signal)}`;
    }
    arms.unshift({ condition, action: `${name} <= ${verilogLiteral(reset.value, variable.width)};` });
  }
  if (arms.length === 0) arms.push({ condition: undefined, action: `${name} <= ${name};` });
  return [always(rtl, edge, resetEvent), ...indent(firstOf(arms))];
}

/** How the state is held. In one-hot code a state's name is the number of its bit. */
interface StateCode {
  readonly width: number;
  readonly literal: (state: number) => string;
  readonly caseHead: string;
  readonly label: (state: number) => string;
  readonly isNext: (state: number) => string;
}

function stateCode({ states, state, nextState }: RtlNames, { encoding }: Controller): StateCode {
  if (encoding === 'one-hot' && states.length > 1) {
    return {
      width: states.length,
      literal: (index) => `${states.length}'d1 << ${states[index]}`,
      caseHead: "(* parallel_case *) case (1'b1)",
      label: (index) => `${state}[${states[index]}]`,
      isNext: (index) => `${nextState}[${states[index]}]`,
    };
  }
  return {
    width: rangeWidth(0n, BigInt(states.length - 1)),
    literal: (index) => states[index],
    caseHead: `case (${state})`,
    label: (index) => states[index],
    isNext: (index) => `${nextState} == ${states[index]}`,
  };
}

function controllerBlocks(context: Context, controller: Controller): string[][] {
  const { names } = context;
  const code = stateCode(names, controller);
  const decoded = controller.signals.filter(({ registered }) => !registered);
  const numbers = names.states.map((name, index) => `${name} = ${index}`);
  const arms = controller.states.flatMap((state, index) => [
    `${code.label(index)}: begin`,
    ...indent(stateActions(context, state, decoded, code)),
    'end',
  ]);
  return [
    [
      ...statement(`localparam ${numbers.join(', ')};`),
      `reg ${verilogRange(code.width)}${names.state}, ${names.nextState};`,
    ],
    [
      'always @* begin',
      ...indent([
        ...decoded.map(({ variable }) => `${names.variables.get(variable)} = 1'b0;`),
        code.caseHead,
        ...indent([...arms, `default: ${names.nextState} = ${code.literal(0)};`]),
        'endcase',
      ]),
      'end',
    ],
    stateRegister(context, controller, code),
  ];
}

function stateActions(
  { names, write }: Context,
  { comments, high, transitions }: ControlState,
  decoded: readonly ControlSignal[],
  code: StateCode,
): string[] {
  return [
    ...comments.map((text) => comment('//', text)),
    ...decoded
      .filter(({ variable }) => high.has(variable))
      .map(({ variable }) => `${names.variables.get(variable)} = 1'b1;`),
    ...firstOf(
      transitions.map(({ when, target }) => ({
        condition: when && write.value(when),
        action: `${names.nextState} = ${code.literal(target)};`,
      })),
    ),
  ];
}

function stateRegister({ rtl, names }: Context, { signals, states }: Controller, code: StateCode): string[] {
  const { port, active, asynchronous } = rtl.reset!;
  const atReset = [`${names.state} <= ${code.literal(0)};`];
  const atEdge = [`${names.state} <= ${names.nextState};`];
  for (const { variable } of signals.filter(({ registered }) => registered)) {
    const name = names.variables.get(variable)!;
    const tests = states.flatMap(({ high }, index) => (high.has(variable) ? [code.isNext(index)] : []));
    atReset.push(`${name} <= 1'b${Number(states[0].high.has(variable))};`);
    atEdge.push(...statement(`${name} <= ${tests.join(' || ') || "1'b0"};`));
  }
  return [
    always(rtl, rtl.clock!.edge, asynchronous ? edgeOf(verilogPort(port), active === 1) : undefined),
    ...indent([
      `if (${active ? '' : '!'}${verilogPort(port)}) begin`,
      ...indent(atReset),
      'end else begin',
      ...indent(atEdge),
      'end',
    ]),
  ];
}
