import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';

/** The options of every command that reads a design, as parsed. */
export interface DesignFlags {
  readonly top?: string;
  readonly architecture?: string;
  readonly generic?: Readonly<Record<string, string>>;
  readonly timing?: 'free' | 'exact';
  readonly resetAll?: boolean;
  readonly lib?: string;
  readonly lef?: readonly string[];
  readonly liberty?: string;
  readonly gds?: string;
  readonly calibration?: string;
  readonly modules?: string;
  readonly clock?: number;
  readonly prefer: number;
  readonly maxArea?: number;
  readonly maxTime?: number;
  readonly maxCycles?: number;
  readonly units?: ReadonlyMap<string, number>;
  readonly pipeline?: number;
  readonly controller: 'fsm' | 'microcode';
  readonly interconnect: 'mux' | 'bus';
  readonly effort: 'low' | 'normal' | 'high';
  readonly seed: number;
  readonly design?: string;
  readonly layers?: number;
  readonly aspect?: number;
  readonly pins?: string;
}

/** When `exploring`, a style or a weight that is not given is searched, and so has no default. */
export function withDesignOptions(command: Command, { exploring = false } = {}): Command {
  const choice = (flags: string, text: string, values: string[]): Option =>
    new Option(flags, text).choices(values).default(exploring ? undefined : values[0]);
  command
    .optionsGroup('Source:')
    .option('--top <name>', 'top entity (default: the only uninstantiated one)')
    .option('--architecture <name>', 'its architecture (default: the last one)')
    .option('-g, --generic <name=value>', 'a generic of the top entity, as a VHDL expression; repeatable', addGeneric)
    .addOption(
      new Option(
        '--timing <mode>',
        'free adds a handshake; exact matches every cycle (default: exact if clocked)',
      ).choices(['free', 'exact']),
    )
    .option('--reset-all', "extend a clocked source's reset to the registers that it does not reach")
    .optionsGroup('Goals:')
    .addOption(
      new Option('--prefer <goal>', 'area, balanced, speed, or the weight of time from 0 to 1')
        .argParser(weight)
        .default(exploring ? undefined : 0.5, 'balanced'),
    )
    .option('--clock <ns>', 'fix the clock period (default: hlsc selects it)', positive)
    .option('--max-area <um2>', 'limit on the die area', positive)
    .option('--max-time <ns>', "limit on a transaction's time", positive)
    .option('--max-cycles <n>', 'limit on the steps of the schedule', wholeFrom(1))
    .option('--units <class=n,...>', 'limits on unit counts, by class: alu, mul, div, shift', addUnitLimits)
    .option('--pipeline <ii>', 'accept a transaction every II cycles', wholeFrom(1, MOST_STATES))
    .addOption(choice('--controller <style>', 'controller style', ['fsm', 'microcode']))
    .addOption(choice('--interconnect <style>', 'datapath style', ['mux', 'bus']))
    .addOption(effortOption('search effort'))
    .addOption(seedOption());
  if (!exploring)
    command.option('--design <recipe>', 'build this very design, as `hlsc explore` gives it, with no search');
  return withLibraryOptions(command)
    .option('--modules <file.json>', 'unit types with given delays and areas, in place of the generated ones')
    .optionsGroup('Layout:')
    .option('--layers <n>', 'metal layers to route on (default: all)', wholeFrom(2))
    .option('--aspect <ratio>', "the die's height over its width (default: 1)", positive)
    .option('--pins <file>', 'where the ports meet the edge of the die')
    .optionsGroup('Options:');
}

export function withLibraryOptions(command: Command): Command {
  return command
    .optionsGroup('Technology:')
    .option(
      '--lib <name|file.json>',
      'cell library: generic (default), osu050, osu035, osu018, sg13g2, or a descriptor',
    )
    .option('--lef <file>', 'LEF of any other library; repeatable', addPath)
    .option('--liberty <file>', 'its Liberty file')
    .option('--gds <file>', "its cells' GDSII")
    .option('--calibration <file.json>', 'estimator coefficients that `hlsc calibrate` wrote for it');
}

export function outOption(meaning = 'output folder (default: build/<top>)'): Option {
  return new Option('-o, --out <dir>', meaning).argParser((text) => {
    if (text === '') throw new InvalidArgumentError('It must name a folder, such as `.` for this one.');
    return text;
  });
}

export function targetOption(meaning: string): Option {
  return new Option('--target <stage>', meaning).choices(['rtl', 'gates', 'stdcell']).default('rtl');
}

export function effortOption(meaning: string): Option {
  return new Option('--effort <level>', meaning).choices(['low', 'normal', 'high']).default('normal');
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'random seed').argParser(wholeFrom(0)).default(1);
}

export function jobsOption(): Option {
  return new Option('-j, --jobs <n>', 'threads to use')
    .argParser(wholeFrom(1, MOST_JOBS))
    .default(availableParallelism(), 'all cores');
}

const MOST_WHOLE = 2 ** 31 - 1;
const MOST_JOBS = 1024;
const MOST_STATES = 4096;
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function positive(text: string): number {
  const value = Number(text);
  if (!DECIMAL.test(text) || value <= 0 || value === Infinity)
    throw new InvalidArgumentError('It must be a number above 0, such as 2.5.');
  return value;
}

export function wholeFrom(least: number, most = MOST_WHOLE): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < MOST_WHOLE || Number(text) > most ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

const WEIGHTS = new Map([
  ['area', 0.1],
  ['balanced', 0.5],
  ['speed', 0.9],
]);

function weight(text: string): number {
  const value = WEIGHTS.get(text) ?? (DECIMAL.test(text) ? Number(text) : NaN);
  if (!(value <= 1)) throw new InvalidArgumentError('It must be area, balanced, speed, or a number from 0 to 1.');
  return value;
}

function addPath(path: string, earlier: readonly string[] = []): string[] {
  return [...new Set([...earlier, path])];
}

function addGeneric(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be NAME=VALUE, such as taps=16.');
  return { ...earlier, [name]: value };
}

function addUnitLimits(text: string, earlier: ReadonlyMap<string, number> = new Map()): Map<string, number> {
  const limits = new Map(earlier);
  for (const part of text.split(',')) {
    const [, name, count] = /^\s*([^=]*[^=\s])\s*=\s*(\d+)\s*$/.exec(part) ?? [];
    if (!name) throw new InvalidArgumentError('It must be a list such as mul=2,alu=1.');
    limits.set(name, Number(count));
  }
  return limits;
}
