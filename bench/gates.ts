/**
 * hlsc's gates against those of Yosys and ABC, from the same RTL, by LEF area and static timing.
 *
 *     npx tsx bench/gates.ts [LIBRARY] [EXAMPLE...]
 *
 * Yosys runs qflow's script. Both netlists then get the same sizing and buffering, with an ideal clock, and hlsc is
 * asked for the period that Yosys's netlist reached. Every path counts as a single cycle.
 */
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readSource } from '../src/cli/files.ts';
import { locateLibrary } from '../src/cli/libraries.ts';
import { UNREACHABLE_NS } from '../src/flow/back-end/clock-goal.ts';
import { cellAreaOf } from '../src/flow/back-end/sign-off.ts';
import { synthesize } from '../src/flow/high-level/synthesize.ts';
import type { Netlist } from '../src/gates/netlist.ts';
import { synthesizeGates } from '../src/gates/synthesize.ts';
import { readVerilog } from '../src/gates/verilog/read.ts';
import { moduleName } from '../src/rtl/names.ts';
import type { Rtl } from '../src/rtl/rtl.ts';
import { writeVerilog } from '../src/rtl/verilog.ts';
import { analyzeTiming } from '../src/timing/analyze.ts';
import { inScratchFolder, runTool } from '../test/judges.ts';
import { libraryNamed, libraryOptions } from '../test/libraries.ts';
import { closeTiming } from '../test/timing/designs.ts';
import { geometricMean } from './qflow/runs.ts';

const EXAMPLES = fileURLToPath(new URL('../examples/', import.meta.url));
const QFLOW_SCRIPT = '+strash;scorr;ifraig;retime,{D};strash;dch,-f;map,-M,1,{D}';
/** ABC's mapper for area alone, after its usual rewriting. */
const AREA_SCRIPT = '+strash;dc2;dc2;dch,-f;amap,-m';

const [libraryName = 'osu035', ...chosen] = process.argv.slice(2);
const library = libraryNamed(libraryName);
const { liberty } = locateLibrary(libraryOptions(libraryName));

function byYosys(rtl: Rtl, script: string): Promise<Netlist> {
  return inScratchFolder(async (folder) => {
    const commands = [
      `read_verilog design.v; synth -flatten -top ${moduleName(rtl)}; dfflibmap -liberty ${liberty}; opt`,
      `abc -liberty ${liberty} -script ${script}`,
      'setundef -zero; opt_clean -purge; write_verilog -noattr gates.v',
    ];
    writeFileSync(join(folder, 'design.v'), writeVerilog(rtl));
    writeFileSync(join(folder, 'map.ys'), commands.join('\n'));
    const { code, stderr } = await runTool('yosys', ['-q', 'map.ys'], folder);
    if (code !== 0) throw new Error(`Yosys failed: ${stderr}`);
    return readVerilog([readSource(join(folder, 'gates.v'))], library);
  });
}

/** After sizing and buffering toward a period, for as long as 1% of it costs no more than 1% of area. */
function closed(netlist: Netlist, periodNs: number) {
  const goal = { periodNs, areaPerPeriod: 1, rounds: 30 };
  const design = closeTiming({ netlist, multicycle: [], clock: 'ideal' }, library, goal);
  return { areaUm2: cellAreaOf(design.netlist, library), periodNs: analyzeTiming(design, library).minPeriodNs };
}

async function compare(example: string) {
  const synthesis = await synthesize([readSource(join(EXAMPLES, `${example}.vhd`))], library, { effort: 'low' });
  const rtl = { ...synthesis.rtl, units: synthesis.rtl.units.map((unit) => ({ ...unit, cycles: 1 })) };
  const [qflow, smallest] = [await byYosys(rtl, QFLOW_SCRIPT), await byYosys(rtl, AREA_SCRIPT)];
  const ours = synthesizeGates(rtl, library).netlist;
  const peer = closed(qflow, UNREACHABLE_NS);
  const timed = closed(synthesizeGates(rtl, library, { periodNs: peer.periodNs }).netlist, peer.periodNs);
  return {
    cells: ours.instances.length,
    ratios: [
      cellAreaOf(ours, library) / cellAreaOf(qflow, library),
      cellAreaOf(ours, library) / cellAreaOf(smallest, library),
      timed.areaUm2 / peer.areaUm2,
      timed.periodNs / peer.periodNs,
    ],
  };
}

function printRow(cells: readonly (string | number)[]): void {
  const texts = cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell));
  console.log(texts.map((text, column) => (column === 0 ? text.padEnd(16) : text.padStart(16))).join(''));
}

const examples = readdirSync(EXAMPLES).filter((file) => file.endsWith('.vhd'));
const rows: number[][] = [];
printRow([libraryName, 'cells', 'area / qflow', 'area / amap', 'timed: area', 'timed: period']);
for (const example of chosen.length > 0 ? chosen : examples.map((file) => basename(file, '.vhd'))) {
  const { cells, ratios } = await compare(example);
  rows.push(ratios);
  printRow([example, String(cells), ...ratios]);
}
const means = rows[0].map((_, column) => geometricMean(rows.map((row) => row[column])));
printRow(['geometric mean', '', ...means]);
