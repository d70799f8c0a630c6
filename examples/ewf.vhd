-- The fifth-order elliptic wave filter of the high-level synthesis benchmarks: 8 multiplications and 26 additions or
-- subtractions around seven delays. It is a low-pass wave digital filter that passes up to 0.12 of the sample rate
-- and stops from 0.2. Each group of statements is one adaptor of the ladder.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity ewf is
  port (
    x : in  signed(9 downto 0);
    y : out signed(15 downto 0));
end entity;

architecture behaviour of ewf is
  -- The waves inside the ladder swing wider than the input does.
  subtype wave is signed(15 downto 0);

  -- value * sixty_fourths / 64, rounded down.
  function scale (value : wave; sixty_fourths : integer) return wave is
    variable product : signed(23 downto 0);
  begin
    product := value * to_signed(sixty_fourths, 8);
    return product(21 downto 6);
  end function;
begin
  process (x)
    -- The delays, which keep their values from one sample to the next.
    variable d1, d2, d3, d4, d5, d6, d7 : wave := (others => '0');
    variable source, left, right, total : wave;
    variable inward, to_left, to_right  : wave;
    variable to_source, to_load, load   : wave;
    variable tank                       : wave;
  begin
    -- Waves travel from both ends to the middle adaptor, which reflects them.
    source   := resize(x, wave'length);
    inward   := source + d1;
    left     := inward - d2;
    right    := d7 - d5;
    total    := left + d4 + right;
    to_left  := left + scale(total, -12);
    to_right := right + scale(total, -17);
    d4       := total + to_left + to_right;

    -- Back towards the source.
    to_source := inward + scale(left + to_left, -10);
    d1        := to_source + (source + scale(inward + to_source, -22));

    -- The resonator that makes the first notch in the stop band.
    tank := to_left + to_source + d3;
    d3   := d3 + scale(tank, -71);
    d2   := tank + d3;

    -- On to the load.
    to_load := d7 + scale(right + to_right, -13);
    load    := scale(to_load + d7, -13);
    d7      := to_load + load;

    -- The resonator that makes the second notch.
    tank := to_right + to_load + d6;
    d6   := d6 + scale(tank, -46);
    d5   := tank + d6;

    y <= load;
  end process;
end architecture;
