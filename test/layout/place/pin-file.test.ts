import { expect, test } from 'vitest';
import type { Netlist } from '../../../src/gates/netlist.ts';
import { readPinFile } from '../../../src/layout/place/pin-file.ts';

const netlist: Netlist = {
  name: 'top',
  ports: [
    { name: 'clk', direction: 'in', nets: [0] },
    { name: 'x', direction: 'in', nets: [1, 2, 3], range: { left: 3, right: 1 } },
    { name: 'up', direction: 'out', nets: [4, 5], range: { left: 0, right: 1 } },
  ],
  nets: ['clk', 'x[1]', 'x[2]', 'x[3]', 'up[1]', 'up[0]'].map((name) => ({ name })),
  instances: [],
};

function read(text: string) {
  return readPinFile({ name: 'pins', text }, netlist).map(
    (pin) => `${netlist.nets[pin.net].name} ${pin.side} ${pin.position}`,
  );
}

test.each([
  ['# the clock\n\nCLK Top 0.5 # in the middle', ['clk top 0.5']],
  ['x left 0 1', ['x[3] left 0', 'x[2] left 0.5', 'x[1] left 1']],
  ['x[1:2] left 1 0\nup[0] right 0.25', ['x[1] left 1', 'x[2] left 0', 'up[0] right 0.25']],
  ['x bottom\nclk bottom', ['x[3] bottom 0.125', 'x[2] bottom 0.375', 'x[1] bottom 0.625', 'clk bottom 0.875']],
])('%j is read', (text, pins) => {
  expect(read(text)).toEqual(pins);
});

test.each([
  ['clock top', /pins:1:1: error: there is no port `clock`[^]*did you mean `clk`/],
  ['x[0] top', /only the bits \[3:1\]/],
  ['x north', /pins:1:3: error: expected a side/],
  ['clk top 12', /pins:1:9: error: a position is a number from 0 to 1/],
  ['x top 0.5', /3 bits need a first and a last position/],
  ['x top 0 1 1', /expected the end of the line/],
  ['x top\nx[2] left', /pins:2:1: error: `x\[2\]` already has a place/],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
