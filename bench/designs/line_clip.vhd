-- Clips a line to a window for a display controller, by outcodes and midpoint subdivision.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity line_clip is
  generic (bits : positive := 9);
  port (
    x_in, y_in     : in  unsigned(bits - 1 downto 0);  -- the end that should be inside
    x_far, y_far   : in  unsigned(bits - 1 downto 0);
    x_min, x_max   : in  unsigned(bits - 1 downto 0);
    y_min, y_max   : in  unsigned(bits - 1 downto 0);
    visible        : out boolean;
    x_edge, y_edge : out unsigned(bits - 1 downto 0)
  );
end entity;

architecture bisect of line_clip is
  subtype coordinate is unsigned(bits - 1 downto 0);
  type point is record
    x, y : coordinate;
  end record;

  function midway (a, b : coordinate) return coordinate is
    constant sum : unsigned(bits downto 0) := ('0' & a) + b;
  begin
    return sum(bits downto 1);
  end function;
begin
  clip : process (all)
    impure function outcode (p : point) return std_logic_vector is
    begin
      return (p.x ?< x_min) & (p.x ?> x_max) & (p.y ?< y_min) & (p.y ?> y_max);
    end function;

    variable inner, outer, middle : point;
  begin
    inner   := (x_in, y_in);
    outer   := (x_far, y_far);
    visible <= true;
    if outcode(inner) /= "0000" then
      visible <= false;
    elsif outcode(outer) = "0000" then
      inner := outer;
    else
      loop
        middle := (midway(inner.x, outer.x), midway(inner.y, outer.y));
        exit when middle = inner or middle = outer;
        if or outcode(middle) then
          outer := middle;
        else
          inner := middle;
        end if;
      end loop;
    end if;
    x_edge <= inner.x;
    y_edge <= inner.y;
  end process;
end architecture;
