/** Finds and reads cell libraries. The named ones are the descriptors in libraries/, like any user's. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fail } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import { fingerprintOf, readCalibration, type Calibration } from '../technology/calibration.ts';
import { readDescriptor, type Descriptor } from '../technology/descriptor.ts';
import { readLef } from '../technology/lef/read.ts';
import { readLiberty } from '../technology/liberty/read.ts';
import { buildLibrary, type Library } from '../technology/library.ts';
import { readBytes, readSource } from './files.ts';
import { installedPath } from './installation.ts';

export interface LibraryOptions {
  /** A library's name, or a descriptor file. */
  readonly lib?: string;
  readonly lef?: readonly string[];
  readonly liberty?: string;
  readonly gds?: string;
  /** False leaves the library uncalibrated. */
  readonly calibration?: string | false;
}

/** The paths of a library's files. */
export interface LibraryFiles {
  readonly lef: readonly string[];
  readonly liberty: string;
  readonly gds?: string;
  /** The cells' simulation models. */
  readonly verilog?: string;
  readonly calibration?: string;
  readonly descriptor?: Descriptor;
}

const BUILT_IN_FOLDER = installedPath('libraries');
const CALIBRATIONS = join(BUILT_IN_FOLDER, 'calibrations');
const DEFAULT_LIBRARY = 'generic';

/** A library's files, read. */
export interface LibraryTexts {
  readonly lef: readonly SourceFile[];
  readonly liberty: SourceFile;
  readonly gds?: Uint8Array;
  readonly calibration?: SourceFile | false;
  readonly descriptor?: Descriptor;
}

export function loadLibrary(options: LibraryOptions = {}): Library {
  const { lef, liberty, gds, calibration, descriptor } = locateLibrary(options);
  return libraryFrom({
    lef: lef.map(readSource),
    liberty: readSource(liberty),
    gds: gds === undefined ? undefined : readBytes(gds),
    calibration: options.calibration !== false && (calibration === undefined ? undefined : readSource(calibration)),
    descriptor,
  });
}

export function libraryFrom({ lef, liberty, gds, calibration, descriptor }: LibraryTexts): Library {
  const gdsLayers = Object.entries(descriptor?.gdsLayers ?? {});
  const library = buildLibrary({
    name: descriptor?.name,
    lef: readLef(lef),
    liberty: readLiberty(liberty),
    dontUse: descriptor?.dontUse,
    taps: descriptor?.taps,
    gds,
    gdsLayers: new Map(gdsLayers.map(([name, [layer, datatype]]) => [name, { layer, datatype }])),
  });
  return calibration === false ? library : { ...library, calibration: calibrationOf(library, calibration) };
}

/** The one in the file; or else the one that came with hlsc for these very cells, however they were given. */
function calibrationOf(library: Library, file: SourceFile | undefined): Calibration | undefined {
  const fingerprint = fingerprintOf(library);
  if (!file) {
    const shipped = readdirSync(CALIBRATIONS).map((name) => readSource(join(CALIBRATIONS, name)));
    const fitting = shipped.find(({ text }) => text.includes(`"${fingerprint}"`));
    return fitting && readCalibration(fitting);
  }
  const calibration = readCalibration(file);
  if (calibration.fingerprint === fingerprint || calibration.library === library.name) return calibration;
  fail('input', `${file.name} was fitted to library ${calibration.library}, not to ${library.name}`, {
    help: 'run `hlsc calibrate` on this library',
  });
}

export function locateLibrary({ lib, lef = [], liberty, gds, calibration }: LibraryOptions = {}): LibraryFiles {
  if (lef.length > 0 || liberty !== undefined) {
    if (lib !== undefined) fail('usage', '--lib cannot be combined with --lef and --liberty');
    if (lef.length === 0 || liberty === undefined) fail('usage', '--lef and --liberty are needed together');
    return { lef, liberty, gds, calibration: calibration || undefined };
  }
  const path = descriptorPath(lib ?? DEFAULT_LIBRARY);
  const descriptor = readDescriptor(readSource(path));
  const files = findFiles(descriptor, path);
  if (!files) {
    const wanted = [...descriptor.lef, descriptor.liberty].join(', ');
    const message = `library ${descriptor.name} is not installed: looked in ${descriptor.folders.join(' and ')} for ${wanted}`;
    fail('input', message, { help: descriptor.install });
  }
  return { ...files, gds: gds ?? files.gds, calibration: (calibration ?? files.calibration) || undefined };
}

/** The paths of everything that a library is read from. */
export function filesOfLibrary(options: LibraryOptions): string[] {
  const { lef, liberty, gds, verilog, calibration } = locateLibrary(options);
  return [...lef, liberty, gds, verilog, calibration, options.lib].filter((path) => path !== undefined);
}

/** The libraries that hlsc knows by name, with their files where they are installed. */
export function namedLibraries(): { descriptor: Descriptor; files?: LibraryFiles }[] {
  return libraryNames().map((name) => {
    const path = descriptorPath(name);
    const descriptor = readDescriptor(readSource(path));
    return { descriptor, files: findFiles(descriptor, path) };
  });
}

function libraryNames(): string[] {
  const descriptors = readdirSync(BUILT_IN_FOLDER).filter((file) => file.endsWith('.json'));
  return descriptors.map((file) => basename(file, '.json')).sort();
}

function descriptorPath(lib: string): string {
  if (/\.json$/i.test(lib)) return lib;
  const names = libraryNames();
  if (!names.includes(lib)) {
    const help = `choose one of ${names.join(', ')}, or give a descriptor FILE.json, or --lef and --liberty`;
    fail('usage', `there is no library named \`${lib}\``, { help });
  }
  return join(BUILT_IN_FOLDER, `${lib}.json`);
}

function findFiles(descriptor: Descriptor, path: string): LibraryFiles | undefined {
  for (const pattern of descriptor.folders) {
    const folder = withEnvironment(pattern);
    if (folder === undefined) continue;
    const find = (file?: string): string | undefined =>
      (file ? [file, `${file}.gz`] : []).map((name) => resolve(dirname(path), folder, name)).find(existsSync);
    const lef = descriptor.lef.map(find);
    const liberty = find(descriptor.liberty);
    if (liberty && lef.every((file) => file !== undefined)) {
      const calibration = descriptor.calibration && resolve(dirname(path), descriptor.calibration);
      return { lef, liberty, calibration, gds: find(descriptor.gds), verilog: find(descriptor.verilog), descriptor };
    }
  }
  return undefined;
}

/** Undefined if the folder names a variable that is not set. */
function withEnvironment(folder: string): string | undefined {
  const variable = /\$\{(\w+)\}/g;
  if ([...folder.matchAll(variable)].some(([, name]) => !process.env[name])) return undefined;
  const expanded = folder.replace(variable, (_, name: string) => process.env[name] ?? '');
  // A relative path in a variable is relative to where the user is, not to the descriptor.
  return folder.startsWith('${') ? resolve(expanded) : expanded;
}
