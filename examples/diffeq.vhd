-- The HAL benchmark: Euler's method for y'' + 3xy' + 3y = 0, from x0 up to a in steps of dx, with u for y'.
-- Every number is in 256ths. The trip count depends on the inputs, so a transaction has no fixed length.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity diffeq is
  port (
    x0, a  : in  integer range 0 to 255;
    dx     : in  integer range 16 to 63;
    y0, u0 : in  signed(11 downto 0);
    y_end  : out signed(15 downto 0);
    u_end  : out signed(15 downto 0));
end entity;

architecture behaviour of diffeq is
  subtype word is signed(15 downto 0);

  -- value * factor / 256, rounded down.
  function scale (value : word; factor : natural) return word is
    variable product : signed(26 downto 0);
  begin
    product := value * to_signed(factor, 11);
    return product(23 downto 8);
  end function;
begin
  process (x0, a, dx, y0, u0)
    variable x    : integer range 0 to 255 + 63;
    variable y, u : word;
    variable rise : word;
  begin
    x := x0;
    y := resize(y0, word'length);
    u := resize(u0, word'length);

    while x < a loop
      rise := scale(u, dx);
      u := u - scale(rise, 3 * x) - scale(y, 3 * dx);
      y := y + rise;
      x := x + dx;
    end loop;

    y_end <= y;
    u_end <= u;
  end process;
end architecture;
