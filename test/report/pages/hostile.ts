/** Markup that would run or fetch something, were it ever taken as markup. */
export const HOSTILE_NAME = '</script><img src=x onerror=alert(1)><!--';
export const HOSTILE_COMMENT = `-- </script><script>alert(2)</script> <!-- <script \u2028 &amp; "' $& </noscript>`;
export const HOSTILE_FILE = '<b>&amp;.vhd';

/** A loop with one subtraction, and an addition after it. */
export const HOSTILE_SOURCE = `${HOSTILE_COMMENT}
entity steps is
  port (a, b : in integer range 1 to 15; \\<i>y</i>\\ : out integer range 0 to 30);
end entity;

architecture behaviour of steps is
begin
  process (a, b)
    variable \\${HOSTILE_NAME}\\ : integer range 0 to 15;
  begin
    \\${HOSTILE_NAME}\\ := a;
    while \\${HOSTILE_NAME}\\ > 4 loop
      \\${HOSTILE_NAME}\\ := \\${HOSTILE_NAME}\\ - b / 4 - 1;
    end loop;
    \\<i>y</i>\\ <= \\${HOSTILE_NAME}\\ + b; -- the sum
  end process;
end architecture;
`;

export const SUM_LINE = 1 + HOSTILE_SOURCE.split('\n').findIndex((line) => line.includes('the sum'));
