-- Adds two floating-point numbers of 7 exponent and 16 fraction bits, with no special values and no rounding.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity float_add is
  port (a, b : in unsigned(23 downto 0); sum : out unsigned(23 downto 0));
end entity;

architecture behaviour of float_add is
begin
  process (a, b)
    variable large, small : unsigned(23 downto 0);
    variable exponent     : unsigned(6 downto 0);
    variable total, other : unsigned(19 downto 0);
  begin
    large := a;
    small := b;
    if a(22 downto 0) < b(22 downto 0) then
      large := b;
      small := a;
    end if;
    exponent := large(22 downto 16);
    total    := "01" & large(15 downto 0) & "00";
    other    := shift_right("01" & small(15 downto 0) & "00", to_integer(exponent - small(22 downto 16)));
    if large(23) = small(23) then
      total := total + other;
    else
      total := total - other;
    end if;
    if total(19) = '1' then
      total    := shift_right(total, 1);
      exponent := exponent + 1;
    end if;
    while total(18) = '0' and exponent /= 0 loop
      total    := shift_left(total, 1);
      exponent := exponent - 1;
    end loop;
    sum <= large(23) & exponent & total(17 downto 2);
  end process;
end architecture;
