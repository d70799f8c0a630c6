import { describe, test } from 'vitest';
import { hasTools } from '../../judges.ts';
import { design, expectLikeGhdl, IEEE } from './support.ts';

const WORD = 'unsigned(3 downto 0)';
const PORTS = `x : in ${WORD}; y : out ${WORD}`;
const CELLS = `${IEEE} entity cell is generic (k : natural := 1); port (${PORTS}); end;
  architecture adding of cell is begin y <= x + k; end;
  architecture inverting of cell is begin y <= not x; end;
  architecture tripling of cell is begin y <= x + x + x; end;
  ${IEEE} entity other is port (${PORTS}); end;
  architecture only of other is begin y <= x rol 1; end;`;
const COMPONENT = `component cell port (${PORTS} := x"5"); end component;`;

const using = (architecture: string) => `for u : cell use entity work.cell(${architecture}); end for;`;

/** A top entity around a configuration of an entity that has `body`. */
function configured(body: string, items: string) {
  return `${CELLS} ${IEEE} entity inner is generic (n : natural := 2); port (${PORTS}); end;
    architecture parts of inner is ${COMPONENT} ${body} end;
    configuration chosen of inner is for parts ${items} end for; end;
    ${design(PORTS, 'begin u: configuration work.chosen port map (x, y);')}`;
}

describe.runIf(hasTools('ghdl'))('bindings match GHDL', () => {
  test.each(
    Object.entries({
      'for some copies of a generate': configured(
        `type chain is array (0 to 4) of ${WORD}; signal s : chain;
         begin s(0) <= x; g: for i in 0 to 3 generate u: cell port map (s(i), s(i + 1)); end generate; y <= s(4);`,
        `for g(0 to n - 1) ${using('adding')} end for; for g(n) ${using('inverting')} end for;
         for g(3) ${using('tripling')} end for;`,
      ),
      'for an alternative of a generate': configured(
        'begin g: if one: n = 1 generate u: cell port map (x, y); else two: generate u: cell port map (x, y); end generate;',
        `for g(one) ${using('adding')} end for; for g(two) ${using('inverting')} end for;`,
      ),
      'that a configuration adds a map to': configured(
        'for u : cell use entity work.cell(adding); begin u: cell port map (x, y);',
        'for u : cell generic map (k => 5); end for;',
      ),
      "whose map names the architecture's constant, not that of the component's package": `${CELLS}
        ${IEEE} package parts is constant j : natural := 2; ${COMPONENT} end;
        ${design(
          PORTS,
          `constant j : natural := 6; for u : work.parts.cell use entity work.cell(adding) generic map (k => j);
           begin u: work.parts.cell port map (x, y);`,
        )}`,
      "whose map names what the configuration's use clause brings": `package sizes is constant five : natural := 5; end;
        ${configured(
          'begin u: cell port map (x, y);',
          'use work.sizes.all; for u : cell use entity work.cell(adding) generic map (k => five + n); end for;',
        )}`,
      'that are left open': configured(
        `signal s : ${WORD}; for u : cell use open; begin u: cell port map (x, s); y <= s + x;`,
        '',
      ),
      'that do not reach into a generate': `${CELLS} ${design(
        PORTS,
        `component other port (${PORTS}); end component; signal s : ${WORD}; for all : other use entity work.cell(adding);
         begin u: other port map (x, s); g: if true generate v: other port map (s, y); end generate;`,
      )}`,
    }),
  )('%s', (_, source) => expectLikeGhdl(source, { top: 'top' }));
});
