/** Sources of any size, in shapes that strain different parts of hlsc. */
import { range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';

const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';
const BYTE = 'unsigned(7 downto 0)';
const PORTS = `port (clk, rst : in std_logic; x : in ${BYTE}; y : out ${BYTE});`;

const each = (count: number, text: (index: number) => string) => range(count).map(text).join('\n');

/** A small state machine and its accumulator, from `input` to the signal `sum`. */
function machine(index: number, input: string, [state, sum]: string[]) {
  return `  process (clk) begin
    if rising_edge(clk) then
      if rst = '1' then
        ${state} <= 0;
        ${sum} <= (others => '0');
      else
        case ${state} is
          when 0 => if ${input} > ${index % 200} then ${state} <= 1; end if;
          when 1 => ${sum} <= ${sum} + ${input}; ${state} <= 2;
          when 2 => ${sum} <= ${sum} xor to_unsigned(${(index % 255) + 1}, 8); ${state} <= 0;
        end case;
      end if;
    end if;
  end process;`;
}

/** Clocked entities of 25 lines each, in a chain. */
export function manyEntities(lines: number) {
  const count = Math.round(lines / 25);
  const part = (index: number) => `${IEEE}
entity part${index} is
  ${PORTS}
end;
architecture rtl of part${index} is
  signal state : natural range 0 to 2;
  signal sum : ${BYTE};
begin
${machine(index, 'x', ['state', 'sum'])}
  y <= sum;
end;`;
  return `${each(count, part)}
${IEEE}
entity top is ${PORTS} end;
architecture rtl of top is
  type links is array (0 to ${count}) of ${BYTE};
  signal link : links;
begin
  link(0) <= x;
${each(count, (index) => `  u${index}: entity work.part${index} port map (clk, rst, link(${index}), link(${index + 1}));`)}
  y <= link(${count});
end;`;
}

/** One architecture, with a clocked process, a concurrent assignment and three signals in every 17 lines. */
export function oneArchitecture(lines: number) {
  const count = Math.round(lines / 17);
  const stage = (
    index: number,
  ) => `${machine(index, index > 0 ? `mixed${index - 1}` : 'x', [`state${index}`, `sum${index}`])}
  mixed${index} <= sum${index} xor ${index > 0 ? `mixed${index - 1}` : 'x'} when state${index} = 1 else sum${index};`;
  return `${IEEE}
entity top is ${PORTS} end;
architecture rtl of top is
${each(count, (index) => `  signal state${index} : natural range 0 to 2;\n  signal sum${index}, mixed${index} : ${BYTE};`)}
begin
${each(count, stage)}
  y <= mixed${count - 1};
end;`;
}

const LANES = 16;

/** One process with no clock, of sums, differences and a product in every five operations. All are needed. */
export function dataFlow(operations: number) {
  const random = new Random(1);
  const statement = (index: number) => {
    const [own, other] = [index, index + 1 + random.below(LANES - 1)].map((lane) => `v(${lane % LANES})`);
    const value = index % 5 === 4 ? `resize(${own} * ${other}, 8)` : `${own} ${random.pick(['+', '-'])} ${other}`;
    return `    ${own} := ${value};`;
  };
  return `${IEEE}
package lanes is type bytes is array (0 to ${LANES - 1}) of ${BYTE}; end;
${IEEE} use work.lanes.all;
entity top is port (x : in bytes; y : out bytes); end;
architecture behaviour of top is begin
  process (x)
    variable v : bytes;
  begin
    v := x;
${each(operations, statement)}
    y <= v;
  end process;
end;`;
}
