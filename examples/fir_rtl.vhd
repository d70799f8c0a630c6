-- An ordinary clocked FIR filter, one sample a clock. As it stands, hlsc builds it cycle for cycle.
-- With `--timing free --units mul=1` it is folded: each clock edge of this source becomes a transaction of several
-- cycles on one multiplier.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity fir_rtl is
  generic (
    width : positive := 8;
    h0    : integer  := -11;
    h1    : integer  := 45;
    h2    : integer  := 93;
    h3    : integer  := 27;
    h4    : integer  := -19);
  port (
    clk, rst : in  std_logic;
    x        : in  signed(width - 1 downto 0);
    y        : out signed(width + 7 downto 0));
end entity;

architecture rtl of fir_rtl is
  type coefficients is array (0 to 4) of integer range -128 to 127;
  type samples is array (coefficients'range) of signed(x'range);

  constant h : coefficients := (h0, h1, h2, h3, h4);

  signal taps : samples;
begin
  process (clk)
    variable sum : signed(y'range);
  begin
    if rising_edge(clk) then
      if rst = '1' then
        taps <= (others => (others => '0'));
        y    <= (others => '0');
      else
        taps <= x & taps(0 to taps'high - 1);

        sum := (others => '0');
        for i in taps'range loop
          sum := sum + taps(i) * to_signed(h(i), 8);
        end loop;
        y <= sum;
      end if;
    end if;
  end process;
end architecture;
