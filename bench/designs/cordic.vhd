-- Rotates a vector by an angle, in 8192ths of a radian, in twelve CORDIC steps.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity cordic is
  port (x0, y0, angle : in signed(15 downto 0); x1, y1 : out signed(15 downto 0));
end entity;

architecture behaviour of cordic is
  type angles is array (0 to 11) of integer;
  constant ARCTAN : angles := (6434, 3798, 2007, 1019, 511, 256, 128, 64, 32, 16, 8, 4);
begin
  process (x0, y0, angle)
    variable x, y, z, dx, dy : signed(15 downto 0);
  begin
    x := x0;
    y := y0;
    z := angle;
    for step in ARCTAN'range loop
      dx := shift_right(y, step);
      dy := shift_right(x, step);
      if z >= 0 then
        x := x - dx;
        y := y + dy;
        z := z - ARCTAN(step);
      else
        x := x + dx;
        y := y - dy;
        z := z + ARCTAN(step);
      end if;
    end loop;
    x1 <= x;
    y1 <= y;
  end process;
end architecture;
