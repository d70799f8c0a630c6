-- A star tracker's centroid unit: sums the brightness above a threshold, and its first moments, over a 64 x 64 frame.
library ieee;
use ieee.std_logic_1164.all;

entity moments is
  port (
    pclk        : in  std_logic;
    frame_start : in  std_logic;
    pixel_valid : in  std_logic;
    pixel       : in  natural range 0 to 255;
    background  : in  natural range 0 to 255;
    mass        : out natural range 0 to 2 ** 20 - 1;
    moment_x    : out natural range 0 to 2 ** 26 - 1;
    moment_y    : out natural range 0 to 2 ** 26 - 1;
    frame_done  : out std_logic := '0'
  );
end entity moments;

architecture rtl of moments is
  constant last      : natural := 63;
  signal column, row : natural range 0 to last;
begin
  accumulate : process is
    variable weight : natural range 0 to 255;
  begin
    wait until rising_edge(pclk);
    weight := maximum(pixel - background, 0);

    if frame_start then
      column     <= 0;
      row        <= 0;
      mass       <= 0;
      moment_x   <= 0;
      moment_y   <= 0;
      frame_done <= '0';
    elsif pixel_valid and not frame_done then
      mass     <= mass + weight;
      moment_x <= moment_x + weight * column;
      moment_y <= moment_y + weight * row;
      column   <= (column + 1) mod (last + 1);
      if column = last then
        if row = last then
          frame_done <= '1';
        else
          row <= row + 1;
        end if;
      end if;
    end if;
  end process accumulate;
end architecture rtl;
