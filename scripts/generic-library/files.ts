import { genericLef } from './lef.ts';
import { genericLiberty } from './liberty.ts';
import { genericVerilog } from './verilog.ts';

/** The text that each file of libraries/generic should have. */
export function genericFiles(): Map<URL, string> {
  const inFolder = (name: string) => new URL(`../../libraries/generic/${name}`, import.meta.url);
  return new Map([
    [inFolder('generic.lef'), genericLef()],
    [inFolder('generic.lib'), genericLiberty()],
    [inFolder('generic.v'), genericVerilog()],
  ]);
}
