-- Vulkan's square points, a pixel a clock: the pixels whose centres are inside, row by row.
-- A centre on the left or the top edge is inside, and one on the other two is not.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity squares is
  port (
    clk, rst      : in  std_logic;
    width, height : in  unsigned(8 downto 0);
    busy          : out std_logic;

    point_valid      : in  std_logic;
    point_ready      : out std_logic;
    point_x, point_y : in  signed(13 downto 0);   -- s10.4
    point_size       : in  unsigned(7 downto 0);  -- u4.4
    point_rgb        : in  std_logic_vector(23 downto 0);

    pixel_valid      : out std_logic;
    pixel_ready      : in  std_logic;
    pixel_x, pixel_y : out unsigned(7 downto 0);
    pixel_rgb        : out std_logic_vector(23 downto 0));
end entity;

architecture rtl of squares is
  subtype pixel is natural range 0 to 256;

  -- The first pixel whose centre is not before an edge, which is in 1/32 of a pixel.
  function pixel_from(edge : integer; limit : unsigned) return pixel is
  begin
    return minimum(minimum(maximum(edge + 15, 0) / 32, to_integer(limit)), pixel'high);
  end function;

  signal drawing                        : std_logic;
  signal x, y, first_x, past_x, past_y : pixel;
begin
  busy        <= drawing;
  point_ready <= not drawing;
  pixel_valid <= drawing;
  pixel_x     <= to_unsigned(x mod 256, 8);
  pixel_y     <= to_unsigned(y mod 256, 8);

  process (clk)
    variable half           : natural;  -- Half the size, in 1/32 of a pixel.
    variable x0, x1, y0, y1 : pixel;
  begin
    if rising_edge(clk) then
      if rst = '1' then
        drawing <= '0';
      elsif drawing = '0' and point_valid = '1' then
        half := minimum(maximum(to_integer(point_size), 16), 8 * 16);
        x0   := pixel_from(2 * to_integer(point_x) - half, width);
        x1   := pixel_from(2 * to_integer(point_x) + half, width);
        y0   := pixel_from(2 * to_integer(point_y) - half, height);
        y1   := pixel_from(2 * to_integer(point_y) + half, height);
        x         <= x0;
        y         <= y0;
        first_x   <= x0;
        past_x    <= x1;
        past_y    <= y1;
        pixel_rgb <= point_rgb;
        drawing   <= '1' when x0 < x1 and y0 < y1 else '0';
      elsif drawing = '1' and pixel_ready = '1' then
        if x + 1 < past_x then
          x <= x + 1;
        else
          x       <= first_x;
          y       <= y + 1;
          drawing <= '1' when y + 1 < past_y else '0';
        end if;
      end if;
    end if;
  end process;
end architecture;
