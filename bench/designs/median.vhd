-- The median of the last seven samples, by an insertion sort that stops early.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity median is
  port (x : in unsigned(9 downto 0); y : out unsigned(9 downto 0));
end entity;

architecture behaviour of median is
  type samples is array (0 to 6) of unsigned(9 downto 0);
begin
  process (x)
    variable window : samples := (others => (others => '0'));
    variable sorted : samples;
    variable held   : unsigned(9 downto 0);
    variable at     : integer range 0 to 6;
  begin
    window := x & window(0 to 5);
    sorted := window;
    for next_one in 1 to 6 loop
      held := sorted(next_one);
      at   := next_one;
      while at > 0 and sorted(at - 1) > held loop
        sorted(at) := sorted(at - 1);
        at         := at - 1;
      end loop;
      sorted(at) := held;
    end loop;
    y <= sorted(3);
  end process;
end architecture;
