-- The autoregressive lattice filter of the high-level synthesis benchmarks: 16 multiplications and 12 additions.
-- It is one section on complex samples, so the operations fall into four complex products and two complex sums.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity arf is
  port (
    x_re, x_im : in  signed(7 downto 0);
    y_re, y_im : out signed(11 downto 0));
end entity;

architecture behaviour of arf is
  subtype word is signed(11 downto 0);

  type complex is record
    re, im : word;
  end record;

  -- value * sixty_fourths / 64, rounded down.
  function scale (value : word; sixty_fourths : integer) return word is
    variable product : signed(18 downto 0);
  begin
    product := value * to_signed(sixty_fourths, 7);
    return product(17 downto 6);
  end function;

  -- z * (re + j im) / 64.
  function rotate (z : complex; re, im : integer) return complex is
  begin
    return (re => scale(z.re, re) + scale(z.im, -im),
            im => scale(z.re, im) + scale(z.im, re));
  end function;
begin
  process (x_re, x_im)
    variable delayed : complex := (others => (others => '0'));
    variable reflected, tapped, forward, backward : complex;
  begin
    reflected := rotate(delayed, 37, 21);
    tapped    := rotate(delayed, 27, -11);
    forward   := (re => reflected.re + x_re, im => reflected.im + x_im);
    delayed   := rotate(forward, 55, 23);
    backward  := rotate(delayed, -37, 21);

    y_re <= tapped.re + backward.re;
    y_im <= tapped.im + backward.im;
  end process;
end architecture;
