import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, runTool } from '../judges.ts';

/**
 * Times `<top>.gates.v` under `<top>.sdc`, with `<top>.spef` if that is among the files. Slacks are in ns.
 * `pathSlacksNs` has the worst setup slack of each set of `paths`, such as `-from [get_ports x]`.
 */
export function runOpenSta(
  top: string,
  files: ReadonlyMap<string, string | Uint8Array>,
  liberty: string,
  paths: readonly string[] = [],
) {
  return inScratchFolder(async (folder) => {
    for (const [name, content] of files) writeFileSync(join(folder, name), content);
    const script = [
      `read_liberty {${liberty}}`,
      `read_verilog ${top}.gates.v`,
      `link_design ${top}`,
      'puts START',
      `read_sdc ${top}.sdc`,
      files.has(`${top}.spef`) ? `read_spef ${top}.spef` : '',
      'check_setup -no_input_delay -no_output_delay -no_clock -loops',
      'puts "SLACKS [sta::worst_slack -max] [sta::worst_slack -min]"',
      ...paths.map((selection) => `report_checks ${selection} -digits 4`),
    ];
    writeFileSync(join(folder, 'run.tcl'), script.join('\n'));
    const { stdout, stderr } = await runTool('sta', ['-no_splash', '-exit', 'run.tcl'], folder);
    const [, complaints, setup, hold] = /START\n([^]*)SLACKS (\S+) (\S+)/.exec(stdout) ?? [];
    if (hold === undefined) throw new Error(`OpenSTA failed:\n${stdout}${stderr}`);
    return {
      setupSlackNs: Number(setup),
      holdSlackNs: Number(hold),
      pathSlacksNs: [...stdout.matchAll(/(\S+) +slack \(/g)].map(([, slack]) => Number(slack)),
      complaints: (complaints + stderr).trim(),
    };
  });
}
