-- Converts 10-bit YCbCr to RGB, with clipping.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity colour is
  port (y, cb, cr : in integer range 0 to 1023; r, g, b : out integer range 0 to 1023);
end entity;

architecture behaviour of colour is
  function clipped (scaled : integer) return integer is
  begin
    if scaled < 0 then
      return 0;
    elsif scaled > 1023 * 1024 then
      return 1023;
    end if;
    return scaled / 1024;
  end function;
begin
  process (y, cb, cr)
    variable luma : integer;
  begin
    luma := 1192 * (y - 64) + 512;
    r <= clipped(luma + 1634 * (cr - 512));
    g <= clipped(luma - 401 * (cb - 512) - 833 * (cr - 512));
    b <= clipped(luma + 2066 * (cb - 512));
  end process;
end architecture;
