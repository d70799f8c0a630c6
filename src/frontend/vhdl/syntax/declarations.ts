import type { Rule } from './base.ts';
import { InterfaceParser } from './interfaces.ts';
import { T } from './tokens.ts';
import type {
  Binding,
  Declaration,
  Identifier,
  Maps,
  ObjectClass,
  Objects,
  Package,
  PackageUnit,
  PhysicalUnit,
  Signature,
  TypeDefinition,
  UnitName,
  UseClause,
} from './tree.ts';

/** Declarations and specifications. */
export class DeclarationParser extends InterfaceParser {
  protected readonly declarativePart: Rule<Declaration[]> = this.RULE('declarative_part', () =>
    this.items(this.declaration),
  );

  private readonly declaration: Rule<Declaration> = this.RULE('declaration', () => {
    const declaration = this.OR<Declaration>([
      { ALT: () => this.SUBRULE(this.objectDeclaration) },
      { ALT: () => this.SUBRULE(this.typeDeclaration) },
      { ALT: () => this.SUBRULE(this.subtypeDeclaration) },
      { ALT: () => this.SUBRULE(this.aliasDeclaration) },
      { ALT: () => this.SUBRULE(this.subprogram) },
      { ALT: () => this.SUBRULE(this.componentDeclaration) },
      { ALT: () => this.SUBRULE(this.packageUnit) },
      { ALT: () => this.SUBRULE(this.useClause) },
      { ALT: () => this.SUBRULE(this.configurationSpecification) },
      { ALT: () => this.SUBRULE(this.attribute) },
      { ALT: () => this.SUBRULE(this.groupItem) },
      { ALT: () => this.SUBRULE(this.disconnectionSpecification) },
    ]);
    this.expect(0, T[';']);
    return declaration;
  });

  private readonly objectDeclaration: Rule<Objects> = this.RULE('object_declaration', (): Objects => {
    const shared = this.optional(0, T.shared) !== undefined;
    const objectClass = this.CONSUME(T.object_class).image.toLowerCase() as ObjectClass;
    const names = this.SUBRULE(this.identifierList);
    this.CONSUME(T[':']);
    const subtype = this.SUBRULE(this.subtypeIndication);
    this.optional(1, T.signal_kind);
    const value = this.clause(0, T[':='], this.expression);
    this.OPTION({ GATE: () => objectClass === 'file', DEF: () => this.SUBRULE(this.fileOpenInformation) });
    return { kind: 'objects', class: objectClass, shared, names, subtype, value };
  });

  private readonly fileOpenInformation: Rule<void> = this.RULE('file_open_information', () => {
    this.clause(0, T.open, this.expression);
    this.CONSUME(T.is);
    this.optional(0, T.mode);
    this.SUBRULE(this.expression);
  });

  private readonly typeDeclaration: Rule<Declaration> = this.RULE('type_declaration', (): Declaration => {
    this.CONSUME(T.type);
    const name = this.newName();
    return { kind: 'type', name, definition: this.clause(0, T.is, this.typeDefinition) ?? { kind: 'incomplete' } };
  });

  private readonly typeDefinition: Rule<TypeDefinition> = this.RULE('type_definition', () => {
    if (this.LA(1).image.toLowerCase() === 'protected') {
      this.report(
        'protected types are not supported',
        this.spanOf(this.LA(1)),
        'use a signal and a process that owns it',
      );
    }
    return this.OR<TypeDefinition>({
      ERR_MSG: 'a type definition',
      DEF: [
        { ALT: () => this.SUBRULE(this.enumerationTypeDefinition) },
        { ALT: () => this.SUBRULE(this.rangeTypeDefinition) },
        { ALT: () => this.SUBRULE(this.arrayTypeDefinition) },
        { ALT: () => this.SUBRULE(this.recordTypeDefinition) },
        { ALT: () => this.CONSUME(T.access) && this.SUBRULE(this.subtypeIndication) && { kind: 'access' } },
        { ALT: () => this.CONSUME(T.file) && this.CONSUME(T.of) && this.SUBRULE(this.name) && { kind: 'file' } },
      ],
    });
  });

  private readonly enumerationTypeDefinition: Rule<TypeDefinition> = this.RULE(
    'enumeration_type_definition',
    (): TypeDefinition => {
      this.CONSUME(T['(']);
      const literals = this.separated(0, T[','], this.enumerationLiteral);
      this.CONSUME(T[')']);
      return { kind: 'enumeration', literals };
    },
  );

  private readonly enumerationLiteral: Rule<Identifier> = this.RULE('enumeration_literal', () =>
    this.OR({
      ERR_MSG: 'a name',
      DEF: [{ ALT: () => this.newName() }, { ALT: () => this.identifierOf(this.CONSUME(T.character_literal)) }],
    }),
  );

  private readonly rangeTypeDefinition: Rule<TypeDefinition> = this.RULE(
    'range_type_definition',
    (): TypeDefinition => {
      this.CONSUME(T.range);
      const range = this.SUBRULE(this.range);
      const units = this.OPTION(() => {
        const list: PhysicalUnit[] = [];
        this.CONSUME(T.units);
        this.AT_LEAST_ONE(() => {
          list.push({ name: this.newName(), value: this.clause(0, T['='], this.expression) });
          this.CONSUME(T[';']);
        });
        this.CONSUME(T.end);
        this.CONSUME1(T.units);
        this.optional(0, T.identifier);
        return list;
      });
      return { kind: 'range', range, units };
    },
  );

  private readonly arrayTypeDefinition: Rule<TypeDefinition> = this.RULE(
    'array_type_definition',
    (): TypeDefinition => {
      this.CONSUME(T.array);
      this.CONSUME(T['(']);
      const indexes = this.separated(0, T[','], this.discreteRange);
      this.CONSUME(T[')']);
      this.CONSUME(T.of);
      return { kind: 'array', indexes, element: this.SUBRULE(this.subtypeIndication) };
    },
  );

  private readonly recordTypeDefinition: Rule<TypeDefinition> = this.RULE(
    'record_type_definition',
    (): TypeDefinition => {
      const fields: Pick<Objects, 'names' | 'subtype'>[] = [];
      this.CONSUME(T.record);
      this.AT_LEAST_ONE(() => {
        const names = this.SUBRULE(this.identifierList);
        this.CONSUME(T[':']);
        fields.push({ names, subtype: this.SUBRULE(this.subtypeIndication) });
        this.expect(0, T[';']);
      });
      this.CONSUME(T.end);
      this.CONSUME1(T.record);
      this.optional(0, T.identifier);
      return { kind: 'record', fields };
    },
  );

  private readonly subtypeDeclaration: Rule<Declaration> = this.RULE('subtype_declaration', (): Declaration => {
    this.CONSUME(T.subtype);
    const name = this.newName();
    this.CONSUME(T.is);
    return { kind: 'subtype', name, subtype: this.SUBRULE(this.subtypeIndication) };
  });

  private readonly aliasDeclaration: Rule<Declaration> = this.RULE('alias_declaration', (): Declaration => {
    this.CONSUME(T.alias);
    const name = this.SUBRULE(this.suffix);
    const subtype = this.clause(0, T[':'], this.subtypeIndication);
    this.CONSUME(T.is);
    return {
      kind: 'alias',
      name,
      subtype,
      target: this.SUBRULE(this.name),
      signature: this.OPTION(() => this.SUBRULE(this.signature)),
    };
  });

  private readonly signature: Rule<Signature> = this.RULE('signature', () => {
    this.CONSUME(T['[']);
    const parameters = this.OPTION(() => this.SUBRULE(this.nameList)) ?? [];
    const result = this.clause(0, T.return, this.name);
    this.CONSUME(T[']']);
    return { parameters, result };
  });

  private readonly subprogram: Rule<Declaration> = this.RULE('subprogram', (): Declaration => {
    const head = this.SUBRULE(this.subprogramHead);
    const body = this.OPTION1(() => {
      this.CONSUME(T.is);
      const declarations = this.SUBRULE(this.declarativePart);
      this.CONSUME(T.begin);
      const statements = this.SUBRULE(this.sequenceOfStatements);
      this.CONSUME(T.end);
      this.optional(1, T.subprogram_kind);
      this.endLabel(head.name);
      return { declarations, statements };
    });
    return { kind: 'subprogram', ...head, body };
  });

  protected readonly packageUnit: Rule<PackageUnit> = this.RULE('package_declaration_or_body', (): PackageUnit => {
    const first = this.CONSUME(T.package);
    const kind = this.optional(0, T.body) ? 'packageBody' : 'package';
    const name = this.newName();
    this.expect(0, T.is);
    type Content = Omit<Package, 'name' | 'span'>;
    const instance = (): Content => {
      this.CONSUME(T.new);
      const template = this.SUBRULE(this.name);
      return { template, genericMap: this.clause(0, T.generic, this.mapAspect), generics: [], declarations: [] };
    };
    const whole = (): Content => {
      const generics = this.OPTION(() => this.SUBRULE(this.genericClause)) ?? [];
      const declarations = this.SUBRULE(this.declarativePart);
      this.CONSUME(T.end);
      this.OPTION1(() => this.CONSUME1(T.package) && this.optional(1, T.body));
      this.endLabel(name);
      return { generics, declarations };
    };
    const content = this.OR({ ERR_MSG: 'a declaration or `end`', DEF: [{ ALT: instance }, { ALT: whole }] });
    return { kind, name, ...content, span: this.spanFrom(first) };
  });

  private readonly componentDeclaration: Rule<Declaration> = this.RULE('component_declaration', (): Declaration => {
    this.CONSUME(T.component);
    const name = this.newName();
    this.optional(0, T.is);
    const header = this.header();
    this.CONSUME(T.end);
    this.optional(1, T.component);
    this.endLabel(name);
    return { kind: 'component', name, ...header };
  });

  protected readonly useClause: Rule<UseClause> = this.RULE('use_clause', (): UseClause => {
    this.CONSUME(T.use);
    return { kind: 'use', names: this.SUBRULE(this.nameList) };
  });

  private readonly configurationSpecification: Rule<Binding> = this.RULE('configuration_specification', (): Binding => {
    const instances = this.SUBRULE(this.componentSpecification);
    const binding = this.SUBRULE(this.bindingIndication);
    this.OPTION({
      GATE: () => this.sees(2, T.end) && this.sees(3, T.for),
      DEF: () => this.CONSUME(T[';']) && this.CONSUME(T.end) && this.CONSUME(T.for),
    });
    return { ...instances, ...binding };
  });

  protected readonly componentSpecification: Rule<Binding> = this.RULE('component_specification', (): Binding => {
    this.CONSUME(T.for);
    const labels = this.OR([
      { ALT: () => this.SUBRULE(this.identifierList) },
      { ALT: () => this.CONSUME(T.others_or_all) && [] },
    ]);
    this.CONSUME(T[':']);
    return { kind: 'binding', labels, component: this.SUBRULE(this.name) };
  });

  protected readonly bindingIndication: Rule<Maps & Pick<Binding, 'unit'>> = this.RULE('binding_indication', () => {
    const unit = this.OPTION(() => {
      this.CONSUME(T.use);
      return this.OR<Binding['unit']>([
        { ALT: () => this.SUBRULE(this.instantiatedUnit) },
        { ALT: () => this.CONSUME(T.open) && 'open' },
      ]);
    });
    return { unit, ...this.maps() };
  });

  protected readonly instantiatedUnit: Rule<UnitName> = this.RULE('instantiated_unit', () => {
    const { image } = this.OR([
      { ALT: () => this.CONSUME(T.entity) },
      { ALT: () => this.CONSUME(T.component) },
      { ALT: () => this.CONSUME(T.configuration) },
    ]);
    return { class: this.ACTION(() => image.toLowerCase()) as UnitName['class'], name: this.SUBRULE(this.name) };
  });

  private readonly attribute: Rule<Declaration> = this.RULE('attribute_item', (): Declaration => {
    const specification = (): void => {
      this.CONSUME(T.of);
      this.OR1<unknown>([{ ALT: () => this.separated(0, T[','], this.suffix) }, { ALT: () => this.CONSUME(T.others) }]);
      this.OPTION(() => this.SUBRULE(this.signature));
      this.CONSUME1(T[':']);
      this.CONSUME(T.entity_class);
      this.CONSUME(T.is);
      this.SUBRULE(this.expression);
    };
    this.CONSUME(T.attribute);
    this.newName();
    this.OR<unknown>([{ ALT: () => this.CONSUME(T[':']) && this.SUBRULE(this.name) }, { ALT: specification }]);
    return { kind: 'annotation' };
  });

  private readonly groupItem: Rule<Declaration> = this.RULE('group_item', (): Declaration => {
    const template = (): void => {
      this.CONSUME(T.is);
      this.CONSUME(T['(']);
      this.AT_LEAST_ONE_SEP({ SEP: T[','], DEF: () => this.CONSUME(T.entity_class) && this.optional(0, T['<>']) });
      this.CONSUME(T[')']);
    };
    this.CONSUME(T.group);
    this.newName();
    this.OR<unknown>([{ ALT: () => this.CONSUME(T[':']) && this.SUBRULE(this.name) }, { ALT: template }]);
    return { kind: 'annotation' };
  });

  private readonly disconnectionSpecification: Rule<Declaration> = this.RULE(
    'disconnection_specification',
    (): Declaration => {
      this.CONSUME(T.disconnect);
      this.OR<unknown>([{ ALT: () => this.SUBRULE(this.nameList) }, { ALT: () => this.CONSUME(T.others_or_all) }]);
      this.CONSUME(T[':']);
      this.SUBRULE(this.name);
      this.CONSUME(T.after);
      this.SUBRULE(this.expression);
      return { kind: 'annotation' };
    },
  );
}
