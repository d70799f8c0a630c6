-- An ordinary clocked FIR filter, one sample a clock, with coefficients that can be loaded. As it stands, hlsc builds
-- it cycle for cycle, with a multiplier for each tap. With `--timing free --units mul=1` it is folded: each clock edge
-- of this source becomes a transaction of several cycles on one multiplier.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity fir_rtl is
  generic (
    width  : positive := 8;
    length : positive := 4);
  port (
    clk, rst : in  std_logic;
    load     : in  std_logic;  -- x is the next coefficient, not a sample
    x        : in  signed(width - 1 downto 0);
    y        : out signed(2 * width + 1 downto 0));
end entity;

architecture rtl of fir_rtl is
  type words is array (0 to length - 1) of signed(x'range);

  signal h, taps : words;
begin
  process (clk)
    variable sum : signed(y'range);
  begin
    if rising_edge(clk) then
      if rst = '1' then
        h    <= (others => to_signed(1, width));
        taps <= (others => (others => '0'));
        y    <= (others => '0');
      else
        if load = '1' then
          h <= x & h(0 to length - 2);
        else
          taps <= x & taps(0 to length - 2);
        end if;

        sum := (others => '0');
        for i in taps'range loop
          sum := sum + taps(i) * h(i);
        end loop;
        y <= sum;
      end if;
    end if;
  end process;
end architecture;
