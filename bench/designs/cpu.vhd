-- A 16-bit processor with eight registers, which runs one instruction a clock.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity cpu is
  port (
    clk, rst             : in  std_logic;
    instruction, data_in : in  unsigned(15 downto 0);
    fetch, address       : out unsigned(11 downto 0);
    data_out             : out unsigned(15 downto 0);
    store                : out std_logic);
end entity;

architecture rtl of cpu is
  type words is array (0 to 7) of unsigned(15 downto 0);
  signal file_of : words;
  signal pc      : unsigned(11 downto 0);
begin
  fetch <= pc;

  process (clk, rst)
    variable a, b, result : unsigned(15 downto 0);
    variable writes       : boolean;
  begin
    if rst = '1' then
      pc       <= (others => '0');
      file_of  <= (others => (others => '0'));
      address  <= (others => '0');
      data_out <= (others => '0');
      store    <= '0';
    elsif rising_edge(clk) then
      a      := file_of(to_integer(instruction(8 downto 6)));
      b      := file_of(to_integer(instruction(5 downto 3)));
      result := a;
      writes := instruction(15 downto 12) < 11;
      pc    <= pc + 1;
      store <= '0';
      case to_integer(instruction(15 downto 12)) is
        when 0 => result := a + b;
        when 1 => result := a - b;
        when 2 => result := a and b;
        when 3 => result := a or b;
        when 4 => result := a xor b;
        when 5 => result := shift_left(a, to_integer(b(3 downto 0)));
        when 6 => result := shift_right(a, to_integer(b(3 downto 0)));
        when 7 => result := a + unsigned(resize(signed(instruction(5 downto 0)), 16));
        when 8 => result := instruction(8 downto 0) & "0000000";
        when 9 => result := data_in;
        when 10 =>
          result := resize(pc, 16);
          pc <= a(11 downto 0);
        when 11 | 12 =>
          address  <= a(11 downto 0);
          data_out <= b;
          store    <= instruction(12);
        when others =>
          if (a = 0) = (instruction(12) = '1') then
            pc <= pc + unsigned(resize(signed(instruction(5 downto 0)), 12));
          end if;
      end case;
      if writes then
        file_of(to_integer(instruction(11 downto 9))) <= result;
      end if;
    end if;
  end process;
end architecture;
