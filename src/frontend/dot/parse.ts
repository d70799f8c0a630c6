import { entryOf } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { checkLength, exceeded, LIMITS } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';
import { Tokens, type Token } from './tokens.ts';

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

const DIRECTED = 'write `digraph`, and `->` for each edge';

/** The graph, or a subgraph. One with a name may be opened again. */
interface Scope {
  readonly parent?: Scope;
  readonly depth: number;
  readonly members: Set<DotNode>;
  readonly subgraphs: Map<string, Scope>;
  /** For the nodes that are first named from here on. */
  defaultLabel?: string;
}

/** The nodes, labels and edges of a directed graph in Graphviz's DOT language. Other attributes are ignored. */
export function parseDot(file: SourceFile): DotGraph {
  checkLength([file]);
  return new Parser(new Tokens(file)).graph();
}

class Parser {
  private readonly nodes = new Map<string, DotNode>();
  /** Only in a strict graph, which has no parallel edges. */
  private sourcesOf?: Map<DotNode, Set<DotNode>>;
  private size = 0;

  constructor(private readonly tokens: Tokens) {}

  graph(): DotGraph {
    const { tokens } = this;
    const { span } = tokens.next;
    if (tokens.take('strict')) this.sourcesOf = new Map();
    if (tokens.take('graph')) fail('input', 'a data-flow graph must be directed', { span, help: DIRECTED });
    tokens.expect('digraph');
    const name = tokens.next.kind === 'id' ? this.id().text : undefined;
    this.body(newScope());
    while (tokens.take(';'));
    tokens.expect('', 'the end of the file, after its one graph');
    return { name, span, nodes: [...this.nodes.values()] };
  }

  private body(scope: Scope): void {
    const { span } = this.tokens.expect('{');
    if (scope.depth > LIMITS.nesting) exceeded('nesting', 'levels of nesting', span);
    while (!this.tokens.take('}')) if (!this.tokens.take(';')) this.statement(scope);
  }

  private statement(scope: Scope): void {
    const { tokens } = this;
    const { span } = tokens.next;
    if (tokens.take('node')) scope.defaultLabel = this.label() ?? scope.defaultLabel;
    else if (tokens.take('graph') ?? tokens.take('edge')) this.label();
    else if (this.atSubgraph()) {
      this.edges(this.subgraph(scope), scope, span);
      this.label();
    } else {
      const first = this.id('a statement or `}`');
      if (tokens.take('=')) return void this.id();
      const nodes = this.nodeList(first, scope);
      const joined = this.edges(nodes, scope, span);
      const label = this.label();
      if (!joined && label !== undefined) for (const node of nodes) Object.assign(node, { label, span });
    }
  }

  /** `a -> { b c } -> d` joins each node of a group to each of the next. Says whether there was an arrow. */
  private edges(first: Iterable<DotNode>, scope: Scope, start: Span): boolean {
    let tails = first;
    const arrowed = this.tokens.next.kind === '->';
    while (this.tokens.take('->')) {
      const span = { ...start, end: this.tokens.next.span.end };
      const heads = this.atSubgraph() ? this.subgraph(scope) : this.nodeList(this.id(), scope);
      const [anyTail] = tails;
      if (anyTail) for (const head of heads) for (const tail of tails) this.connect(tail, head, span);
      tails = heads;
    }
    const { kind, span } = this.tokens.next;
    if (kind === '--') fail('input', 'an edge of a data-flow graph must be directed', { span, help: DIRECTED });
    return arrowed;
  }

  private connect(from: DotNode, to: DotNode, span: Span): void {
    this.count(span);
    const sources = this.sourcesOf && entryOf(this.sourcesOf, to, () => new Set());
    if (!sources?.has(from)) to.incoming.push({ from, span });
    sources?.add(from);
  }

  private atSubgraph(): boolean {
    return this.tokens.next.kind === 'subgraph' || this.tokens.next.kind === '{';
  }

  private subgraph(parent: Scope): Iterable<DotNode> {
    const name = this.tokens.take('subgraph') && this.tokens.next.kind === 'id' ? this.id().text : undefined;
    const scope = name === undefined ? newScope(parent) : entryOf(parent.subgraphs, name, () => newScope(parent));
    this.body(scope);
    return scope.members;
  }

  /** Ports, as in `a:out:n`, say only where an edge is drawn. */
  private nodeList(first: Token, scope: Scope): DotNode[] {
    const nodes: DotNode[] = [];
    for (let id: Token | undefined = first; id; id = this.tokens.take(',') && this.id()) {
      nodes.push(this.mention(id, scope));
      while (this.tokens.take(':')) this.id();
    }
    return nodes;
  }

  private mention({ text: name, span }: Token, innermost: Scope): DotNode {
    const isNew = !this.nodes.has(name);
    const node = entryOf(this.nodes, name, (): DotNode => ({ name, span, incoming: [] }));
    for (let scope: Scope | undefined = innermost; scope && !scope.members.has(node); scope = scope.parent) {
      this.count(span);
      scope.members.add(node);
      if (isNew) node.label ??= scope.defaultLabel;
    }
    return node;
  }

  /** Reads any lists of attributes, and gives the last label in them. */
  private label(): string | undefined {
    let label: string | undefined;
    while (this.tokens.take('[')) {
      while (!this.tokens.take(']')) {
        const key = this.id('an attribute or `]`');
        this.tokens.expect('=');
        const value = this.id('a value');
        if (key.text === 'label') label = value.text;
        if (!this.tokens.take(',')) this.tokens.take(';');
      }
    }
    return label;
  }

  /** Strings may be joined with `+`. */
  private id(what = 'a name'): Token {
    const first = this.tokens.expect('id', what);
    let { text } = first;
    while (this.tokens.take('+')) text += this.tokens.expect('id', 'a string').text;
    return { ...first, text };
  }

  private count(span: Span): void {
    if (++this.size > LIMITS.graphSize) exceeded('graphSize', 'nodes and edges', span);
  }
}

function newScope(parent?: Scope): Scope {
  return { parent, depth: parent ? parent.depth + 1 : 0, members: new Set(), subgraphs: new Map() };
}
