import type { Rule } from './base.ts';
import { ExpressionParser } from './expressions.ts';
import { T } from './tokens.ts';
import type {
  Alternative,
  Branch,
  Expression,
  Identifier,
  LoopParameter,
  Statement,
  StatementBody,
  WaveformElement,
} from './tree.ts';

/** What an assignment's values go to. */
export interface Destination {
  readonly target: Expression;
  readonly signal: boolean;
}

type Labelled = Rule<StatementBody, [Identifier | undefined]>;

/** Sequential statements. */
export class SequentialParser extends ExpressionParser {
  protected readonly sequenceOfStatements: Rule<Statement[]> = this.RULE('sequence_of_statements', () =>
    this.items(this.sequentialStatement),
  );

  private readonly sequentialStatement: Rule<Statement> = this.RULE('sequential_statement', () => {
    const label = this.optionalLabel();
    const first = this.LA(1);
    const body = this.OR<StatementBody>({
      ERR_MSG: 'a statement',
      DEF: [
        { ALT: () => this.SUBRULE(this.assignmentOrCall) },
        { ALT: () => this.SUBRULE(this.ifStatement, { ARGS: [label] }) },
        { ALT: () => this.SUBRULE(this.caseStatement, { ARGS: [label] }) },
        { ALT: () => this.SUBRULE(this.loopStatement, { ARGS: [label] }) },
        { ALT: () => this.SUBRULE(this.selectedAssignment) },
        { ALT: () => this.SUBRULE(this.nextOrExitStatement) },
        { ALT: () => this.SUBRULE(this.waitStatement) },
        { ALT: () => this.SUBRULE(this.assertion) },
        {
          ALT: () =>
            this.CONSUME(T.return) && { kind: 'return', value: this.OPTION1(() => this.SUBRULE(this.expression)) },
        },
        { ALT: () => this.CONSUME(T.null) && { kind: 'null' } },
      ],
    });
    const span = this.spanFrom(first);
    this.expect(0, T[';']);
    return { ...body, label, span };
  });

  protected readonly target: Rule<Expression> = this.RULE('target', () =>
    this.OR([{ ALT: () => this.SUBRULE(this.name) }, { ALT: () => this.SUBRULE(this.aggregate) }]),
  );

  private readonly assignmentOrCall: Rule<StatementBody> = this.RULE('assignment_or_call', (): StatementBody => {
    const target = this.SUBRULE(this.target);
    const assignment = this.OPTION(() => {
      const signal = this.SUBRULE(this.assignmentSymbol);
      if (this.seesWord(1, 'force') && [T.identifier, T.character_literal, T.mode].some((type) => this.sees(2, type))) {
        this.refuse('`force` is not supported', 'keep it in the test bench');
      }
      return this.SUBRULE(this.conditionalWaveforms, { ARGS: [{ target, signal }] });
    });
    if (!assignment && this.sees(1, T['='])) {
      this.report(
        '`=` compares, and does not assign',
        this.spanOf(this.LA(1)),
        'use `<=` for a signal or `:=` for a variable',
      );
    }
    return assignment ?? { kind: 'call', name: target };
  });

  /** Whether it assigns a signal. */
  private readonly assignmentSymbol: Rule<boolean> = this.RULE('assignment_symbol', () => {
    const symbol = this.OR([{ ALT: () => this.CONSUME(T['<=']) }, { ALT: () => this.CONSUME(T[':=']) }]);
    return symbol.tokenType === T['<='];
  });

  protected readonly conditionalWaveforms: Rule<StatementBody, [Destination]> = this.RULE(
    'conditional_waveforms',
    (destination: Destination): StatementBody => {
      this.OPTION(() => this.SUBRULE(this.delayMechanism));
      const branch = (index: number): Branch<Statement[]> => ({
        body: [this.subrule(index, this.waveform, { ARGS: [destination] })],
        condition: this.clause(index, T.when, this.expression),
      });
      const branches = [branch(0)];
      this.MANY({
        GATE: () => branches.at(-1)?.condition !== undefined,
        DEF: () => this.CONSUME(T.else) && branches.push(branch(1)),
      });
      return branches[0].condition ? { kind: 'if', branches } : branches[0].body[0];
    },
  );

  protected readonly selectedAssignment: Rule<StatementBody & { guarded: boolean }> = this.RULE(
    'selected_assignment',
    () => {
      this.CONSUME(T.with);
      const selector = this.SUBRULE(this.expression);
      this.CONSUME(T.select);
      const matching = this.optional(0, T['?']) !== undefined;
      const destination = { target: this.SUBRULE(this.target), signal: this.SUBRULE(this.assignmentSymbol) };
      const guarded = this.optional(1, T.guarded) !== undefined;
      this.OPTION(() => this.SUBRULE(this.delayMechanism));
      const alternatives: Alternative<Statement[]>[] = [];
      this.AT_LEAST_ONE_SEP({
        SEP: T[','],
        ERR_MSG: 'an expression',
        DEF: () => {
          const body = [this.SUBRULE(this.waveform, { ARGS: [destination] })];
          this.CONSUME(T.when);
          alternatives.push({ body, choices: this.SUBRULE(this.choices) });
        },
      });
      return { kind: 'case' as const, matching, selector, alternatives, guarded };
    },
  );

  private readonly delayMechanism: Rule<void> = this.RULE('delay_mechanism', () => {
    const inertial = (): void => {
      this.clause(0, T.reject, this.expression);
      this.CONSUME(T.inertial);
    };
    this.OR<unknown>([{ ALT: () => this.CONSUME(T.transport) }, { ALT: inertial }]);
  });

  private readonly waveform: Rule<Statement, [Destination]> = this.RULE('waveform', (destination: Destination) => {
    const first = this.LA(1);
    const assignment = (waveform: WaveformElement[]): Statement => ({
      kind: 'assign',
      ...destination,
      waveform,
      span: this.spanFrom(first),
    });
    return this.OR<Statement>({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: () => assignment(this.separated(0, T[','], this.waveformElement)) },
        { ALT: () => ({ kind: 'null', span: this.spanOf(this.CONSUME(T.unaffected)) }) },
      ],
    });
  });

  private readonly waveformElement: Rule<WaveformElement> = this.RULE('waveform_element', () => ({
    value: this.SUBRULE(this.expression),
    delay: this.clause(0, T.after, this.expression),
  }));

  private readonly ifStatement: Labelled = this.RULE('if_statement', (label?: Identifier): StatementBody => {
    const branch = (index: number): Branch<Statement[]> => {
      const condition = this.subrule(index, this.expression);
      this.expect(index, T.then);
      return { condition, body: this.subrule(index, this.sequenceOfStatements) };
    };
    this.CONSUME(T.if);
    const branches = [branch(0)];
    this.MANY(() => this.CONSUME(T.elsif) && branches.push(branch(1)));
    const otherwise = this.clause(0, T.else, this.sequenceOfStatements);
    if (otherwise) branches.push({ body: otherwise });
    this.CONSUME(T.end);
    this.CONSUME1(T.if);
    this.endLabel(label);
    return { kind: 'if', branches };
  });

  private readonly caseStatement: Labelled = this.RULE('case_statement', (label?: Identifier): StatementBody => {
    this.CONSUME(T.case);
    const matching = this.optional(0, T['?']) !== undefined;
    const selector = this.SUBRULE(this.expression);
    this.expect(0, T.is);
    const alternatives: Alternative<Statement[]>[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(T.when);
      const choices = this.SUBRULE(this.choices);
      this.CONSUME(T['=>']);
      alternatives.push({ choices, body: this.SUBRULE(this.sequenceOfStatements) });
    });
    this.CONSUME(T.end);
    this.CONSUME1(T.case);
    this.optional(1, T['?']);
    this.endLabel(label);
    return { kind: 'case', matching, selector, alternatives };
  });

  private readonly loopStatement: Labelled = this.RULE('loop_statement', (label?: Identifier): StatementBody => {
    const scheme = this.OPTION(() =>
      this.OR<{ condition?: Expression; parameter?: LoopParameter }>([
        { ALT: () => this.CONSUME(T.while) && { condition: this.SUBRULE(this.expression) } },
        { ALT: () => this.CONSUME(T.for) && { parameter: this.SUBRULE(this.parameterSpecification) } },
      ]),
    );
    this.CONSUME(T.loop);
    const body = this.SUBRULE(this.sequenceOfStatements);
    this.CONSUME(T.end);
    this.CONSUME1(T.loop);
    this.endLabel(label);
    return { kind: 'loop', ...scheme, body };
  });

  protected readonly parameterSpecification: Rule<LoopParameter> = this.RULE('parameter_specification', () => {
    const name = this.newName();
    this.CONSUME(T.in);
    return { name, range: this.SUBRULE(this.discreteRange) };
  });

  private readonly nextOrExitStatement: Rule<StatementBody> = this.RULE(
    'next_or_exit_statement',
    (): StatementBody => ({
      kind: this.CONSUME(T.loop_control).tokenType === T.next ? 'next' : 'exit',
      loop: this.OPTION(() => this.newName()),
      condition: this.clause(0, T.when, this.expression),
    }),
  );

  private readonly waitStatement: Rule<StatementBody> = this.RULE('wait_statement', (): StatementBody => {
    this.CONSUME(T.wait);
    return {
      kind: 'wait',
      on: this.clause(0, T.on, this.nameList),
      until: this.clause(1, T.until, this.expression),
      timeout: this.clause(2, T.for, this.expression),
    };
  });

  protected readonly nameList: Rule<Expression[]> = this.RULE('name_list', () => this.separated(0, T[','], this.name));

  protected readonly assertion: Rule<StatementBody> = this.RULE('assertion', (): StatementBody => {
    if (this.seesWord(2, 'always', 'never') && this.sees(3, T.identifier)) this.refusePsl();
    const asserted = (): { condition?: Expression; report?: Expression } => {
      this.CONSUME(T.assert);
      return { condition: this.SUBRULE(this.expression), report: this.clause(0, T.report, this.expression) };
    };
    const parts = this.OR([
      { ALT: asserted },
      { ALT: () => this.CONSUME(T.report) && { report: this.SUBRULE1(this.expression) } },
    ]);
    return { kind: 'assertion', ...parts, severity: this.clause(1, T.severity, this.expression) };
  });

  protected refusePsl(): never {
    const help = 'put it in a `-- psl` comment, or between `-- pragma translate_off` and `-- pragma translate_on`';
    return this.refuse('PSL is not supported', help);
  }

  protected optionalLabel(index = 0): Identifier | undefined {
    return this.option(60 + index, {
      GATE: () => this.sees(2, T[':']),
      DEF: () => {
        const label = this.newName(10 + index);
        this.consume(60 + index, T[':']);
        return label;
      },
    });
  }

  protected endLabel(opening: Identifier | undefined): void {
    const closing = this.option(70, {
      GATE: () => !this.seesNextStatement(),
      DEF: () => this.subrule(70, this.designator),
    });
    this.checkEndName(opening, closing);
  }
}
