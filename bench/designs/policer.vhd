-- A switch port's traffic policer: two token buckets for each class of service mark packets green, yellow or red.
library IEEE;
use IEEE.STD_LOGIC_1164.ALL;
use IEEE.STD_LOGIC_ARITH.ALL;
use IEEE.STD_LOGIC_UNSIGNED.ALL;

entity policer is
    Port ( CLK       : in  STD_LOGIC;
           RESET     : in  STD_LOGIC;
           TICK      : in  STD_LOGIC;
           CIR       : in  STD_LOGIC_VECTOR (7 downto 0);
           PIR       : in  STD_LOGIC_VECTOR (7 downto 0);
           PKT_VALID : in  STD_LOGIC;
           PKT_CLASS : in  STD_LOGIC_VECTOR (0 downto 0);
           PKT_BYTES : in  STD_LOGIC_VECTOR (10 downto 0);
           MARK      : out STD_LOGIC_VECTOR (1 downto 0);
           DROPS     : out STD_LOGIC_VECTOR (11 downto 0));
end policer;

architecture Behavioral of policer is
    constant CBS : integer := 6000;
    constant PBS : integer := 12000;
    type BUCKETS is array (0 to 1) of STD_LOGIC_VECTOR (13 downto 0);
    signal committed, peak : BUCKETS;
    signal drop_count      : STD_LOGIC_VECTOR (11 downto 0);
begin
    DROPS <= drop_count;

    process (CLK, RESET)
        variable q : integer range 0 to 1;
    begin
        if RESET = '1' then
            committed  <= (others => CONV_STD_LOGIC_VECTOR(CBS, 14));
            peak       <= (others => CONV_STD_LOGIC_VECTOR(PBS, 14));
            drop_count <= (others => '0');
            MARK       <= "00";
        elsif rising_edge(CLK) then
            MARK <= "00";
            if PKT_VALID = '1' then
                q := CONV_INTEGER(PKT_CLASS);
                if peak(q) < PKT_BYTES then
                    MARK       <= "11";
                    drop_count <= drop_count + 1;
                elsif committed(q) < PKT_BYTES then
                    MARK    <= "10";
                    peak(q) <= peak(q) - PKT_BYTES;
                else
                    MARK         <= "01";
                    peak(q)      <= peak(q) - PKT_BYTES;
                    committed(q) <= committed(q) - PKT_BYTES;
                end if;
            elsif TICK = '1' then
                for i in BUCKETS'range loop
                    if committed(i) + CIR > CBS then
                        committed(i) <= CONV_STD_LOGIC_VECTOR(CBS, 14);
                    else
                        committed(i) <= committed(i) + CIR;
                    end if;
                    if peak(i) + PIR > PBS then
                        peak(i) <= CONV_STD_LOGIC_VECTOR(PBS, 14);
                    else
                        peak(i) <= peak(i) + PIR;
                    end if;
                end loop;
            end if;
        end if;
    end process;
end Behavioral;
