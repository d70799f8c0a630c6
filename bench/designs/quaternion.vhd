-- Turns an attitude by a small rotation, as an inertial navigator does: the Hamilton product of two unit quaternions.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package quaternion_pkg is
  constant WIDTH : positive := 17;
  subtype component_t is signed(WIDTH - 1 downto 0);
  type quaternion_t is record
    w, x, y, z : component_t;
  end record;
  function "*" (p, q : quaternion_t) return quaternion_t;
end package;

package body quaternion_pkg is
  -- Components have a sign bit and one whole bit, so a sum of products of unit quaternions cannot overflow.
  function rounded (sum : signed) return component_t is
    variable biased : signed(2 * WIDTH - 1 downto 0);
  begin
    biased := sum + 2 ** (WIDTH - 3);
    return biased(2 * WIDTH - 3 downto WIDTH - 2);
  end function;

  function "*" (p, q : quaternion_t) return quaternion_t is
  begin
    return (w => rounded(p.w * q.w - p.x * q.x - p.y * q.y - p.z * q.z),
            x => rounded(p.w * q.x + p.x * q.w + p.y * q.z - p.z * q.y),
            y => rounded(p.w * q.y - p.x * q.z + p.y * q.w + p.z * q.x),
            z => rounded(p.w * q.z + p.x * q.y - p.y * q.x + p.z * q.w));
  end function;
end package body;

use work.quaternion_pkg.all;

entity quaternion is
  port (attitude, rotation : in  quaternion_t;
        turned             : out quaternion_t);
end entity;

architecture dataflow of quaternion is
begin
  turned <= attitude * rotation;
end architecture;
