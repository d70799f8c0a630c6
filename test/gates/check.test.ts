import { describe, expect, it } from 'vitest';
import { checkNetlist } from '../../src/gates/check.ts';
import type { Instance, Netlist } from '../../src/gates/netlist.ts';
import { writeNetlist } from '../../src/gates/verilog/write.ts';
import { libraryNamed } from '../libraries.ts';

const library = libraryNamed('generic');
const [{ name: cell, inputs, outputs }] = library.inverters;
const [input, output] = [inputs[0].name, outputs[0].name];

function inverter(name: string, from: number, to: number): Instance {
  return { name, cell, pins: { [input]: from, [output]: to }, module: 'logic' };
}

const sound: Netlist = {
  name: 'table',
  ports: [
    { name: 'reg', direction: 'in', nets: [0] },
    { name: 'wire', direction: 'out', nets: [1, 2], range: { left: 1, right: 0 } },
  ],
  nets: [{ name: 'reg' }, { name: 'wire[0]' }, { name: 'wire[1]' }, { name: 'inner' }, { name: 'low', tied: 0 }],
  instances: [inverter('g1', 0, 3), inverter('g2', 3, 1), inverter('g3', 4, 2)],
};

describe('checkNetlist', () => {
  const withFirst = (instance: Instance): Netlist => ({ ...sound, instances: sound.instances.with(0, instance) });

  it('passes a sound netlist', () => expect(checkNetlist(sound, library)).toEqual([]));

  it.each<[RegExp, Netlist]>([
    [/inner has no driver/, { ...sound, instances: sound.instances.slice(1) }],
    [/wire\[1\] has no driver/, { ...sound, instances: sound.instances.slice(0, 2) }],
    [/low has 2 drivers/, { ...sound, instances: [...sound.instances, inverter('g4', 0, 4)] }],
    [/reg has 2 drivers/, { ...sound, instances: [...sound.instances, inverter('g4', 4, 0)] }],
    [/combinational loop/, withFirst(inverter('g1', 1, 3))],
    [/floats/, withFirst({ ...inverter('g1', 0, 3), pins: { [output]: 3 } })],
    [/has no pin Z/, withFirst({ ...inverter('g1', 0, 3), pins: { [input]: 0, Z: 3 } })],
    [/is on no net/, withFirst(inverter('g1', 9, 3))],
    [/does not have/, withFirst({ ...inverter('g1', 0, 3), cell: 'MISSING' })],
    [/inner is used twice/, withFirst(inverter('inner', 0, 3))],
    [/wire\[1\] has no net of its own/, { ...sound, ports: sound.ports.with(1, { ...sound.ports[1], nets: [1, 1] }) }],
  ])('finds %s', (fault, netlist) => expect(checkNetlist(netlist, library).join('\n')).toMatch(fault));
});

describe('writeNetlist', () => {
  it('escapes keywords and writes a tied net as a constant', () => {
    expect(writeNetlist(sound).split('\n')).toEqual([
      'module \\table  (\\reg , \\wire );',
      '  input \\reg ;',
      '  output [1:0] \\wire ;',
      '',
      '  wire inner;',
      '',
      `  ${cell} g1 (.${input}(\\reg ), .${output}(inner));`,
      `  ${cell} g2 (.${input}(inner), .${output}(\\wire [0]));`,
      `  ${cell} g3 (.${input}(1'b0), .${output}(\\wire [1]));`,
      'endmodule',
      '',
    ]);
  });
});
