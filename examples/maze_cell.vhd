-- One grid point of a hardware maze router, after J. A. Nestor, "A New Look at Hardware Maze Routing" (2002).
-- An array of these cells runs Lee's algorithm: a wave spreads one point a clock, and each cell remembers where it
-- came from. The source is clocked, so the hardware matches it cycle for cycle.

library ieee;
use ieee.std_logic_1164.all;

entity maze_cell is
  port (
    clk, rst                 : in  std_logic;
    command                  : in  std_logic_vector(1 downto 0);   -- the same for every cell
    row_select, col_select   : in  std_logic;
    north, south, west, east : in  std_logic;                      -- the neighbours' `expanded`
    expanded                 : out std_logic;
    status                   : out std_logic_vector(1 downto 0));  -- ORed over all cells
end entity;

architecture rtl of maze_cell is
  constant clear  : std_logic_vector(1 downto 0) := "00";
  constant set    : std_logic_vector(1 downto 0) := "01";
  constant trace  : std_logic_vector(1 downto 0) := "10";
  constant expand : std_logic_vector(1 downto 0) := "11";

  type cell_state is (blank, blocked, from_north, from_south, from_west, from_east);

  signal state, next_state : cell_state;
  signal selected          : std_logic;
begin
  selected <= row_select and col_select;
  expanded <= '0' when state = blank or state = blocked else '1';

  decide : process (state, command, selected, north, south, west, east)
  begin
    next_state <= state;
    status     <= "00";

    case command is
      when clear =>
        -- Waves vanish everywhere; an obstacle goes only where it is selected.
        if selected = '1' or state /= blocked then
          next_state <= blank;
        end if;

      when set =>
        if selected = '1' then
          next_state <= from_east;
        end if;

      when trace =>
        -- Tell the controller the way back, and become part of the wire.
        if selected = '1' then
          next_state <= blocked;
          case state is
            when from_south => status <= "01";
            when from_west  => status <= "10";
            when from_east  => status <= "11";
            when others     => status <= "00";
          end case;
        end if;

      when expand =>
        -- The status says that the wave is alive, and whether it has reached the selected target.
        if state = blank and (north or south or west or east) = '1' then
          status <= '1' & selected;
          if north = '1' then
            next_state <= from_north;
          elsif south = '1' then
            next_state <= from_south;
          elsif west = '1' then
            next_state <= from_west;
          else
            next_state <= from_east;
          end if;
        end if;

      when others =>
        null;
    end case;
  end process;

  store : process (clk)
  begin
    if rising_edge(clk) then
      if rst = '1' then
        state <= blank;
      else
        state <= next_state;
      end if;
    end if;
  end process;
end architecture;
