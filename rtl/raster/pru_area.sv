// Exact-area coverage of a quad's four pixels; five stages.
//
// A corner's value is the signed area of the disc between it and the centre: the rectangle for
// a corner inside the disc, else the row line's band less the column line's cap. A pixel's area,
// a sum of four, lies in [0, 1], so all are kept modulo 2. The caps of the middle and right lines
// come with the third stage; the left one is the previous quad's right. A row's first quad takes
// left_cap instead: that is its own, or else its left line is outside the span and the cap cancels.
// Twin of pru::fixed::AreaUnit.
module pru_area #(
    localparam int CapWidth     = pru_pkg::CapWidth,
    localparam int DiscWidth    = pru_pkg::DiscOffsetWidth,
    localparam int CoverageBits = pru_pkg::CoverageBits
) (
    input  logic                      clk_i,
    input  logic [               4:0] en_i,
    input  logic [     DiscWidth-1:0] dx_i,
    input  logic [     DiscWidth-1:0] dy_i,
    input  logic [               8:0] inside_i,
    input  logic                      leading_i,
    input  pru_pkg::cuts_t            cuts_i,
    input  logic [      CapWidth-1:0] middle_cap_i,
    input  logic [      CapWidth-1:0] right_cap_i,
    output logic [4*CoverageBits-1:0] coverage_o     // In steps of 1 / (2^CoverageBits - 1).
);

  localparam int GridBits = pru_pkg::GridBits;
  localparam int AreaBits = pru_pkg::AreaBits;
  localparam int ProductWidth = 2 * GridBits + 1;
  // Of a corner's fraction.
  localparam int Bits = 2 * GridBits > AreaBits ? 2 * GridBits : AreaBits;
  localparam int Width = Bits + 1;
  localparam int UnormWidth = Bits + CoverageBits;

  logic [ProductWidth-1:0] product;

  pru_mul #(
      .WidthA(DiscWidth),
      .WidthB(DiscWidth),
      .Signed(1'b1),
      .Width (ProductWidth)
  ) u_product (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (dx_i),
      .b_i      (dy_i),
      .product_o(product)
  );

  logic [DiscWidth-1:0] dx, dy;
  logic [8:0] is_inside;
  logic leading;
  pru_pkg::cuts_t cuts;

  pru_pipe #(
      .Width(2 * DiscWidth + 10 + $bits(cuts)),
      .Depth(2)
  ) u_beside (
      .clk_i,
      .en_i  (en_i[1:0]),
      .data_i({dx_i, dy_i, inside_i, leading_i, cuts_i}),
      .data_o({dx, dy, is_inside, leading, cuts})
  );

  logic [  CapWidth-1:0] previous_cap_q;
  logic [3*CapWidth-1:0] caps, bands;

  assign caps  = {right_cap_i, middle_cap_i, leading ? cuts.left_cap : previous_cap_q};
  assign bands = cuts.bands;
  always_ff @(posedge clk_i) if (en_i[2]) previous_cap_q <= right_cap_i;

  (* mem2reg *) logic [Width-1:0] corners[9];

  for (genvar c = 0; c < 9; c++) begin : g_corner
    localparam int I = c % 3;
    localparam int J = c / 3;
    logic [Width-1:0] value_q;
    assign corners[c] = value_q;

    always_ff @(posedge clk_i) begin
      if (en_i[2]) begin
        if (is_inside[c]) begin
          // (dx + I) (dy + J)
          value_q <= Width'(ProductWidth'(product + {
            (GridBits + 1)'(I) * (GridBits + 1)'(dy) + (GridBits + 1)'(J) * (GridBits + 1)'(dx) +
                (GridBits + 1)'(I * J << GridBits),
            {GridBits{1'b0}}
          })) << (Bits - 2 * GridBits);
        end else if (($signed(dx) < $signed(DiscWidth'(-I << GridBits))) !=
                     ($signed(dy) < $signed(DiscWidth'(-J << GridBits)))) begin
          value_q <= Width'(CapWidth'(caps[I*CapWidth+:CapWidth] - bands[J*CapWidth+:CapWidth])) <<
              (Bits - AreaBits);
        end else begin
          value_q <= Width'(CapWidth'(bands[J*CapWidth+:CapWidth] - caps[I*CapWidth+:CapWidth])) <<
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
    logic [Width-1:0] area_q;
    logic [CoverageBits-1:0] coverage_q;

    always_ff @(posedge clk_i) begin
      if (en_i[3]) area_q <= corners[C+4] - corners[C+3] - corners[C+1] + corners[C];
      if (en_i[4]) coverage_q <= to_coverage(area_q);
    end
  end

  assign coverage_o = {
    g_pixel[3].coverage_q, g_pixel[2].coverage_q, g_pixel[1].coverage_q, g_pixel[0].coverage_q
  };

endmodule
