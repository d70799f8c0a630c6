-- An echo canceller: a short adaptive filter whose weights follow the least-mean-squares rule.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity lms is
  generic (TAPS : positive := 6);
  port (far_end  : in  signed(7 downto 0);
        near_end : in  signed(7 downto 0);
        adapt    : in  std_logic;
        residual : out signed(7 downto 0));
end entity lms;

architecture algorithm of lms is
  type samples_t is array (0 to TAPS - 1) of signed(7 downto 0);
  type weights_t is array (0 to TAPS - 1) of signed(13 downto 0);
begin
  process (far_end, near_end, adapt)
    variable x    : samples_t := (others => (others => '0'));
    variable w    : weights_t := (others => (others => '0'));
    variable echo : signed(17 downto 0);
    variable diff : signed(11 downto 0);
    variable e    : signed(7 downto 0);
  begin
    x    := far_end & x(0 to TAPS - 2);
    echo := (others => '0');
    for k in x'range loop
      echo := echo + x(k) * w(k)(13 downto 6);
    end loop;

    diff := resize(near_end, 12) - echo(17 downto 7);
    if diff > 127 then
      e := to_signed(127, 8);
    elsif diff < -128 then
      e := to_signed(-128, 8);
    else
      e := diff(7 downto 0);
    end if;
    residual <= e;

    if adapt = '1' then
      for k in w'range loop
        w(k) := w(k) + resize(shift_right(e * x(k), 6), 14);
      end loop;
    end if;
  end process;
end architecture algorithm;
