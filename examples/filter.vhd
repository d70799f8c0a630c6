-- An 8-tap low-pass FIR filter. There is no clock here: each new sample runs the process once, and hlsc decides
-- how many cycles and how many adders and multipliers that takes.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity filter is
  port (
    x : in  signed(11 downto 0);
    y : out signed(11 downto 0));
end entity;

architecture behaviour of filter is
  type coefficients is array (0 to 7) of integer range -128 to 127;
  type samples is array (0 to 7) of signed(11 downto 0);

  -- In 256ths. Their magnitudes add up to 256, so the output cannot overflow.
  constant h : coefficients := (3, 14, 43, 68, 68, 43, 14, 3);
begin
  process (x)
    -- A variable keeps its value from one sample to the next, so this is the delay line.
    variable taps : samples := (others => (others => '0'));
    variable sum  : signed(19 downto 0);
  begin
    taps := x & taps(0 to 6);

    sum := (others => '0');
    for i in taps'range loop
      sum := sum + taps(i) * to_signed(h(i), 8);
    end loop;

    y <= sum(19 downto 8);
  end process;
end architecture;
