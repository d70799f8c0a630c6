-- An IMA ADPCM speech encoder: each 16-bit sample becomes four bits, and the step size adapts to the signal.
library ieee;
use ieee.std_logic_1164.all;

entity adpcm is
  port (sample : in  integer range -32768 to 32767;
        code   : out std_logic_vector(3 downto 0));
end adpcm;

architecture c_model of adpcm is
  type step_table is array (0 to 88) of integer range 0 to 32767;
  constant steps : step_table := (
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107,
    118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963,
    1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894,
    6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794,
    32767);
begin
  process (sample)
    variable predicted : integer range -131072 to 131071 := 0;
    variable index     : integer range -1 to 96          := 0;
    variable step      : integer range 0 to 32767;
    variable diff      : integer range -65535 to 65535;
    variable change    : integer range 0 to 65535;
    variable nibble    : std_logic_vector(3 downto 0);
  begin
    step   := steps(index);
    diff   := sample - predicted;
    nibble := "0000";
    if diff < 0 then
      nibble(3) := '1';
      diff      := -diff;
    end if;

    change := step / 8;
    for b in 2 downto 0 loop
      if diff >= step then
        nibble(b) := '1';
        diff      := diff - step;
        change    := change + step;
      end if;
      step := step / 2;
    end loop;

    if nibble(3) = '1' then
      predicted := predicted - change;
    else
      predicted := predicted + change;
    end if;
    if predicted > 32767 then
      predicted := 32767;
    elsif predicted < -32768 then
      predicted := -32768;
    end if;

    case nibble(2 downto 0) is
      when "100"  => index := index + 2;
      when "101"  => index := index + 4;
      when "110"  => index := index + 6;
      when "111"  => index := index + 8;
      when others => index := index - 1;
    end case;
    if index < 0 then
      index := 0;
    elsif index > 88 then
      index := 88;
    end if;

    code <= nibble;
  end process;
end c_model;
