-- A 3 x 3 matrix times a vector, in nested loops. hlsc may keep each loop rolled, around one multiplier, or unroll
-- it for speed. The ports' array types come from a package of our own.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package matvec_types is
  constant size : positive := 3;

  subtype element is signed(7 downto 0);
  subtype total is signed(17 downto 0);

  type vector is array (0 to size - 1) of element;
  type matrix is array (0 to size - 1) of vector;
  type totals is array (0 to size - 1) of total;
end package;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.matvec_types.all;

entity matvec is
  port (
    m : in  matrix;
    x : in  vector;
    y : out totals);
end entity;

architecture behaviour of matvec is
begin
  process (m, x)
    variable sum : total;
  begin
    for row in m'range loop
      sum := (others => '0');
      for column in x'range loop
        sum := sum + m(row)(column) * x(column);
      end loop;
      y(row) <= sum;
    end loop;
  end process;
end architecture;
