-- The greatest common divisor, by Euclid's subtractions. The loop runs for as long as the data demand, and the two
-- subtractions, of which only one is ever needed, can share a unit.

entity gcd is
  generic (largest : positive := 255);
  port (
    a, b    : in  integer range 1 to largest;
    divisor : out integer range 1 to largest);
end entity;

architecture behaviour of gcd is
begin
  process (a, b)
    variable x, y : integer range 1 to largest;
  begin
    x := a;
    y := b;

    while x /= y loop
      if x < y then
        y := y - x;
      else
        x := x - y;
      end if;
    end loop;

    divisor <= x;
  end process;
end architecture;
