-- The Sobel gradient of a 3 x 3 window, which moves on by one column of pixels at a time.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity sobel is
  port (
    upper, middle, lower, threshold : in  integer range 0 to 1023;
    strength                        : out integer range 0 to 1023;
    edge                            : out std_logic);
end entity;

architecture behaviour of sobel is
  type column is array (0 to 2) of integer range 0 to 1023;
begin
  process (upper, middle, lower, threshold)
    variable west, centre, east : column := (0, 0, 0);
    variable across, down       : integer range -4092 to 4092;
    variable sum                : integer range 0 to 8184;
  begin
    west   := centre;
    centre := east;
    east   := (upper, middle, lower);
    across := east(0) + 2 * east(1) + east(2) - west(0) - 2 * west(1) - west(2);
    down   := west(2) + 2 * centre(2) + east(2) - west(0) - 2 * centre(0) - east(0);
    sum    := abs across + abs down;
    if sum > 1023 then
      strength <= 1023;
    else
      strength <= sum;
    end if;
    edge <= '0';
    if sum > threshold then
      edge <= '1';
    end if;
  end process;
end architecture;
