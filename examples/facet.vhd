-- The FACET benchmark of Tseng and Siewiorek: eight operations of six kinds, with the variable numbers that papers
-- use. The slow divider beside quick logic makes it a test of clock selection. Arithmetic wraps at 8 bits.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity facet is
  port (
    v1, v2, v4, v6, v10 : in  unsigned(7 downto 0);
    v14, v15            : out unsigned(7 downto 0));
end entity;

architecture behaviour of facet is
begin
  process (v1, v2, v4, v6, v10)
    variable v3, v5, v7, v8, v9, v11 : unsigned(7 downto 0);
  begin
    v3 := v1 + v2;
    v5 := v3 - v4;
    v7 := resize(v3 * v6, 8);
    v8 := v3 + v5;
    v9 := v1 + v7;

    -- Dividing by zero is an error in VHDL, so the quotient saturates instead.
    if v5 = 0 then
      v11 := (others => '1');
    else
      v11 := v10 / v5;
    end if;

    v14 <= v11 and v8;
    v15 <= v1 or v9;
  end process;
end architecture;
