/**
 * A design's decisions as one word for the command line, such as `2xalu:ripple,1xmul:tree,aim=2.4,sums=chains`.
 * With the source, the library and the goals, it makes the same hardware again without any search.
 */
import { SMALLEST, type Architecture } from '../../rtl/rtl.ts';
import { fail } from '../../support/diagnostic.ts';
import { listed } from '../../support/words.ts';
import type { Group, Size } from '../catalog/catalog.ts';
import { ARCHITECTURES } from '../catalog/styles.ts';
import { styleName } from '../units/style.ts';
import type { Care } from './care.ts';
import type { Point, Priced } from './design.ts';
import type { Goals } from './goals.ts';
import type { Space } from './space.ts';
import { FIRST_VARIANT, loopNamesOf, REWRITES, wayOf, type Behaviour, type Graphs, type Variant } from './variants.ts';

export interface Recipe {
  readonly variant: Variant;
  /** By group. One that is left out gets its fewest units, in their smallest style. */
  readonly units?: ReadonlyMap<string, { readonly count: number; readonly style?: string }>;
  readonly bySize?: boolean;
  readonly targetNs?: number;
  readonly care?: Care;
  /** With a module file's wire model: what the scheduler adds to every operation. */
  readonly wireNs?: number;
  /** Under exact timing: that of all units. */
  readonly architecture?: Architecture;
}

export function recipeOf({ point, care, encoding }: Priced, graphs: Graphs, wireNs: number): Recipe {
  const { variant, bySize, catalog, sizes, targetNs, controller, interval } = point;
  const units = catalog.groups.map(({ key, name, styles }, index) => {
    const { count, style } = sizes[index];
    return [key, { count, style: styles.length > 1 ? styleName(name, style) : undefined }] as const;
  });
  const hadChoice = care.attempt > 0 && controller === 'fsm' && interval !== 1;
  return {
    variant: graphs.plainest(variant),
    units: new Map(units),
    bySize,
    targetNs,
    care: { ...care, encoding: hadChoice ? encoding : undefined },
    wireNs,
  };
}

/** One that has its default value is not written. */
type Setting = [key: string, value: string | number | false | undefined];

export function writeRecipe(recipe: Recipe, behaviour: Behaviour): string {
  const { variant, units = [], care } = recipe;
  const settings: Setting[] = [
    ['adders', recipe.architecture?.adder],
    ['aim', recipe.targetNs],
    ...REWRITES.map((rewrite): Setting => {
      const way = wayOf(rewrite, variant);
      return [rewrite.key, way !== wayOf(rewrite, FIRST_VARIANT) && way.word];
    }),
    ...[...loopNamesOf(behaviour)].map(([name, { id }]): Setting => [name, variant.unroll.get(id)]),
    ['narrow', recipe.bySize === false && 'shared'],
    ['wire', recipe.wireNs],
    ['schedule', care?.thorough && 'thorough'],
    ['states', care?.encoding],
    ['try', care?.attempt],
  ];
  return [
    ...[...units].map(([key, { count, style }]) => `${count}x${wordFor(key)}${style ? `:${style}` : ''}`),
    ...settings.flatMap(([key, value]) => (value ? `${key}=${value}` : [])),
  ].join(',');
}

/** A group's key in characters that no shell minds. A module file's names can hold anything. */
function wordFor(key: string): string {
  return key.replace(/[^\w]/g, (character) => (character === ' ' ? '-' : `%${character.charCodeAt(0).toString(16)}.`));
}

function refuse(message: string, help?: string): never {
  fail('usage', `--design: ${message}`, { help });
}

const MOST_ATTEMPTS = 1000;
const LONGEST_NS = 1e6;

/** The `KEY=VALUE` items of a recipe. Each is taken once, so that those left over are the mistaken ones. */
class Settings {
  private readonly known: string[] = [];

  constructor(private readonly values: Map<string, string>) {}

  word<T extends string>(key: string, words: readonly T[]): T | undefined {
    const text = this.take(key);
    if (text === undefined) return undefined;
    return (
      words.find((word) => word === text) ?? refuse(`\`${key}\` cannot be \`${text}\``, `choose among ${listed(words)}`)
    );
  }

  number(key: string, least: number, most: number, whole: boolean): number | undefined {
    const text = this.take(key);
    if (text === undefined) return undefined;
    const value = Number(text);
    if (text.trim() && value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    refuse(`\`${key}\` must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}`);
  }

  refuseLeftOvers(): void {
    for (const key of this.values.keys())
      refuse(`this design has no setting \`${key}\``, `it has ${this.known.join(', ')}`);
  }

  private take(key: string): string | undefined {
    const text = this.values.get(key);
    this.known.push(key);
    this.values.delete(key);
    return text;
  }
}

export function readRecipe(text: string, behaviour: Behaviour): Recipe {
  const units = new Map<string, { count: number; style?: string }>();
  const values = new Map<string, string>();
  for (const item of text.split(',').map((part) => part.trim())) {
    const [, count, group, style] = /^(\d+)x([\w%.-]+)(?::([\w:-]+))?$/.exec(item) ?? [];
    const [, key, value] = /^([\w.]+)=(.*)$/s.exec(item) ?? [];
    if (group) units.set(keyFor(group), { count: Number(count), style });
    else if (key) values.set(key, value);
    else refuse(`\`${item}\` is neither units, such as 2xalu:ripple, nor a setting, such as aim=2.5`);
  }
  const settings = new Settings(values);
  const variant = variantIn(settings, behaviour);
  const isExact = behaviour.graph.interface.timing === 'exact';
  if (isExact && units.size > 0)
    refuse('under exact timing each operation has a unit of its own', 'add --timing free to share units');
  const recipe = isExact
    ? { variant, architecture: architectureIn(settings) }
    : { variant, units, ...schedulingIn(settings) };
  settings.refuseLeftOvers();
  return recipe;
}

function keyFor(word: string): string {
  return word.replace(/-|%([\da-f]+)\./g, (_, code?: string) => (code ? String.fromCharCode(parseInt(code, 16)) : ' '));
}

function variantIn(settings: Settings, behaviour: Behaviour): Variant {
  let { choices } = FIRST_VARIANT;
  for (const { key, ways } of REWRITES) {
    const words = ways.map((way) => way.word);
    const word = settings.word(key, words);
    choices = { ...choices, ...ways.find((way) => way.word === word)?.choice };
  }
  const unroll = new Map<string, number>();
  for (const [name, { id, trips }] of loopNamesOf(behaviour)) {
    const copies = settings.number(name, 1, trips, true) ?? trips;
    if (copies < trips) unroll.set(id, copies);
  }
  return { choices, unroll };
}

function architectureIn(settings: Settings): Architecture {
  const adders = ARCHITECTURES.map(({ adder }) => adder);
  const word = settings.word('adders', adders);
  return ARCHITECTURES.find(({ adder }) => adder === word) ?? SMALLEST;
}

function schedulingIn(settings: Settings): Omit<Recipe, 'variant'> {
  return {
    targetNs: settings.number('aim', 0, LONGEST_NS, false),
    bySize: settings.word('narrow', ['apart', 'shared']) !== 'shared',
    wireNs: settings.number('wire', 0, LONGEST_NS, false),
    care: {
      thorough: settings.word('schedule', ['quick', 'thorough']) === 'thorough',
      encoding: settings.word('states', ['one-hot', 'binary']),
      attempt: settings.number('try', 0, MOST_ATTEMPTS, true) ?? 0,
    },
  };
}

/** The point that a recipe stands for. */
export function pointOf(
  recipe: Recipe,
  space: Space,
  organisation: Pick<Goals, 'controller' | 'interconnect' | 'interval'>,
): Point {
  const { variant, bySize = true, units = new Map() } = recipe;
  const { controller, interconnect, interval } = organisation;
  const catalog = space.catalogOf(variant, bySize);
  if (!catalog) throw space.failures.at(-1);
  for (const key of units.keys()) {
    if (catalog.groups.some((group) => isOfClass(key, group))) continue;
    const keys = catalog.groups.map((group) => wordFor(group.key));
    refuse(`this form of the design has no units \`${wordFor(key)}\``, `it has ${listed(keys) || 'none'}`);
  }
  const sizes = catalog.groups.map((group) => sizeOf(group, recipe));
  const corner = { variant, bySize, catalog, sizes, controller, interconnect, interval };
  if (recipe.targetNs !== undefined) return { ...corner, targetNs: recipe.targetNs };
  const periods = space.periodsFor(corner);
  return { ...corner, targetNs: periods.find((periodNs) => catalog.resources(periodNs, sizes)) ?? periods[0] };
}

/** Which operations count as small or narrow can change with the library, and a recipe should outlast that. */
function isOfClass(key: string, { name }: Group): boolean {
  return key === name || key.endsWith(` ${name}`);
}

function sizeOf({ key, name, least, most, styles }: Group, { units }: Recipe): Size {
  const { count = 1, style: word } = units?.get(key) ?? {};
  if (count === 0 && least > 0) refuse(`there must be at least one \`${wordFor(key)}\``);
  const names = styles.map((style) => styleName(name, style));
  if (word && !names.includes(word))
    refuse(`\`${wordFor(key)}\` cannot be built as \`${word}\``, `choose among ${[...new Set(names)].join(', ')}`);
  return { count: Math.min(most, Math.max(least, count)), style: styles[word ? names.indexOf(word) : 0] };
}
