-- A radix-2 FFT butterfly with a general twiddle factor, rounded and scaled by a half.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity butterfly is
  port (
    ar, ai, br, bi : in  signed(13 downto 0);
    wr, wi         : in  signed(11 downto 0);
    xr, xi, yr, yi : out signed(13 downto 0));
end entity;

architecture behaviour of butterfly is
begin
  process (ar, ai, br, bi, wr, wi)
    variable re, im : signed(25 downto 0);
    variable tr, ti : signed(14 downto 0);
  begin
    re := br * wr - bi * wi + 1024;
    im := br * wi + bi * wr + 1024;
    tr := re(25 downto 11);
    ti := im(25 downto 11);
    xr <= resize(shift_right(ar + tr, 1), 14);
    xi <= resize(shift_right(ai + ti, 1), 14);
    yr <= resize(shift_right(ar - tr, 1), 14);
    yi <= resize(shift_right(ai - ti, 1), 14);
  end process;
end architecture;
