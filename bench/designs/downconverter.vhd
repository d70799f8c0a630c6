-- A radio's front end: an oscillator and two mixers bring a carrier to baseband, where its power is measured.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use ieee.math_real.all;

entity downconverter is
  port (
    clk      : in  std_logic;
    reset_n  : in  std_logic;
    tuning   : in  unsigned(19 downto 0);
    adc      : in  signed(15 downto 0);
    i_out    : out signed(15 downto 0);
    q_out    : out signed(15 downto 0);
    strength : out unsigned(15 downto 0)
  );
end entity;

architecture pipelined of downconverter is
  type quarter_wave is array (0 to 127) of signed(15 downto 0);

  function make_table return quarter_wave is
    variable table : quarter_wave;
  begin
    for n in table'range loop
      table(n) := to_signed(integer(round(32767.0 * sin((real(n) + 0.5) * MATH_PI / 256.0))), 16);
    end loop;
    return table;
  end function;

  constant TABLE : quarter_wave := make_table;

  function sine (angle : unsigned(8 downto 0)) return signed is
    variable index : unsigned(6 downto 0) := angle(6 downto 0);
  begin
    if angle(7) = '1' then
      index := not index;
    end if;
    if angle(8) = '1' then
      return -TABLE(to_integer(index));
    end if;
    return TABLE(to_integer(index));
  end function;

  signal phase          : unsigned(19 downto 0);
  signal lo_cos, lo_sin : signed(15 downto 0);
  signal mix_i, mix_q   : signed(15 downto 0);
  signal low_i, low_q   : signed(19 downto 0);
  signal power          : unsigned(35 downto 0);
begin
  process (clk, reset_n)
    variable product_i, product_q : signed(31 downto 0);
    variable energy               : unsigned(31 downto 0);
  begin
    if reset_n = '0' then
      phase  <= (others => '0');
      lo_cos <= (others => '0');
      lo_sin <= (others => '0');
      mix_i  <= (others => '0');
      mix_q  <= (others => '0');
      low_i  <= (others => '0');
      low_q  <= (others => '0');
      power  <= (others => '0');
    elsif rising_edge(clk) then
      phase  <= phase + tuning;
      lo_cos <= sine(phase(19 downto 11) + 128);
      lo_sin <= sine(phase(19 downto 11) + 256);

      product_i := adc * lo_cos;
      product_q := adc * lo_sin;
      mix_i     <= product_i(30 downto 15);
      mix_q     <= product_q(30 downto 15);

      low_i <= low_i + mix_i - shift_right(low_i, 4);
      low_q <= low_q + mix_q - shift_right(low_q, 4);

      energy := unsigned(low_i(19 downto 4) * low_i(19 downto 4)) + unsigned(low_q(19 downto 4) * low_q(19 downto 4));
      power  <= power + energy - shift_right(power, 4);
    end if;
  end process;

  i_out    <= low_i(19 downto 4);
  q_out    <= low_q(19 downto 4);
  strength <= power(35 downto 20);
end architecture;
