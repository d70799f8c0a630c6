-- A PID controller with a limited integrator, which drives a pulse-width modulator.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity pid is
  port (
    clk, rst_n, sample : in  std_logic;
    target, measured   : in  signed(11 downto 0);
    kp, ki, kd         : in  signed(7 downto 0);
    pulse              : out std_logic);
end entity;

architecture rtl of pid is
  constant MOST : integer := 500_000;
  signal miss, last_miss : signed(12 downto 0);
  signal integral        : signed(21 downto 0);
  signal duty, ramp      : unsigned(9 downto 0);
begin
  process (clk, rst_n)
    variable sum, drive : signed(21 downto 0);
  begin
    if rst_n = '0' then
      miss      <= (others => '0');
      last_miss <= (others => '0');
      integral  <= (others => '0');
      duty      <= (others => '0');
      ramp      <= (others => '0');
      pulse     <= '0';
    elsif rising_edge(clk) then
      ramp  <= ramp + 1;
      pulse <= '0';
      if ramp < duty then
        pulse <= '1';
      end if;
      if sample = '1' then
        miss      <= resize(target, 13) - measured;
        last_miss <= miss;
        sum := integral + miss * ki;
        if sum >= -MOST and sum <= MOST then
          integral <= sum;
        end if;
        drive := integral + miss * kp + (resize(miss, 14) - last_miss) * kd;
        if drive < 0 then
          duty <= (others => '0');
        elsif drive >= 2 ** 18 then
          duty <= (others => '1');
        else
          duty <= unsigned(drive(17 downto 8));
        end if;
      end if;
    end if;
  end process;
end architecture;
