import {
  parse,
  type ASTCommonPropaties as Located,
  type AttributeASTNode,
  type ClusterStatementASTNode,
  type CommentASTNode,
  type GraphASTNode,
  type LiteralASTNode,
} from '@ts-graphviz/ast';
import { entryOf } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { SourceFile, Span } from '../../support/source.ts';

export interface DotNode {
  readonly name: string;
  /** Where it is given its label, or else first named. */
  span: Span;
  label?: string;
  /** In the file's order. */
  readonly incoming: { readonly from: DotNode; readonly span: Span }[];
}

export interface DotGraph {
  readonly name?: string;
  readonly span: Span;
  /** In order of first mention, those of subgraphs included. */
  readonly nodes: readonly DotNode[];
}

/** The nodes, labels and edges of a directed graph in Graphviz's DOT language. Other attributes are ignored. */
export function parseDot(file: SourceFile): DotGraph {
  const graph = syntaxTree(file);
  const span = spanOf(file, graph);
  if (!graph.directed) {
    fail('input', 'a data-flow graph must be directed', { span, help: 'write `digraph`, and `->` for each edge' });
  }
  const nodes = new Map<string, DotNode>();
  const collect = (statements: readonly ClusterStatementASTNode[], defaultLabel?: string): void => {
    const mention = (id: LiteralASTNode): DotNode =>
      entryOf(nodes, id.value, () => ({ name: id.value, span: spanOf(file, id), label: defaultLabel, incoming: [] }));
    for (const statement of statements) {
      if (statement.type === 'Subgraph') collect(statement.children, defaultLabel);
      else if (statement.type === 'AttributeList' && statement.kind === 'Node') {
        defaultLabel = labelIn(statement.children) ?? defaultLabel;
      } else if (statement.type === 'Node') {
        const node = mention(statement.id);
        const label = labelIn(statement.children);
        if (label !== undefined) Object.assign(node, { label, span: spanOf(file, statement.id) });
      } else if (statement.type === 'Edge') {
        const groups = statement.targets.map((target) => (target.type === 'NodeRef' ? [target] : target.children));
        const chain = groups.map((group) => group.map(({ id }) => mention(id)));
        connect(chain, spanOf(file, statement), graph.strict);
      }
    }
  };
  collect(graph.children);
  return { name: graph.id?.value, span, nodes: [...nodes.values()] };
}

/** `a -> { b c } -> d` joins each node of a group to each of the next. A strict graph has no parallel edges. */
function connect(chain: readonly DotNode[][], span: Span, strict: boolean): void {
  for (let index = 1; index < chain.length; index++) {
    for (const { incoming } of chain[index]) {
      for (const from of chain[index - 1]) {
        if (!strict || incoming.every((edge) => edge.from !== from)) incoming.push({ from, span });
      }
    }
  }
}

function labelIn(attributes: readonly (AttributeASTNode | CommentASTNode)[]): string | undefined {
  return attributes.findLast(
    (item): item is AttributeASTNode => item.type === 'Attribute' && item.key.value === 'label',
  )?.value.value;
}

function syntaxTree(file: SourceFile): GraphASTNode {
  try {
    const { children } = parse(file.text, { maxInputSize: 0, maxASTNodes: 0 });
    return children.find((child) => child.type === 'Graph')!;
  } catch (error) {
    // The parser wraps every fault, even too deep a nesting, in an error whose cause may have a location.
    const cause = (error as Error).cause as (Error & Located) | undefined;
    const message = (cause ?? (error as Error)).message.replace(/^Expected/, 'expected').replace(/\.$/, '');
    return fail('input', `this is not valid DOT: ${message}`, { span: spanOf(file, cause ?? {}) });
  }
}

function spanOf(file: SourceFile, { location }: Located): Span {
  return { file, start: location?.start.offset ?? 0, end: location?.end.offset ?? 0 };
}
