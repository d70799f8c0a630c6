-- An 8-point discrete cosine transform (DCT-II, orthonormal), split into its even and odd halves.
-- It is written in plain integers: hlsc works out from the input range how few bits each value needs.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dct is
  port (
    x0, x1, x2, x3, x4, x5, x6, x7 : in  integer range -128 to 127;
    y0, y1, y2, y3, y4, y5, y6, y7 : out signed(9 downto 0));
end entity;

architecture behaviour of dct is
  -- ck is cos(k pi / 16) / 2, in 128ths.
  constant c1 : integer := 63;
  constant c2 : integer := 59;
  constant c3 : integer := 53;
  constant c4 : integer := 45;
  constant c5 : integer := 36;
  constant c6 : integer := 24;
  constant c7 : integer := 12;

  -- sum / 128, rounded down.
  function descale (sum : integer) return signed is
    variable bits : signed(16 downto 0);
  begin
    bits := to_signed(sum, bits'length);
    return bits(16 downto 7);
  end function;
begin
  process (x0, x1, x2, x3, x4, x5, x6, x7)
    variable s0, s1, s2, s3 : integer;
    variable d0, d1, d2, d3 : integer;
  begin
    s0 := x0 + x7;
    s1 := x1 + x6;
    s2 := x2 + x5;
    s3 := x3 + x4;
    y0 <= descale(c4 * ((s0 + s3) + (s1 + s2)));
    y4 <= descale(c4 * ((s0 + s3) - (s1 + s2)));
    y2 <= descale(c2 * (s0 - s3) + c6 * (s1 - s2));
    y6 <= descale(c6 * (s0 - s3) - c2 * (s1 - s2));

    d0 := x0 - x7;
    d1 := x1 - x6;
    d2 := x2 - x5;
    d3 := x3 - x4;
    y1 <= descale(c1 * d0 + c3 * d1 + c5 * d2 + c7 * d3);
    y3 <= descale(c3 * d0 - c7 * d1 - c1 * d2 - c5 * d3);
    y5 <= descale(c5 * d0 - c1 * d1 + c7 * d2 + c3 * d3);
    y7 <= descale(c7 * d0 - c5 * d1 + c3 * d2 - c1 * d3);
  end process;
end architecture;
