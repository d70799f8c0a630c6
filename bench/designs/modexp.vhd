-- A power modulo m, by squaring, with products made by doubling and adding. The base is less than m.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity modexp is
  port (base, exponent, m : in unsigned(23 downto 0); power : out unsigned(23 downto 0));
end entity;

architecture behaviour of modexp is
  subtype word is unsigned(23 downto 0);

  function plus (a, b, modulus : word) return word is
    variable sum : unsigned(24 downto 0);
  begin
    sum := ('0' & a) + b;
    if sum >= modulus then
      sum := sum - modulus;
    end if;
    return sum(23 downto 0);
  end function;
begin
  process (base, exponent, m)
    variable result, square, bits_left, a, b, product : word;
  begin
    result    := to_unsigned(1, 24);
    square    := base;
    bits_left := exponent;
    while bits_left /= 0 loop
      a := square;
      b := square;
      if bits_left(0) = '1' then
        b := result;
      end if;
      product := (others => '0');
      while b /= 0 loop
        if b(0) = '1' then
          product := plus(product, a, m);
        end if;
        a := plus(a, a, m);
        b := shift_right(b, 1);
      end loop;
      if bits_left(0) = '1' then
        result       := product;
        bits_left(0) := '0';
      else
        square    := product;
        bits_left := shift_right(bits_left, 1);
      end if;
    end loop;
    power <= result;
  end process;
end architecture;
