import { isLeaf, type Node } from '../ir/node.ts';
import { sumBy } from '../support/collections.ts';
import { logicOf, rootsOf } from './logic.ts';
import type { Rtl } from './rtl.ts';

/** The most names and literals in an expression that is written inside another. */
const INLINE_TERMS = 4;
/** The most terms in a chain of choices, which is written one choice a line. */
const CHAIN_TERMS = 60;

/**
 * The nodes that the writers give a signal of their own, operands first. Any other node is written out where it is
 * used, which is safe in both languages: its Verilog has the node's width and no sign in any context.
 */
export function signalNodes(rtl: Rtl): Node[] {
  const nodes = logicOf(rtl);
  const required = requiredSignals(rtl, nodes);
  const uses = new Map<Node, number>();
  for (const node of [...rootsOf(rtl), ...nodes.flatMap(({ operands }) => operands)]) {
    uses.set(node, (uses.get(node) ?? 0) + 1);
  }
  const elseArms = new Set(nodes.filter(({ kind }) => kind === 'select').map(({ operands }) => operands[2]));
  const inlineTerms = new Map<Node, number>();
  return nodes.filter((node) => {
    if (isLeaf(node)) return false;
    const terms = sumBy(node.operands, (operand) => inlineTerms.get(operand) ?? 1);
    const once = uses.get(node) === 1;
    const trivial = terms === 1 && ['slice', 'extend', 'not'].includes(node.kind);
    const inline =
      node.kind === 'select'
        ? once && elseArms.has(node) && terms <= CHAIN_TERMS
        : trivial || (once && terms <= INLINE_TERMS && !standsAlone(node));
    if (!inline || required.has(node)) return true;
    inlineTerms.set(node, terms);
    return false;
  });
}

/** A statement in one of the languages, or an expression whose width or sign depends on its context in Verilog. */
function standsAlone(node: Node): boolean {
  return ['pick', 'mux', 'mul', 'div', 'rem'].includes(node.kind) || (node.kind === 'shr' && node.signed);
}

function requiredSignals(rtl: Rtl, nodes: readonly Node[]): Set<Node> {
  const required = new Set(rtl.units.flatMap(({ outputs }) => outputs));
  for (const input of rtl.units.flatMap(({ inputs }) => inputs)) {
    if (input.kind !== 'slice' && input.kind !== 'extend') required.add(input);
  }
  for (const { reset } of rtl.registers) {
    if (reset?.asynchronous) required.add(resetSignal(reset.condition).signal);
  }
  for (const node of nodes) {
    const indexed =
      node.kind === 'slice' || (node.kind === 'extend' && node.signed && node.operands[0].kind !== 'slice');
    const repeated = node.kind === 'div' || node.kind === 'rem';
    if (indexed || repeated) for (const operand of node.operands) required.add(operand);
  }
  return required;
}

/** What a sensitivity list names for an asynchronous reset, and the level at which it resets. */
export function resetSignal(condition: Node): { signal: Node; active: 0 | 1 } {
  return condition.kind === 'not' ? { signal: condition.operands[0], active: 0 } : { signal: condition, active: 1 };
}

/** A comparison that is written where it is used, so that a `not` around it can turn its operator round. */
export function isInlineComparison(node: Node, named: ReadonlyMap<Node, string>): boolean {
  return (node.kind === 'eq' || node.kind === 'lt') && !named.has(node);
}
