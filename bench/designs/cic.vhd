-- A third-order CIC decimator, which turns a sigma-delta converter's 4-bit stream into samples at a 32nd of its rate.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity cic is
  generic (
    G_ORDER     : positive := 3;
    G_LOG2_RATE : positive := 5
  );
  port (
    i_clk   : in  std_logic;
    i_rst   : in  std_logic;
    i_data  : in  std_logic_vector(3 downto 0);
    o_data  : out std_logic_vector(15 downto 0);
    o_valid : out std_logic
  );
end entity cic;

architecture rtl of cic is
  constant C_WIDTH : positive := i_data'length + G_ORDER * G_LOG2_RATE;
  type t_stages is array (1 to G_ORDER) of signed(C_WIDTH - 1 downto 0);
  signal r_sum, r_delay : t_stages;
  signal r_phase        : unsigned(G_LOG2_RATE - 1 downto 0);
begin
  p_integrate : process (i_clk) is
  begin
    if rising_edge(i_clk) then
      r_phase  <= r_phase + 1;
      r_sum(1) <= r_sum(1) + signed(i_data);
      for n in 2 to G_ORDER loop
        r_sum(n) <= r_sum(n) + r_sum(n - 1);
      end loop;
      if i_rst = '1' then
        r_phase <= (others => '0');
        r_sum   <= (others => (others => '0'));
      end if;
    end if;
  end process p_integrate;

  p_comb : process (i_clk) is
    variable v_value : signed(C_WIDTH - 1 downto 0);
  begin
    if rising_edge(i_clk) then
      o_valid <= '0';
      if r_phase = 2 ** G_LOG2_RATE - 1 then
        v_value := r_sum(G_ORDER);
        for n in 1 to G_ORDER loop
          r_delay(n) <= v_value;
          v_value    := v_value - r_delay(n);
        end loop;
        o_data  <= std_logic_vector(v_value(C_WIDTH - 1 downto C_WIDTH - 16));
        o_valid <= '1';
      end if;
      if i_rst = '1' then
        r_delay <= (others => (others => '0'));
        o_data  <= (others => '0');
        o_valid <= '0';
      end if;
    end if;
  end process p_comb;
end architecture rtl;
