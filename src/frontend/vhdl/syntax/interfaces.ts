import type { Rule } from './base.ts';
import { SequentialParser } from './sequential.ts';
import { T } from './tokens.ts';
import type {
  Association,
  Expression,
  Generic,
  Header,
  Identifier,
  Maps,
  Mode,
  ObjectClass,
  Objects,
  SubprogramHead,
} from './tree.ts';

/** Lists of generics, ports and parameters, and the maps that give them actuals. */
export class InterfaceParser extends SequentialParser {
  protected readonly identifierList: Rule<Identifier[]> = this.RULE('identifier_list', () => {
    const names = [this.newName()];
    this.MANY(() => this.CONSUME(T[',']) && names.push(this.newName(1)));
    return names;
  });

  private readonly interfaceList: Rule<Objects[]> = this.RULE('interface_list', () =>
    this.listOf(this.interfaceObject),
  );

  private listOf<Item>(item: Rule<Item>): Item[] {
    this.CONSUME(T['(']);
    const list = [this.SUBRULE(item)];
    this.MANY({
      GATE: () => !this.sees(2, T[')']),
      DEF: () => this.CONSUME(T[';']) && list.push(this.SUBRULE1(item)),
    });
    const extra = this.OPTION(() => this.CONSUME1(T[';']));
    if (extra) this.ACTION(() => this.report('the last item of a list takes no `;`', this.spanOf(extra)));
    if (this.sees(1, T.identifier)) this.report('expected `;` between these items', this.spanOf(this.LA(1)));
    this.CONSUME(T[')']);
    return list;
  }

  private readonly interfaceObject: Rule<Objects> = this.RULE('interface_object', (): Objects => {
    const objectClass = this.optional(0, T.object_class) as ObjectClass | undefined;
    const names = this.SUBRULE(this.identifierList);
    this.CONSUME(T[':']);
    const mode = this.optional(1, T.mode) as Mode | undefined;
    const subtype = this.SUBRULE(this.subtypeIndication);
    this.optional(2, T.bus);
    return {
      kind: 'objects',
      class: objectClass,
      names,
      mode,
      subtype,
      value: this.clause(0, T[':='], this.expression),
    };
  });

  protected readonly subprogramHead: Rule<SubprogramHead> = this.RULE('subprogram_specification', () => {
    this.optional(0, T.purity);
    const isFunction = this.CONSUME(T.subprogram_kind).tokenType === T.function;
    const name = this.SUBRULE(this.designator);
    if (this.sees(1, T.generic) || (this.sees(1, T.is) && this.sees(2, T.new))) {
      this.refuse('a subprogram with generics is not supported', 'declare it in a package that has those generics');
    }
    this.OPTION1({ GATE: () => this.seesWord(1, 'parameter'), DEF: () => this.CONSUME(T.identifier) });
    const parameters = this.OPTION(() => this.SUBRULE(this.interfaceList)) ?? [];
    const result = this.clause(0, T.return, this.name);
    if (isFunction !== (result !== undefined)) {
      const message = isFunction ? 'a function needs `return` and a type' : 'a procedure returns no value';
      this.ACTION(() => this.report(message, this.spanOf(this.LA(1))));
    }
    return { name, parameters, result };
  });

  private readonly interfaceSubprogram: Rule<Generic> = this.RULE('interface_subprogram', (): Generic => {
    const head = this.SUBRULE(this.subprogramHead);
    const box = (): Expression => ({ kind: 'box', span: this.spanOf(this.CONSUME(T['<>'])) });
    const fallback = this.OPTION(
      () => this.CONSUME(T.is) && this.OR([{ ALT: () => this.SUBRULE(this.name) }, { ALT: box }]),
    );
    return { kind: 'subprogram', ...head, fallback };
  });

  /** The actual is an instance already, so the template and its map say nothing new. */
  private readonly interfacePackage: Rule<Generic> = this.RULE('interface_package', (): Generic => {
    this.CONSUME(T.package);
    const name = this.newName();
    this.CONSUME(T.is);
    this.CONSUME(T.new);
    this.SUBRULE(this.name);
    this.CONSUME(T.generic);
    this.CONSUME(T.map);
    this.CONSUME(T['(']);
    this.OR<unknown>([
      { ALT: () => this.CONSUME(T['<>']) },
      { ALT: () => this.separated(0, T[','], this.associationElement) },
    ]);
    this.CONSUME(T[')']);
    return { kind: 'package', name };
  });

  private readonly interfaceGeneric: Rule<Generic> = this.RULE('interface_generic', () =>
    this.OR<Generic>({
      ERR_MSG: 'a name',
      DEF: [
        { ALT: () => this.SUBRULE(this.interfaceObject) },
        { ALT: () => this.CONSUME(T.type) && { kind: 'type', name: this.newName() } },
        { ALT: () => this.SUBRULE(this.interfaceSubprogram) },
        { ALT: () => this.SUBRULE(this.interfacePackage) },
      ],
    }),
  );

  protected readonly genericClause: Rule<Generic[]> = this.RULE('generic_clause', () => {
    this.CONSUME(T.generic);
    const list = this.listOf(this.interfaceGeneric);
    this.expect(2, T[';']);
    return list;
  });

  protected readonly portClause: Rule<Objects[]> = this.RULE('port_clause', () => {
    this.CONSUME(T.port);
    const list = this.SUBRULE(this.interfaceList);
    this.expect(0, T[';']);
    return list;
  });

  protected header(): Header {
    return {
      generics: this.OPTION8(() => this.SUBRULE(this.genericClause)) ?? [],
      ports: this.OPTION9(() => this.SUBRULE(this.portClause)) ?? [],
    };
  }

  protected readonly mapAspect: Rule<Association[]> = this.RULE(
    'map_aspect',
    () => this.CONSUME(T.map) && this.SUBRULE(this.associationList),
  );

  protected maps(): Maps {
    return { genericMap: this.clause(8, T.generic, this.mapAspect), portMap: this.clause(9, T.port, this.mapAspect) };
  }
}
