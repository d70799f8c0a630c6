/** The generic library, as if its cells had no well taps of their own. */
import { readSource } from '../src/cli/files.ts';
import { libraryFrom, locateLibrary } from '../src/cli/libraries.ts';
import { descriptorSchema, type Descriptor } from '../src/technology/descriptor.ts';

const files = locateLibrary({ lib: 'generic' });
const [lef, liberty] = [files.lef[0], files.liberty].map(readSource);

/** A cell with the two rails, and whatever else is given. */
export function railMacro(name: string, kind: string, sites: number, more = '') {
  const width = (1.6 * sites).toFixed(1);
  const rail = (pin: string, use: string, y: number) =>
    `PIN ${pin} DIRECTION INOUT ; USE ${use} ; PORT LAYER metal1 ; RECT 0 ${y - 0.6} ${width} ${y + 0.6} ; END END ${pin}`;
  return `MACRO ${name} CLASS ${kind} ; SIZE ${width} BY 20 ; SYMMETRY X Y ; SITE core ;
    ${rail('VDD', 'POWER', 20)} ${rail('VSS', 'GROUND', 0)} ${more} END ${name}\n`;
}

export function tappedLibrary(
  keys: Partial<Descriptor> = {},
  macros = railMacro('STRAP', 'CORE WELLTAP', 2),
  edit = (text: string) => text,
) {
  return libraryFrom({
    lef: [{ name: 'tapped.lef', text: edit(lef.text.replace('END LIBRARY', `${macros}END LIBRARY`)) }],
    liberty,
    calibration: false,
    descriptor: descriptorSchema.parse({
      format: 1,
      name: 'tapped',
      lef: ['tapped.lef'],
      liberty: 'tapped.lib',
      ...keys,
    }),
  });
}
