import type { IToken } from 'chevrotain';
import type { Rule } from './base.ts';
import { DeclarationParser } from './declarations.ts';
import { T } from './tokens.ts';
import type {
  Alternative,
  Association,
  Branch,
  Concurrent,
  ConcurrentBody,
  Expression,
  GenerateBody,
  Identifier,
  Region,
  StatementBody,
} from './tree.ts';

type Labelled = Rule<ConcurrentBody, [Identifier | undefined]>;

/** Concurrent statements. */
export class ConcurrentParser extends DeclarationParser {
  protected readonly concurrentStatements: Rule<Concurrent[]> = this.RULE('concurrent_statements', () =>
    this.items(this.concurrentStatement),
  );

  private readonly concurrentStatement: Rule<Concurrent> = this.RULE('concurrent_statement', () => {
    const label = this.optionalLabel();
    const first = this.LA(1);
    const postponed = this.optional(0, T.postponed);
    if (this.seesWord(1, 'default') && this.seesWord(2, 'clock')) this.refusePsl();
    if (postponed && !this.sees(1, T.assert)) {
      this.ACTION(() => this.report('`postponed` is not supported', this.spanOf(first), 'remove the word'));
    }
    const body = this.OR<ConcurrentBody>({
      ERR_MSG: 'a concurrent statement',
      DEF: [
        { ALT: () => this.SUBRULE(this.processStatement, { ARGS: [label] }) },
        { ALT: () => this.SUBRULE(this.assignmentOrInstance) },
        { ALT: () => ({ kind: 'instance', unit: this.SUBRULE(this.instantiatedUnit), ...this.maps() }) },
        { ALT: () => this.equivalentProcess(this.SUBRULE(this.selectedAssignment), first) },
        { ALT: () => this.equivalentProcess(this.SUBRULE(this.assertion), first) },
        { ALT: () => this.SUBRULE(this.blockStatement, { ARGS: [label] }) },
        { ALT: () => this.SUBRULE(this.generateStatement, { ARGS: [label] }) },
      ],
    });
    const span = this.spanFrom(first);
    this.expect(0, T[';']);
    return { ...body, label, span };
  });

  private equivalentProcess(statement: StatementBody & { guarded?: boolean }, first: IToken): ConcurrentBody {
    const statements = [{ ...statement, span: this.spanFrom(first) }];
    return { kind: 'process', sensitivity: 'named', guarded: statement.guarded, declarations: [], statements };
  }

  private readonly assignmentOrInstance: Rule<ConcurrentBody> = this.RULE('assignment_or_instance', () => {
    const first = this.LA(1);
    const target = this.SUBRULE(this.target);
    const assignment = (): ConcurrentBody => {
      this.CONSUME(T['<=']);
      const guarded = this.optional(0, T.guarded) !== undefined;
      const statement = this.SUBRULE(this.conditionalWaveforms, { ARGS: [{ target, signal: true }] });
      return this.equivalentProcess({ ...statement, guarded }, first);
    };
    if (this.sees(1, T[':=']) || this.sees(1, T['='])) {
      this.report('outside a process, only `<=` assigns', this.spanOf(this.LA(1)));
    }
    return this.OR<ConcurrentBody>([
      { ALT: assignment },
      { ALT: () => ({ kind: 'instance', unit: { name: target }, ...this.maps() }) },
    ]);
  });

  private readonly processStatement: Labelled = this.RULE('process_statement', (label?: Identifier): ConcurrentBody => {
    this.CONSUME(T.process);
    const sensitivity = this.OPTION(() => {
      this.CONSUME(T['(']);
      const list = this.OR<Expression[] | 'all'>({
        ERR_MSG: 'a signal',
        DEF: [{ ALT: () => this.SUBRULE(this.nameList) }, { ALT: () => this.CONSUME(T.all) && 'all' }],
      });
      this.CONSUME(T[')']);
      return list;
    });
    this.optional(0, T.is);
    const declarations = this.SUBRULE(this.declarativePart);
    this.CONSUME(T.begin);
    const statements = this.SUBRULE(this.sequenceOfStatements);
    this.CONSUME(T.end);
    this.optional(1, T.postponed);
    this.CONSUME1(T.process);
    this.endLabel(label);
    return { kind: 'process', sensitivity, declarations, statements };
  });

  private readonly blockStatement: Labelled = this.RULE('block_statement', (label?: Identifier): ConcurrentBody => {
    this.CONSUME(T.block);
    const guard = this.OPTION(() => this.SUBRULE(this.aggregate));
    this.optional(0, T.is);
    const generics = this.OPTION1(() => this.SUBRULE(this.genericClause)) ?? [];
    const genericMap = this.clause(0, T.generic, this.blockMap);
    const ports = this.OPTION2(() => this.SUBRULE(this.portClause)) ?? [];
    const portMap = this.clause(1, T.port, this.blockMap);
    const declarations = this.SUBRULE(this.declarativePart);
    this.CONSUME(T.begin);
    const statements = this.SUBRULE(this.concurrentStatements);
    this.CONSUME(T.end);
    this.CONSUME1(T.block);
    this.endLabel(label);
    return { kind: 'block', guard, generics, genericMap, ports, portMap, declarations, statements };
  });

  private readonly blockMap: Rule<Association[]> = this.RULE('block_map', () => {
    const associations = this.SUBRULE(this.mapAspect);
    this.expect(0, T[';']);
    return associations;
  });

  private readonly generateStatement: Labelled = this.RULE('generate_statement', (label?: Identifier) => {
    if (!label) {
      const help = 'put it inside a process, or write `label: ... generate`';
      this.ACTION(() =>
        this.refuse(`\`${this.LA(1).image}\` cannot stand outside a process, except in a labelled \`generate\``, help),
      );
    }
    const body = this.OR([
      { ALT: () => this.SUBRULE(this.forGenerate) },
      { ALT: () => this.SUBRULE(this.ifGenerate) },
      { ALT: () => this.SUBRULE(this.caseGenerate) },
    ]);
    this.CONSUME(T.end);
    this.CONSUME(T.generate);
    this.endLabel(label);
    return body;
  });

  private readonly forGenerate: Rule<ConcurrentBody> = this.RULE('for_generate', (): ConcurrentBody => {
    this.CONSUME(T.for);
    const parameter = this.SUBRULE(this.parameterSpecification);
    this.CONSUME(T.generate);
    return { kind: 'forGenerate', parameter, body: this.SUBRULE(this.generateBody) };
  });

  private readonly ifGenerate: Rule<ConcurrentBody> = this.RULE('if_generate', (): ConcurrentBody => {
    const branch = (index: number, conditional: boolean): Branch<GenerateBody<Concurrent>> => {
      const alternative = this.optionalLabel(index)?.text;
      const condition = conditional ? this.subrule(index, this.expression) : undefined;
      this.consume(index, T.generate);
      return { condition, body: { ...this.subrule(index, this.generateBody), alternative } };
    };
    this.CONSUME(T.if);
    const branches = [branch(0, true)];
    this.MANY(() => this.CONSUME(T.elsif) && branches.push(branch(1, true)));
    this.OPTION(() => this.CONSUME(T.else) && branches.push(branch(2, false)));
    return { kind: 'ifGenerate', branches };
  });

  private readonly caseGenerate: Rule<ConcurrentBody> = this.RULE('case_generate', (): ConcurrentBody => {
    this.CONSUME(T.case);
    const selector = this.SUBRULE(this.expression);
    this.CONSUME(T.generate);
    const alternatives: Alternative<GenerateBody<Concurrent>>[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(T.when);
      const alternative = this.optionalLabel()?.text;
      const choices = this.SUBRULE(this.choices);
      this.CONSUME(T['=>']);
      alternatives.push({ choices, body: { ...this.SUBRULE(this.generateBody), alternative } });
    });
    return { kind: 'caseGenerate', selector, alternatives };
  });

  private readonly generateBody: Rule<Region<Concurrent>> = this.RULE('generate_body', () => {
    const declarations = this.OPTION(() => {
      const list = this.SUBRULE(this.declarativePart);
      this.CONSUME(T.begin);
      return list;
    });
    const statements = this.SUBRULE(this.concurrentStatements);
    this.OPTION1({
      GATE: () => this.sees(2, T[';']) || (this.sees(2, T.identifier) && this.sees(3, T[';'])),
      DEF: () => {
        this.CONSUME(T.end);
        this.optional(0, T.identifier);
        this.CONSUME(T[';']);
      },
    });
    return { declarations: declarations ?? [], statements };
  });
}
