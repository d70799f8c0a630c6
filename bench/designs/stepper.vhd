-- A stepper-motor controller that moves to a position on a trapezoidal speed profile, in the two-process style.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity stepper is
  port (
    clk, rstn : in  std_ulogic;
    go        : in  std_ulogic;
    target    : in  signed(15 downto 0);
    top_speed : in  unsigned(10 downto 0);
    coils     : out std_ulogic_vector(3 downto 0);
    busy      : out std_ulogic);
end;

architecture twoproc of stepper is
  type state_type is (idle, speed_up, cruise, slow_down);
  type reg_type is record
    state    : state_type;
    position : signed(15 downto 0);
    togo     : unsigned(15 downto 0);
    ramp     : unsigned(10 downto 0);
    phase    : unsigned(11 downto 0);
    backward : boolean;
  end record;
  constant RES : reg_type := (idle, (others => '0'), (others => '0'), (others => '0'), (others => '0'), false);
  signal r, rin : reg_type;
begin
  comb : process (r, rstn, go, target, top_speed)
    variable v        : reg_type;
    variable distance : signed(16 downto 0);
    variable sum      : unsigned(12 downto 0);
  begin
    v   := r;
    sum := ('0' & r.phase) + r.ramp + 64;

    if r.state = idle then
      distance := resize(target, 17) - r.position;
      if go = '1' and distance /= 0 then
        v.backward := distance < 0;
        v.togo     := resize(unsigned(abs distance), 16);
        v.ramp     := (others => '0');
        v.state    := speed_up;
      end if;
    else
      v.phase := sum(11 downto 0);
      if sum(12) = '1' then
        if r.backward then v.position := r.position - 1; else v.position := r.position + 1; end if;
        v.togo := r.togo - 1;
        if v.togo = 0 then
          v.state := idle;
        elsif v.togo <= r.ramp then
          v.state := slow_down;
          v.ramp  := r.ramp - 1;
        elsif r.state = speed_up then
          if r.ramp >= top_speed then v.state := cruise; else v.ramp := r.ramp + 1; end if;
        end if;
      end if;
    end if;

    if rstn = '0' then v := RES; end if;
    rin <= v;
  end process;

  with r.position(1 downto 0) select
    coils <= "1001" when "00", "1100" when "01", "0110" when "10", "0011" when others;
  busy <= '0' when r.state = idle else '1';

  regs : process (clk)
  begin
    if rising_edge(clk) then r <= rin; end if;
  end process;
end;
