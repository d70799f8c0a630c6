-- A scalar Kalman filter, which smooths a barometer's altitude by weighing each reading against its own uncertainty.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity kalman is
  port (reading       : in  signed(13 downto 0);
        process_noise : in  unsigned(5 downto 0);
        sensor_noise  : in  unsigned(9 downto 0);
        altitude      : out signed(13 downto 0));
end;

architecture textbook of kalman is
begin
  process (all)
    variable x          : signed(13 downto 0)   := (others => '0');
    variable p          : unsigned(10 downto 0) := to_unsigned(1023, 11);
    variable total      : unsigned(11 downto 0);
    variable gain       : unsigned(7 downto 0);  -- in 256ths
    variable innovation : signed(14 downto 0);
  begin
    -- Predict.
    p := p + process_noise;

    -- Correct.
    total      := resize(p, 12) + sensor_noise + 1;
    gain       := resize((p & x"00") / total, 8);
    innovation := resize(reading, 15) - x;
    x          := x + resize(shift_right(innovation * signed('0' & gain), 8), 14);
    p          := resize(shift_right(sensor_noise * gain, 8), 11);
    altitude   <= x;
  end process;
end;
