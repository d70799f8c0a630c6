import { expect, it } from 'vitest';
import { locateLibrary } from '../../src/cli/libraries.ts';
import { build } from '../../src/flow/build.ts';
import { hasTools } from '../judges.ts';
import { libraryNamed } from '../libraries.ts';
import { runOpenSta } from './opensta.ts';

const text = `module \\reg (input [0:1] \\wire , input unused, e1, output z, output [5:3] \\module );
  NAND2_X1 pin (.A(\\wire [1]), .B(e1), .Y(\\module [3]));
  HA_X1 half (.A(e1), .B(\\wire [0]), .S(z), .CO(nowhere));
  assign \\module [5:4] = {\\wire [0], 1'b1};
endmodule`;

it.runIf(hasTools('sta'))(
  'has ports that are keywords, unused, tied or fed through, as OpenSTA names them',
  async () => {
    const { files } = await build([{ name: 'n.v', text }], libraryNamed('generic'), { target: 'stdcell' });
    expect(files.get('reg.spef')).toMatch(/\*D_NET nowhere 0\n\*CONN\n\*I half:CO O\n\*CAP\n1 half:CO 0\n\*END/);
    const paths = ['-from [get_ports {wire[0]}] -to [get_ports {module[5]}]'];
    const { complaints, pathSlacksNs } = await runOpenSta('reg', files, locateLibrary().liberty, paths);
    expect(complaints).toBe('');
    expect(pathSlacksNs[0]).toBeGreaterThan(0);
  },
);

it('is not written for a module without nets, which it cannot describe', async () => {
  const source = { name: 'n.v', text: 'module none; endmodule' };
  const { files } = await build([source], libraryNamed('generic'), { target: 'stdcell' });
  expect([files.has('none.def'), files.has('none.spef')]).toEqual([true, false]);
});
