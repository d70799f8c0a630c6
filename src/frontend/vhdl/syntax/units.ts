import type { Rule } from './base.ts';
import { ConcurrentParser } from './concurrent.ts';
import { T } from './tokens.ts';
import {
  simpleNameOf,
  type BlockConfiguration,
  type ContextItem,
  type Identifier,
  type Unit,
  type UnitBody,
} from './tree.ts';

/** Design units, and with them the whole grammar. */
export class VhdlParser extends ConcurrentParser {
  readonly designFile: Rule<Unit[]> = this.RULE('design_file', () => this.designUnits(this.designUnit));

  private readonly designUnit: Rule<Unit> = this.RULE('design_unit', () => {
    const context = this.SUBRULE(this.contextClause);
    const first = this.LA(1);
    const unit = this.OR<UnitBody>({
      ERR_MSG: '`entity`, `architecture`, `package` or `configuration`',
      DEF: [
        { ALT: () => this.SUBRULE(this.entityDeclaration) },
        { ALT: () => this.SUBRULE(this.architectureBody) },
        { ALT: () => this.SUBRULE(this.packageUnit) },
        { ALT: () => this.SUBRULE(this.configurationDeclaration) },
        { ALT: () => this.SUBRULE(this.contextDeclaration) },
      ],
    });
    this.expect(0, T[';']);
    return { ...unit, context, span: this.spanFrom(first) };
  });

  private readonly contextClause: Rule<ContextItem[]> = this.RULE('context_clause', () => {
    const items: ContextItem[] = [];
    const item = (): ContextItem =>
      this.OR<ContextItem>([
        { ALT: () => this.CONSUME(T.library) && { kind: 'library', names: this.SUBRULE(this.identifierList) } },
        { ALT: () => this.SUBRULE(this.useClause) },
        { ALT: () => this.CONSUME(T.context) && { kind: 'context', names: this.SUBRULE(this.nameList) } },
      ]);
    this.MANY({
      GATE: () => !this.sees(3, T.is),
      DEF: () => {
        items.push(item());
        this.expect(0, T[';']);
      },
    });
    return items;
  });

  private readonly entityDeclaration: Rule<UnitBody> = this.RULE('entity_declaration', (): UnitBody => {
    this.CONSUME(T.entity);
    const name = this.newName();
    this.expect(0, T.is);
    const header = this.header();
    const declarations = this.SUBRULE(this.declarativePart);
    const statements = this.clause(0, T.begin, this.concurrentStatements) ?? [];
    this.CONSUME(T.end);
    this.optional(0, T.entity);
    this.endLabel(name);
    return { kind: 'entity', name, ...header, declarations, statements };
  });

  private readonly architectureBody: Rule<UnitBody> = this.RULE('architecture_body', (): UnitBody => {
    this.CONSUME(T.architecture);
    const name = this.newName();
    const entity = this.ofEntity();
    const declarations = this.SUBRULE(this.declarativePart);
    this.CONSUME(T.begin);
    const statements = this.SUBRULE(this.concurrentStatements);
    this.CONSUME(T.end);
    this.optional(0, T.architecture);
    this.endLabel(name);
    return { kind: 'architecture', name, entity, declarations, statements };
  });

  private ofEntity(): Identifier {
    this.CONSUME(T.of);
    const entity = this.SUBRULE(this.name);
    this.expect(0, T.is);
    return this.ACTION(() => simpleNameOf(entity) ?? this.refuse('expected the name of an entity'));
  }

  private readonly configurationDeclaration: Rule<UnitBody> = this.RULE('configuration_declaration', (): UnitBody => {
    this.CONSUME(T.configuration);
    const name = this.newName();
    const entity = this.ofEntity();
    const context = this.useClauses();
    const outermost = this.SUBRULE(this.blockConfiguration);
    const configuration = this.ACTION(() => ({ ...outermost, context: [...context, ...outermost.context] }));
    this.CONSUME(T.end);
    this.optional(0, T.configuration);
    this.endLabel(name);
    return { kind: 'configuration', name, entity, configuration };
  });

  private readonly blockConfiguration: Rule<BlockConfiguration> = this.RULE('block_configuration', () => {
    const bindings: BlockConfiguration['bindings'][number][] = [];
    const blocks: BlockConfiguration[] = [];
    const namesInstances = (): boolean => this.sees(3, T[':']) || this.sees(3, T[',']);
    this.CONSUME(T.for);
    const block = this.SUBRULE(this.name);
    const context = this.useClauses();
    this.MANY1(() =>
      this.nested(() =>
        this.OR([
          { GATE: namesInstances, ALT: () => bindings.push(this.SUBRULE(this.componentConfiguration)) },
          { ALT: () => blocks.push(this.SUBRULE(this.blockConfiguration)) },
        ]),
      ),
    );
    this.endFor();
    return { block, context, bindings, blocks };
  });

  private readonly componentConfiguration: Rule<BlockConfiguration['bindings'][number]> = this.RULE(
    'component_configuration',
    () => {
      const instances = this.SUBRULE(this.componentSpecification);
      const binding = this.OPTION(() => {
        const indication = this.SUBRULE(this.bindingIndication);
        this.CONSUME(T[';']);
        return indication;
      });
      const inner = this.OPTION1(() => this.SUBRULE(this.blockConfiguration));
      this.endFor();
      return { ...instances, ...binding, inner };
    },
  );

  private useClauses(): ContextItem[] {
    const clauses: ContextItem[] = [];
    this.MANY(() => clauses.push(this.SUBRULE(this.useClause)) && this.CONSUME(T[';']));
    return clauses;
  }

  private endFor(): void {
    this.CONSUME(T.end);
    this.CONSUME1(T.for);
    this.expect(1, T[';']);
  }

  private readonly contextDeclaration: Rule<UnitBody> = this.RULE('context_declaration', (): UnitBody => {
    this.CONSUME(T.context);
    const name = this.newName();
    this.CONSUME(T.is);
    const items = this.SUBRULE(this.contextClause);
    this.CONSUME(T.end);
    this.optional(0, T.context);
    this.optional(1, T.identifier);
    return { kind: 'contextDeclaration', name, items };
  });

  /** `validate` has Chevrotain look for ambiguities in the grammar, which only a test needs. */
  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }
}
