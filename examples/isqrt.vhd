-- The integer square root, one bit at a time as in long division: n = root * root + remainder.
-- Rolled, the loop is one small subtracter used over and over; unrolled, it is an array of them.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity isqrt is
  generic (root_bits : positive := 8);
  port (
    n         : in  unsigned(2 * root_bits - 1 downto 0);
    root      : out unsigned(root_bits - 1 downto 0);
    remainder : out unsigned(root_bits downto 0));
end entity;

architecture behaviour of isqrt is
begin
  process (n)
    variable digits      : unsigned(n'range);
    variable q           : unsigned(root'range);
    variable rest, trial : unsigned(root_bits + 1 downto 0);
  begin
    digits := n;
    q      := (others => '0');
    rest   := (others => '0');

    for step in 1 to root_bits loop
      -- Bring down the next two bits. Setting the root's next bit costs 4q + 1.
      rest   := rest(root_bits - 1 downto 0) & digits(digits'high downto digits'high - 1);
      digits := shift_left(digits, 2);
      trial  := q & "01";
      q      := shift_left(q, 1);
      if rest >= trial then
        rest := rest - trial;
        q(0) := '1';
      end if;
    end loop;

    root      <= q;
    remainder <= rest(remainder'range);
  end process;
end architecture;
