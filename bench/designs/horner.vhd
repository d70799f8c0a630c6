-- A cubic with given coefficients, by Horner's rule, in fixed point.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity horner is
  port (x : in signed(14 downto 0); c0, c1, c2, c3 : in signed(19 downto 0); y : out signed(19 downto 0));
end entity;

architecture behaviour of horner is
  function step (sum, coefficient : signed(19 downto 0); at : signed(14 downto 0)) return signed is
    variable product : signed(34 downto 0);
  begin
    product := sum * at;
    return product(33 downto 14) + coefficient;
  end function;
begin
  y <= step(step(step(c3, c2, x), c1, x), c0, x);
end architecture;
