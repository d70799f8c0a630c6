-- A square array of multiply-accumulate cells that multiplies two matrices, and then shifts the result out.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity systolic is
  generic (N : positive := 5);
  port (
    clk, rst, drain : in  std_logic;
    rows, columns   : in  signed(8 * N - 1 downto 0);
    results         : out signed(20 * N - 1 downto 0));
end entity;

architecture rtl of systolic is
  type bytes is array (0 to N - 1, 0 to N - 1) of signed(7 downto 0);
  type sums is array (0 to N - 1, 0 to N - 1) of signed(19 downto 0);
  signal a, b : bytes;
  signal sum  : sums;
begin
  process (clk)
  begin
    if rising_edge(clk) then
      for i in 0 to N - 1 loop
        a(i, 0) <= rows(8 * i + 7 downto 8 * i);
        b(0, i) <= columns(8 * i + 7 downto 8 * i);
        for j in 0 to N - 1 loop
          if j > 0 then
            a(i, j) <= a(i, j - 1);
            b(j, i) <= b(j - 1, i);
          end if;
          if rst = '1' or (drain = '1' and j = 0) then
            sum(i, j) <= (others => '0');
          elsif drain = '0' then
            sum(i, j) <= sum(i, j) + a(i, j) * b(i, j);
          elsif j > 0 then
            sum(i, j) <= sum(i, j - 1);
          end if;
        end loop;
      end loop;
    end if;
  end process;

  outputs : for i in 0 to N - 1 generate
    results(20 * i + 19 downto 20 * i) <= sum(i, N - 1);
  end generate;
end architecture;
