-- A serial transmitter behind a queue of eight bytes, and a receiver, with a programmable bit time.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity uart is
  port (
    clk, rst, write, rx : in  std_logic;
    divisor             : in  unsigned(11 downto 0);
    data_in             : in  std_logic_vector(7 downto 0);
    data_out            : out std_logic_vector(7 downto 0);
    tx, full, received  : out std_logic);
end entity;

architecture rtl of uart is
  type bytes is array (0 to 7) of std_logic_vector(7 downto 0);
  type phase is (idle, starting, reading, stopping);
  signal queue              : bytes;
  signal head, tail         : unsigned(3 downto 0);
  signal tx_timer, rx_timer : unsigned(11 downto 0);
  signal frame              : std_logic_vector(9 downto 0);
  signal to_send            : integer range 0 to 10;
  signal got                : std_logic_vector(7 downto 0);
  signal to_read            : integer range 0 to 7;
  signal state              : phase;
  signal is_full            : std_logic;
begin
  is_full <= '1' when (head xor tail) = "1000" else '0';
  full    <= is_full;
  tx      <= frame(0);

  send : process (clk)
  begin
    if rising_edge(clk) then
      if write = '1' and is_full = '0' then
        queue(to_integer(tail(2 downto 0))) <= data_in;
        tail <= tail + 1;
      end if;
      if to_send = 0 then
        if head /= tail then
          frame    <= '1' & queue(to_integer(head(2 downto 0))) & '0';
          head     <= head + 1;
          to_send  <= 10;
          tx_timer <= divisor;
        end if;
      elsif tx_timer = 0 then
        frame    <= '1' & frame(9 downto 1);
        to_send  <= to_send - 1;
        tx_timer <= divisor;
      else
        tx_timer <= tx_timer - 1;
      end if;
      if rst = '1' then
        head    <= (others => '0');
        tail    <= (others => '0');
        frame   <= (others => '1');
        to_send <= 0;
      end if;
    end if;
  end process;

  receive : process (clk)
  begin
    if rising_edge(clk) then
      received <= '0';
      rx_timer <= rx_timer - 1;
      if rst = '1' then
        state <= idle;
      elsif state = idle then
        rx_timer <= shift_right(divisor, 1);
        if rx = '0' then
          state <= starting;
        end if;
      elsif rx_timer = 0 then
        rx_timer <= divisor;
        case state is
          when starting =>
            to_read <= 7;
            state   <= reading;
          when reading =>
            got <= rx & got(7 downto 1);
            if to_read = 0 then
              state <= stopping;
            else
              to_read <= to_read - 1;
            end if;
          when others =>
            data_out <= got;
            received <= rx;
            state    <= idle;
        end case;
      end if;
    end if;
  end process;
end architecture;
