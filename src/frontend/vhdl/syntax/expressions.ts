import type { IToken, TokenType } from 'chevrotain';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import { BaseParser, type Rule } from './base.ts';
import { T } from './tokens.ts';
import type { Association, Expression, Identifier } from './tree.ts';

/** Names, expressions, ranges and subtype indications. */
export class ExpressionParser extends BaseParser {
  readonly expression: Rule<Expression> = this.RULE('expression', () =>
    this.nested(() => {
      const condition = this.OPTION(() => this.CONSUME(T['??']));
      const value = this.chain(this.SUBRULE(this.relation), T.logical_operator, this.relation);
      return condition ? this.operation(condition, [value]) : value;
    }),
  );

  private readonly relation: Rule<Expression> = this.RULE('relation', () =>
    this.pair(this.shiftExpression, T.relational_operator),
  );

  private readonly shiftExpression: Rule<Expression> = this.RULE('shift_expression', () =>
    this.pair(this.simpleExpression, T.shift_operator),
  );

  private readonly simpleExpression: Rule<Expression> = this.RULE('simple_expression', () => {
    const sign = this.OPTION(() => this.CONSUME(T.sign));
    const first = this.SUBRULE(this.term);
    return this.chain(sign ? this.operation(sign, [first]) : first, T.adding_operator, this.term);
  });

  private readonly term: Rule<Expression> = this.RULE('term', () =>
    this.chain(this.SUBRULE(this.factor), T.multiplying_operator, this.factor),
  );

  private readonly factor: Rule<Expression> = this.RULE('factor', () => {
    const unary = this.OPTION1(() => this.CONSUME(T.unary_operator));
    const power = this.pair(this.primary, T['**']);
    return unary ? this.operation(unary, [power]) : power;
  });

  private readonly primary: Rule<Expression> = this.RULE('primary', () =>
    this.OR({
      ERR_MSG: 'an expression',
      DEF: [
        { GATE: () => this.sees(1, T.identifier) || this.sees(2, T['(']), ALT: () => this.SUBRULE(this.name) },
        { ALT: () => this.SUBRULE(this.literal) },
        { ALT: () => this.SUBRULE(this.aggregate) },
        { ALT: () => this.SUBRULE(this.allocator) },
      ],
    }),
  );

  private readonly literal: Rule<Expression> = this.RULE('literal_value', () => {
    const first = this.LA(1);
    const text = (kind: 'string' | 'bitString', { image }: IToken): Expression => ({
      kind,
      text: image,
      span: this.spanFrom(first),
    });
    return this.OR<Expression>([
      {
        ALT: () => {
          const { image } = this.CONSUME(T.abstract_literal);
          const unit = this.OPTION({ GATE: () => !this.seesNextStatement(), DEF: () => this.newName() });
          return { kind: 'number', text: image, unit, span: this.spanFrom(first) };
        },
      },
      { ALT: () => this.identifierOf(this.CONSUME(T.character_literal)) },
      { ALT: () => text('string', this.CONSUME(T.string_literal)) },
      { ALT: () => text('bitString', this.CONSUME(T.bit_string_literal)) },
      { ALT: () => ({ kind: 'allocator', span: this.spanOf(this.CONSUME(T.null)) }) },
    ]);
  });

  private readonly allocator: Rule<Expression> = this.RULE('allocator', (): Expression => {
    const first = this.CONSUME(T.new);
    this.SUBRULE(this.name);
    return { kind: 'allocator', span: this.spanFrom(first) };
  });

  /** Also an expression in parentheses. */
  protected readonly aggregate: Rule<Expression> = this.RULE('aggregate', () => {
    const first = this.LA(1);
    const associations = this.SUBRULE(this.associationList);
    return this.ACTION((): Expression => {
      const plain = associations.length === 1 && associations[0].choices.length === 0;
      return plain ? associations[0].value : { kind: 'aggregate', associations, span: this.spanFrom(first) };
    });
  });

  protected readonly designator: Rule<Identifier> = this.RULE('designator', () =>
    this.identifierOf(
      this.OR({
        ERR_MSG: 'a name',
        DEF: [{ ALT: () => this.CONSUME(T.identifier) }, { ALT: () => this.CONSUME(T.string_literal) }],
      }),
    ),
  );

  protected readonly name: Rule<Expression> = this.RULE('name', () => {
    const first = this.LA(1);
    let name: Expression = this.SUBRULE(this.designator);
    this.MANY(() => (name = this.SUBRULE(this.nameSuffix, { ARGS: [name, first] })));
    return name;
  });

  private readonly nameSuffix: Rule<Expression, [Expression, IToken]> = this.RULE(
    'name_suffix',
    (prefix: Expression, first: IToken) => {
      const span = (): Expression['span'] => this.ACTION(() => this.spanFrom(first));
      const afterTick = (): Expression =>
        this.OR1<Expression>({
          ERR_MSG: 'an attribute',
          DEF: [
            { ALT: () => ({ kind: 'attribute', prefix, attribute: this.newName(), span: span() }) },
            {
              ALT: () => ({
                kind: 'attribute',
                prefix,
                attribute: this.identifierOf(this.CONSUME(T.attribute_keyword)),
                span: span(),
              }),
            },
            { ALT: () => ({ kind: 'qualified', mark: prefix, operand: this.SUBRULE(this.aggregate), span: span() }) },
          ],
        });
      return this.OR<Expression>([
        { ALT: () => ({ kind: 'apply', prefix, associations: this.SUBRULE(this.associationList), span: span() }) },
        {
          ALT: () =>
            this.CONSUME(T['.']) && { kind: 'selected', prefix, suffix: this.SUBRULE(this.suffix), span: span() },
        },
        { ALT: () => this.CONSUME(T["'"]) && afterTick() },
      ]);
    },
  );

  protected readonly suffix: Rule<Identifier> = this.RULE('suffix', () =>
    this.OR({
      ERR_MSG: 'a name',
      DEF: [
        { ALT: () => this.SUBRULE(this.designator) },
        { ALT: () => this.identifierOf(this.CONSUME(T.character_literal)) },
        { ALT: () => this.identifierOf(this.CONSUME(T.all)) },
      ],
    }),
  );

  protected readonly associationList: Rule<Association[]> = this.RULE('association_list', () => {
    this.CONSUME(T['(']);
    const associations = this.separated(0, T[','], this.associationElement);
    this.CONSUME(T[')']);
    return associations;
  });

  protected readonly associationElement: Rule<Association> = this.RULE('association_element', () => {
    const choices = this.SUBRULE(this.choices);
    const value = this.clause(0, T['=>'], this.choice);
    return this.ACTION(() => {
      if (!value && choices.length > 1) {
        this.report('expected `=>` after these choices', choices[1].span, 'the logical operator is `or`');
      }
      return value ? { choices, value } : { choices: [], value: choices[0] };
    });
  });

  protected readonly choices: Rule<Expression[]> = this.RULE('choices', () => this.separated(0, T['|'], this.choice));

  private readonly choice: Rule<Expression> = this.RULE('choice', () =>
    this.OR<Expression>({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: () => this.SUBRULE(this.discreteRange) },
        { ALT: () => ({ kind: 'others', span: this.spanOf(this.CONSUME(T.others)) }) },
        { ALT: () => ({ kind: 'open', span: this.spanOf(this.CONSUME(T.open)) }) },
      ],
    }),
  );

  protected readonly discreteRange: Rule<Expression> = this.RULE('discrete_range', () => {
    const first = this.LA(1);
    return this.withRangeConstraint(this.SUBRULE(this.range), first);
  });

  protected readonly range: Rule<Expression> = this.RULE('range_or_expression', (): Expression => {
    const first = this.LA(1);
    const left = this.SUBRULE(this.expression);
    const rest = this.OPTION(() => ({
      ascending: this.CONSUME(T.direction).tokenType === T.to,
      right: this.SUBRULE1(this.expression),
    }));
    return rest ? { kind: 'range', left, ...rest, span: this.spanFrom(first) } : left;
  });

  protected readonly subtypeIndication: Rule<Expression> = this.RULE('subtype_indication', (): Expression => {
    const first = this.LA(1);
    const ofElements = this.OPTION(() => this.SUBRULE(this.aggregate));
    const name = this.SUBRULE(this.name);
    const markFollows = (): boolean => this.sees(1, T.identifier) && !this.sees(2, T[':']) && !this.sees(2, T[',']);
    const mark = this.OPTION1({ GATE: markFollows, DEF: () => this.SUBRULE1(this.name) });
    const subtype = this.withRangeConstraint(mark ?? name, first);
    const resolution = ofElements ?? (mark && name);
    return resolution ? { kind: 'resolved', resolution, mark: subtype, span: this.spanFrom(first) } : subtype;
  });

  private withRangeConstraint(mark: Expression, first: IToken): Expression {
    const range = this.OPTION2(() => {
      this.CONSUME(T.range);
      return this.OR<Expression>({
        ERR_MSG: 'a range',
        DEF: [
          { ALT: () => this.SUBRULE1(this.range) },
          { ALT: () => ({ kind: 'box', span: this.spanOf(this.CONSUME(T['<>'])) }) },
        ],
      });
    });
    return range ? { kind: 'constrained', mark, range, span: this.spanFrom(first) } : mark;
  }

  /** `operand [ operator operand ]` */
  private pair(operand: Rule<Expression>, operator: TokenType): Expression {
    const left = this.SUBRULE(operand);
    return this.OPTION(() => this.operation(this.CONSUME(operator), [left, this.SUBRULE1(operand)])) ?? left;
  }

  /** `first { operator operand }`, grouped from the left. */
  private chain(first: Expression, operator: TokenType, operand: Rule<Expression>): Expression {
    let [left, count] = [first, 1];
    let previous: IToken | undefined;
    this.MANY(() => {
      const token = this.CONSUME(operator);
      if (++count > LIMITS.operands) exceeded('operands', 'operands in one chain', this.spanOf(token));
      if (operator === T.logical_operator && previous && previous.tokenType !== token.tokenType) {
        this.report(
          `\`${previous.image}\` and \`${token.image}\` cannot be mixed without parentheses`,
          this.spanOf(token),
        );
      }
      previous = token;
      left = this.operation(token, [left, this.SUBRULE1(operand)]);
    });
    return left;
  }

  private operation(token: IToken, operands: Expression[]): Expression {
    return this.ACTION(() => {
      const operator = { ...this.identifierOf(token), text: `"${token.image.toLowerCase()}"` };
      return {
        kind: 'operator',
        operator,
        operands,
        span: this.spanFrom(operands.length > 1 ? operands[0].span : token),
      };
    });
  }
}
