-- Turns a real-time clock's count of days since 1 January 1970 into a date and a day of the week.
ENTITY calendar IS
  PORT (days    : IN  NATURAL RANGE 0 TO 65535;
        year    : OUT NATURAL RANGE 1970 TO 2149;
        month   : OUT NATURAL RANGE 1 TO 12;
        day     : OUT NATURAL RANGE 1 TO 31;
        weekday : OUT NATURAL RANGE 0 TO 6);
END calendar;

ARCHITECTURE counting OF calendar IS
  FUNCTION is_leap (y : NATURAL) RETURN BOOLEAN IS
  BEGIN
    RETURN y MOD 4 = 0 AND y /= 2100;
  END is_leap;
BEGIN
  PROCESS
    VARIABLE remaining : NATURAL RANGE 0 TO 65535;
    VARIABLE span      : NATURAL RANGE 28 TO 366;
    VARIABLE y         : NATURAL RANGE 1970 TO 2149;
    VARIABLE m         : NATURAL RANGE 1 TO 12;
  BEGIN
    remaining := days;
    y         := 1970;
    years : LOOP
      IF is_leap(y) THEN span := 366; ELSE span := 365; END IF;
      EXIT years WHEN remaining < span;
      remaining := remaining - span;
      y         := y + 1;
    END LOOP years;

    m := 1;
    months : LOOP
      CASE m IS
        WHEN 4 | 6 | 9 | 11 => span := 30;
        WHEN 2              => IF is_leap(y) THEN span := 29; ELSE span := 28; END IF;
        WHEN OTHERS         => span := 31;
      END CASE;
      EXIT months WHEN remaining < span;
      remaining := remaining - span;
      m         := m + 1;
    END LOOP months;

    year    <= y;
    month   <= m;
    day     <= remaining + 1;
    weekday <= (days + 4) MOD 7;
    WAIT ON days;
  END PROCESS;
END counting;
