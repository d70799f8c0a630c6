-- Two second-order sections in cascade, in the transposed direct form. Coefficients are in 1024ths.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity biquads is
  port (x : in signed(13 downto 0); y : out signed(17 downto 0));
end entity;

architecture behaviour of biquads is
  subtype word is signed(17 downto 0);
  type words is array (0 to 1) of word;
  type coefficients is array (0 to 1) of integer;
  constant B0 : coefficients := (211, 347);
  constant B1 : coefficients := (389, -155);
  constant A1 : coefficients := (-1301, -1589);
  constant A2 : coefficients := (467, 861);

  function times (value : word; factor : integer) return word is
    variable product : signed(29 downto 0);
  begin
    product := value * to_signed(factor, 12);
    return product(27 downto 10);
  end function;
begin
  process (x)
    variable s1, s2     : words := (others => (others => '0'));
    variable into, outof : word;
  begin
    outof := resize(x, word'length);
    for k in 0 to 1 loop
      into  := outof;
      outof := times(into, B0(k)) + s1(k);
      s1(k) := times(into, B1(k)) - times(outof, A1(k)) + s2(k);
      s2(k) := times(into, B0(k)) - times(outof, A2(k));
    end loop;
    y <= outof;
  end process;
end architecture;
