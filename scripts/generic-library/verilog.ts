import { CELLS, NOTICE, type GenericCell } from './cells.ts';

/** Simulation models without delays. */
export function genericVerilog(): string {
  return `// ${NOTICE}\n${CELLS.map(model).join('')}`;
}

function model(cell: GenericCell): string {
  const ports = [
    ...Object.keys(cell.inputs).map((name) => `input ${name}`),
    ...cell.outputs.map(({ name }) => `output ${cell.flipFlop ? 'reg ' : ''}${name}`),
  ];
  const body = cell.flipFlop
    ? [storage(cell.flipFlop)]
    : cell.outputs.map((output) => `assign ${output.name} = ${output.function.replaceAll('!', '~')};`);
  return `\nmodule ${cell.name} (${ports.join(', ')});\n${body.map((line) => `  ${line}\n`).join('')}endmodule\n`;
}

function storage({ edge, asynchronous }: NonNullable<GenericCell['flipFlop']>): string {
  const clock = `${edge === 'rising' ? 'posedge' : 'negedge'} CLK`;
  if (!asynchronous) return `always @(${clock}) Q <= D;`;
  const { pin, action } = asynchronous;
  return `always @(${clock} or negedge ${pin}) if (!${pin}) Q <= 1'b${action === 'clear' ? 0 : 1}; else Q <= D;`;
}
