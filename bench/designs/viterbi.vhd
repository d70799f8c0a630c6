-- A Viterbi decoder of eight states, for soft inputs, with its survivors kept by register exchange.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity viterbi is
  port (clk, rst : in std_logic; soft0, soft1 : in unsigned(2 downto 0); decoded : out std_logic);
end entity;

architecture rtl of viterbi is
  type metrics is array (0 to 7) of unsigned(7 downto 0);
  type paths is array (0 to 7) of std_logic_vector(14 downto 0);
  signal metric   : metrics;
  signal survivor : paths;

  -- The distance from the code word of the generators 15 and 17, in octal, for the encoder's four latest bits.
  function distance (history : natural; s0, s1 : unsigned(2 downto 0)) return unsigned is
    constant h      : unsigned(3 downto 0) := to_unsigned(history, 4);
    variable d0, d1 : unsigned(2 downto 0);
  begin
    d0 := s0 xor (2 downto 0 => h(0) xor h(1) xor h(3));
    d1 := s1 xor (2 downto 0 => h(0) xor h(1) xor h(2) xor h(3));
    return resize(d0, 4) + d1;
  end function;
begin
  decoded <= survivor(0)(14);

  process (clk)
    variable low, high, lead : unsigned(7 downto 0);
  begin
    if rising_edge(clk) then
      for state in 0 to 7 loop
        low  := metric(state / 2) + distance(state, soft0, soft1);
        high := metric(state / 2 + 4) + distance(state + 8, soft0, soft1);
        lead := low - high;
        if lead(7) = '1' then
          metric(state)   <= low;
          survivor(state) <= survivor(state / 2)(13 downto 0) & '0';
        else
          metric(state)   <= high;
          survivor(state) <= survivor(state / 2 + 4)(13 downto 0) & '1';
        end if;
      end loop;
      if rst = '1' then
        metric <= (others => (others => '0'));
      end if;
    end if;
  end process;
end architecture;
