import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readSource } from '../../src/cli/files.ts';
import { locateLibrary } from '../../src/cli/libraries.ts';
import { build, type Build, type BuildOptions } from '../../src/flow/build.ts';
import { verify } from '../../src/verify/verify.ts';
import { inScratchFolder, runTool } from '../judges.ts';
import { libraryNamed, libraryOptions } from '../libraries.ts';
import { runOpenSta } from '../timing/opensta.ts';

export const JUDGES = ['klayout', 'yosys', 'magic', 'sta'];

/** The libraries whose unrouted cells pass their own rule deck. */
const MAGIC_LIBRARIES = ['osu035', 'osu018'];
const PERIOD_TOLERANCE = 0.03;

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function layOutExample(example: string, library: string, options: BuildOptions = {}) {
  const source = readSource(inProject(`examples/${example}.vhd`));
  return build([source], libraryNamed(library), { ...options, target: 'stdcell' });
}

/** Everything that the outside judges and the gate simulator have against a finished layout. */
export async function judge(built: Build, library: string) {
  const timing = await judgeTiming(built, library);
  return { ...timing, faults: [...timing.faults, ...(await judgeGeometry(built, library)), ...judgeFunction(built)] };
}

/** `periodError` is how much longer OpenSTA's least period is than ours, as a fraction. */
export async function judgeTiming({ top, files, periodNs, chip }: Build, library: string) {
  const { liberty } = locateLibrary(libraryOptions(library));
  const { setupSlackNs, holdSlackNs, complaints } = await runOpenSta(top, files, liberty);
  // Paths of different numbers of cycles gain slack at different rates, so slack is read at our least period.
  const { minPeriodNs, criticalPath } = chip!;
  const sdc = String(files.get(`${top}.sdc`)).replace(`-period ${periodNs}`, `-period ${minPeriodNs}`);
  const atLeast = await runOpenSta(top, new Map([...files, [`${top}.sdc`, sdc]]), liberty);
  const periodError = -atLeast.setupSlackNs / (criticalPath?.cycles ?? 1) / minPeriodNs;
  const faults = [
    complaints && `OpenSTA: ${complaints}`,
    setupSlackNs < 0 && `setup slack ${setupSlackNs} ns`,
    holdSlackNs < 0 && `hold slack ${holdSlackNs} ns`,
    Math.abs(periodError) > PERIOD_TOLERANCE && `OpenSTA's least period differs by ${(100 * periodError).toFixed(1)}%`,
  ];
  return { periodError, faults: faults.filter((fault): fault is string => Boolean(fault)) };
}

export function judgeGeometry({ top, files, library: { gds } }: Build, library: string) {
  return inScratchFolder(async (folder) => {
    for (const [name, content] of files) writeFileSync(join(folder, name), content);
    const { lef } = locateLibrary(libraryOptions(library));
    const commands = [[inProject('test/tools/check-layout'), `${top}.def`, `${top}.gates.v`, ...lef]];
    if (MAGIC_LIBRARIES.includes(library)) commands.push([inProject('test/tools/check-magic'), `${top}.def`, library]);
    if (gds)
      commands.push(['klayout', '-b', '-rd', `path=${top}.gds`, '-r', inProject('test/signoff/filled_cells.py')]);
    const faults = [];
    for (const [program, ...args] of commands) {
      const { code, stdout, stderr } = await runTool(program, args, folder);
      if (code !== 0) faults.push(`${program}: ${stdout}${stderr}`);
    }
    return faults;
  });
}

function judgeFunction({ synthesis, chip, library, periodNs }: Build) {
  const { source, rtl } = synthesis!;
  const gates = { netlist: chip!.netlist, multicycle: chip!.multicycle, library };
  const { mismatch, level } = verify({ source, rtl, periodNs, gates }, { seed: 1, stimuli: 40 });
  return mismatch ? [`the ${level} and the source differ: ${mismatch.what}`] : [];
}
