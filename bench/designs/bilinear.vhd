-- A texture filter: blends four neighbouring texels by the fractions of the sampling point, then shades the result.
entity bilinear is
  port (
    t00, t01, t10, t11 : in  integer range 0 to 255;
    u, v               : in  integer range 0 to 15;
    light              : in  integer range 0 to 31;
    pixel              : out integer range 0 to 255
  );
end bilinear;

architecture behav of bilinear is
  function lerp (a, b : integer range 0 to 255; t : integer range 0 to 15) return integer is
  begin
    return (16 * a + (b - a) * t + 8) / 16;
  end lerp;
begin
  filter : process (t00, t01, t10, t11, u, v, light)
    variable upper, lower, texel : integer range 0 to 255;
  begin
    upper := lerp(t00, t01, u);
    lower := lerp(t10, t11, u);
    texel := lerp(upper, lower, v);
    pixel <= texel * (light + 1) / 32;
  end process filter;
end behav;
