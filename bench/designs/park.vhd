-- The Clarke and Park transforms of a motor drive: two phase currents become the rotor's direct and quadrature currents.
library ieee;
use ieee.std_logic_1164.all;
use ieee.fixed_float_types.all;
use ieee.fixed_pkg.all;

entity park is
  port (
    i_a, i_b       : in  sfixed(0 downto -7);
    sin_th, cos_th : in  sfixed(0 downto -6);
    i_d, i_q       : out sfixed(1 downto -7));
end entity;

architecture equations of park is
  constant INV_SQRT3 : sfixed(0 downto -8) := to_sfixed(0.57735, 0, -8);
  signal i_beta      : sfixed(1 downto -7);
begin
  i_beta <= resize((i_a + scalb(i_b, 1)) * INV_SQRT3, i_beta, fixed_wrap, fixed_truncate);
  i_d    <= resize(i_a * cos_th + i_beta * sin_th, i_d'high, i_d'low);
  i_q    <= resize(i_beta * cos_th - i_a * sin_th, i_q'high, i_q'low);
end architecture;
