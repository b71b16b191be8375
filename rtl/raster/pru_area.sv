// Which of a quad's four pixels meet a disc, and their exact-area coverage.
//
// A corner's value is the signed area of the disc between it and the centre: the rectangle for a
// corner inside the disc, else the quarter disc less the caps of its two lines. A pixel's area, a
// sum of four, lies in [0, 1], so all are kept modulo 2. The quarter and the caps come with the
// second stage. Twin of pru::fixed::AreaUnit.
module pru_area #(
    localparam int CapWidth     = pru_pkg::CapWidth,
    localparam int DiscWidth    = pru_pkg::DiscOffsetWidth,
    localparam int CoverageBits = pru_pkg::CoverageBits,
    localparam int RoomWidth    = pru_pkg::RoomWidth,
    localparam int Stages       = 3
) (
    input  logic                      clk_i,
    input  logic [        Stages-1:0] en_i,
    input  logic [     DiscWidth-1:0] dx_i,
    input  logic [     DiscWidth-1:0] dy_i,
    input  logic [     RoomWidth-1:0] room_i,
    input  logic [      CapWidth-1:0] quarter_i,
    input  logic [    3*CapWidth-1:0] column_caps_i,
    input  logic [    3*CapWidth-1:0] row_caps_i,
    output logic [               3:0] pixels_o,      // Right for those of the bounding box.
    output logic [4*CoverageBits-1:0] coverages_o    // In steps of 1 / (2^CoverageBits - 1).
);

  localparam int Interval = pru_pkg::QuadInterval;
  localparam int ClassifyAt = 0;
  localparam int CornersAt = ClassifyAt + 1;
  localparam int PixelsAt = CornersAt + 1;
  localparam int EndAt = PixelsAt + 1;

  localparam int SubpixelBits = pru_pkg::SubpixelBits;
  localparam int AreaBits = pru_pkg::AreaBits;
  localparam int RoomBits = pru_pkg::RoomBits;
  localparam int ProductWidth = 2 * SubpixelBits + 1;
  localparam int Bits = pru_pkg::larger(2 * SubpixelBits, AreaBits);  // Of a corner's fraction.
  localparam int Width = Bits + 1;
  localparam int UnormWidth = Bits + CoverageBits;

  // The room that a step of -1, 0 or 1 pixel from `offset` uses up.
  function automatic logic [RoomWidth-1:0] used(input logic [DiscWidth-1:0] offset, input int step);
    logic [RoomWidth-1:0] twice;
    twice = RoomWidth'($signed(offset)) << (RoomBits + 1 - SubpixelBits);
    used  = step == 0 ? '0 : (RoomWidth'(1) << RoomBits) + (step < 0 ? -twice : twice);
  endfunction

  // {which of an axis's three lines lie below the centre, which pass through it}.
  function automatic logic [5:0] sides(input logic [DiscWidth-1:0] offset);
    logic signed [31:0] whole;
    whole = 32'($signed(offset)) >>> SubpixelBits;
    for (int i = 0; i < 3; i++) begin
      sides[3+i] = whole < 1 - i;
      sides[i]   = whole == 1 - i && offset[SubpixelBits-1:0] == '0;
    end
  endfunction

  // {pixels that meet the disc, corners whose value is a rectangle, corners with a negative one}.
  // A pixel meets the disc where it is nearest to the centre: at a corner, or on an axis that
  // passes through it. Along an axis the disc fills its bounding box.
  function automatic logic [21:0] classify(input logic [DiscWidth-1:0] dx,
                                           input logic [DiscWidth-1:0] dy,
                                           input logic [RoomWidth-1:0] room);
    logic [2:0] left, below, on_x, on_y;
    logic [8:0] is_inside, rectangles, negative;
    logic [3:0] meets;
    logic [RoomWidth-1:0] remaining;
    {left, on_x} = sides(dx);
    {below, on_y} = sides(dy);
    for (int j = 0; j < 3; j++) begin
      for (int i = 0; i < 3; i++) begin
        remaining = room - used(dy, j - 1) - used(dx, i - 1);
        is_inside[3*j+i] = !remaining[RoomWidth-1];
        rectangles[3*j+i] = is_inside[3*j+i] || on_x[i] || on_y[j];
        negative[3*j+i] = left[i] != below[j];
      end
    end
    for (int j = 0; j < 2; j++) begin
      for (int i = 0; i < 2; i++) begin
        meets[2*j+i] = is_inside[3*j+i+:2] != '0 || is_inside[3*j+3+i+:2] != '0 ||
            left[i] != left[i+1] || below[j] != below[j+1];
      end
    end
    classify = {meets, rectangles, negative};
  endfunction

  logic [3:0] meets_q;
  logic [8:0] rectangles_q, negative_q;
  logic [ProductWidth-1:0] product;  // dx dy, modulo 2.
  logic [SubpixelBits:0] dx_q, dy_q;  // Modulo 2.
  logic [ProductWidth-1:0] wide_dx, wide_dy;

  assign wide_dx = ProductWidth'($signed(dx_i));
  assign wide_dy = ProductWidth'($signed(dy_i));

  pru_mul #(
      .WidthA(ProductWidth), .WidthB(ProductWidth), .Width(ProductWidth)
  ) u_product (
      .clk_i,
      .en_i     (en_i[ClassifyAt]),
      .a_i      (wide_dx),
      .b_i      (wide_dy),
      .product_o(product)
  );

  always_ff @(posedge clk_i) begin
    if (en_i[ClassifyAt]) begin
      {meets_q, rectangles_q, negative_q} <= classify(dx_i, dy_i, room_i);
      {dx_q, dy_q} <= {dx_i[SubpixelBits:0], dy_i[SubpixelBits:0]};
    end
  end

  pru_pipe #(
      .Width(4), .Stages(Stages), .Interval(Interval), .From(CornersAt), .To(EndAt)
  ) u_pixels (
      .clk_i,
      .en_i,
      .data_i(meets_q),
      .data_o(pixels_o)
  );

  // (dx + i) (dy + j), modulo 2, for i and j from -1 to 1.
  function automatic logic [ProductWidth-1:0] rectangle(
      input logic [ProductWidth-1:0] centre, input logic [SubpixelBits:0] dx,
      input logic [SubpixelBits:0] dy, input int i, input int j);
    logic [SubpixelBits:0] upper;
    upper = centre[ProductWidth-1:SubpixelBits];
    if (j != 0) upper = j < 0 ? upper - dx : upper + dx;
    if (i != 0) upper = i < 0 ? upper - dy : upper + dy;
    upper[SubpixelBits] = upper[SubpixelBits] ^ (i != 0 && j != 0);
    rectangle = {upper, centre[SubpixelBits-1:0]};
  endfunction

  // band - cap, or cap - band, with one adder: ~(band - cap - 1) is the second.
  function automatic logic [CapWidth-1:0] cut(input logic [CapWidth-1:0] band,
                                              input logic [CapWidth-1:0] cap, input logic negative);
    cut = (band + ~cap + CapWidth'(!negative)) ^ {CapWidth{negative}};
  endfunction

  (* mem2reg *) logic [Width-1:0] corners[9];

  for (genvar c = 0; c < 9; c++) begin : g_corner
    logic [Width-1:0] value_q;
    assign corners[c] = value_q;

    always_ff @(posedge clk_i) begin
      if (en_i[CornersAt]) begin
        if (rectangles_q[c]) begin
          value_q <= Width'(rectangle(product, dx_q, dy_q, c % 3 - 1, c / 3 - 1)) <<
              (Bits - 2 * SubpixelBits);
        end else begin
          value_q <= Width'(cut(quarter_i - row_caps_i[c/3*CapWidth+:CapWidth],
                                column_caps_i[c%3*CapWidth+:CapWidth], negative_q[c])) <<
              (Bits - AreaBits);
        end
      end
    end
  end

  // Rounding may take an area a little outside [0, 1]: it is read as lying in [-1/2, 3/2).
  function automatic logic [CoverageBits-1:0] to_coverage(input logic [Width-1:0] area);
    if (area[Bits]) to_coverage = area[Bits-1] ? '0 : '1;
    else begin
      to_coverage = CoverageBits'(({area[Bits-1:0], {CoverageBits{1'b0}}} - UnormWidth'(area) +
                                   (UnormWidth'(1) << (Bits - 1))) >> Bits);
    end
  endfunction

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    localparam int C = 3 * (p / 2) + p % 2;

    always_ff @(posedge clk_i) begin
      if (en_i[PixelsAt]) begin
        coverages_o[p*CoverageBits+:CoverageBits] <=
            to_coverage(corners[C+4] - corners[C+3] - corners[C+1] + corners[C]);
      end
    end
  end

endmodule
