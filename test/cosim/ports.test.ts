import { describe, expect, it } from 'vitest';
import { hasTools, inScratchFolder } from '../judges.ts';
import { cosimulate } from './cosim.ts';
import { buildSubject, flagsOf } from './subject.ts';

const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

const KINDS = `${IEEE}
  package kinds is
    type colour is (red, green, blue, white, black);
    subtype light is colour range green to white;
    type level is range -20 to 11;
    subtype high_level is level range 5 to 9;
    type by_colour is array (colour range <>) of level;
    type fraction is array (integer range <>) of std_logic;
    type grid is array (boolean, 3 downto 2) of signed(2 downto 0);
    type single is record only : bit; end record;
    type nest is record shade : light; cells : grid; one : single; text : string(1 to 2); end record;
    type nests is array (natural range <>) of nest;
    subtype byte is std_logic_vector(0 to 7);
  end;`;

const TYPES = [
  ...['light', 'level', 'high_level', 'level range -3 to -1', 'by_colour(blue downto red)', 'by_colour(light)'],
  ...['fraction(1 downto -2)', 'grid', 'single', 'nests(1 to 2)', 'byte', 'character', 'integer', 'positive'],
  ...['integer range -1 to 0', 'integer range 1 to 1', 'boolean', 'bit_vector(0 to 0)', 'signed(0 downto 0)'],
  ...['std_ulogic_vector(5 downto 3)', 'std_ulogic'],
];

/** Each output is a register behind an input, so idle hardware shows bits that are no value of the type. */
const DELAYS = `${KINDS} ${IEEE} use work.kinds.all;
  entity delays is port (
    ${TYPES.map((type, index) => `x${index} : in ${type}; y${index} : out ${type}`).join(';\n')});
  end;
  architecture behaviour of delays is begin
    ${TYPES.map((_, index) => `y${index} <= x${index};`).join('\n')}
  end;`;

const HIDING = `${KINDS} ${IEEE} use work.kinds.all;
  entity \\Odd name\\ is port (
    work, std, start, rst : in light; \\in\\, \\x-1\\, resize : in level; clk, done, reg : out level);
  end;
  architecture behaviour of \\Odd name\\ is begin
    clk <= \\in\\ when work < std else \\x-1\\;
    done <= resize when start = rst else \\in\\ / 2;
    reg <= \\x-1\\ / 3;
  end;`;

const OPEN_RECORDS = `${IEEE}
  package streams is
    type beat is record data : unsigned; last : std_logic; tag : signed(1 downto 0); end record;
    type beats is array (natural range <>) of beat;
    type burst is record head : beat; rest : beats; end record;
  end;
  ${IEEE} use work.streams.all;
  entity merge is port (
    a : in beat(data(3 downto 0)); b : in burst(head(data(2 downto 0)), rest(0 to 1)(data(1 downto 0)));
    y : out beats(1 downto 0)(data(3 downto 0)));
  end;
  architecture behaviour of merge is signal sum : a'subtype; signal copy : y'element; begin
    sum <= (a.data + b.head.data + b.rest(1).data, b.rest(0).last, a.tag);
    copy <= a;
    y <= (sum, copy);
  end;`;

const BOTH_EDGES = `
  entity edges is port (tick : in bit; clear : in boolean; x : in integer range 0 to 7; y, z : out integer range 0 to 7); end;
  architecture rtl of edges is signal early : integer range 0 to 7; begin
    process (tick, clear) begin
      if clear then early <= 1; elsif tick'event and tick = '1' then early <= (early + x) mod 8; end if;
    end process;
    process (tick, clear) begin
      if clear then y <= 2; elsif tick'event and tick = '0' then y <= early; end if;
    end process;
    z <= early;
  end;`;

describe.runIf(hasTools('ghdl', 'iverilog'))('the written hardware', () => {
  it.each([
    ['keeps every kind of port type in VHDL-93', DELAYS, '93', []],
    ['keeps every kind of port type in VHDL-2008', DELAYS, '08', []],
    ['keeps the constraints of records', OPEN_RECORDS, '08', []],
    ['has ports that hide libraries and the handshake', HIDING, '93', ['--target', 'gates']],
    ['uses both edges of a `bit` clock, with a `boolean` reset', BOTH_EDGES, '93', ['--target', 'gates']],
  ] as const)('%s', async (_, text, standard, args) => {
    const subject = await buildSubject([{ name: 'design.vhd', text }], flagsOf(['--effort', 'low', ...args]));
    const { faults, stopped } = await inScratchFolder((folder) =>
      cosimulate(folder, { ...subject, standard }, { seed: 1, count: 40 }),
    );
    expect({ faults, stopped }).toEqual({ faults: [], stopped: undefined });
  });
});
