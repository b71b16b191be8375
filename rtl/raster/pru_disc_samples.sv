// Which of a quad's samples lie strictly inside a disc; five stages.
//
// A sample n sixteenths right of the quad's corner and m above it is inside if
// across(dx, n) < room - across(dy, m), where room is r^2 - dx^2 - dy^2 and across(d, n) is
// (d + n / 16)^2 - d^2, all in units of 2^-(GridBits + 4). So 64 sums serve every sample.
// Twin of pru::fixed::PlainSampledRim.
module pru_disc_samples #(
    localparam int Samples     = pru_pkg::MaxSamples,
    localparam int DiscWidth   = pru_pkg::DiscOffsetWidth,
    localparam int RadiusWidth = pru_pkg::RadiusWidth
) (
    input  logic                   clk_i,
    input  logic [            4:0] en_i,
    input  logic [  DiscWidth-1:0] dx_i,
    input  logic [  DiscWidth-1:0] dy_i,
    input  logic [RadiusWidth-1:0] radius_i,
    input  logic [            2:0] samples_log2_i,  // At least 1.
    output logic [  4*Samples-1:0] mask_o
);

  localparam int Sixteenth = pru_pkg::GridBits - 4;  // As a shift.
  localparam int SquareWidth = 2 * DiscWidth;
  // A quad of the span has a point inside the disc, so a room that matters is at most twice the
  // largest across(), which is below 2^(DiscWidth + 6).
  localparam int Width = DiscWidth + 9;

  logic [SquareWidth-1:0] dx_square, dy_square, radius_square;
  logic [DiscWidth-1:0] dx, dy;
  logic [2:0] samples_log2;

  pru_mul #(
      .WidthA(DiscWidth),
      .WidthB(DiscWidth),
      .Signed(1'b1)
  ) u_dx_square (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (dx_i),
      .b_i      (dx_i),
      .product_o(dx_square)
  );

  pru_mul #(
      .WidthA(DiscWidth),
      .WidthB(DiscWidth),
      .Signed(1'b1)
  ) u_dy_square (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (dy_i),
      .b_i      (dy_i),
      .product_o(dy_square)
  );

  pru_mul #(
      .WidthA(RadiusWidth),
      .WidthB(RadiusWidth),
      .Width (SquareWidth)
  ) u_radius_square (
      .clk_i,
      .en_i     (en_i[1:0]),
      .a_i      (radius_i),
      .b_i      (radius_i),
      .product_o(radius_square)
  );

  pru_pipe #(
      .Width(2 * DiscWidth),
      .Depth(3)
  ) u_offsets (
      .clk_i,
      .en_i  (en_i[2:0]),
      .data_i({dx_i, dy_i}),
      .data_o({dx, dy})
  );

  pru_pipe #(
      .Width(3),
      .Depth(4)
  ) u_samples (
      .clk_i,
      .en_i  (en_i[3:0]),
      .data_i(samples_log2_i),
      .data_o(samples_log2)
  );

  // Rounded up, since the test is strict; and held below 2^(Width - 2).
  function automatic logic [Width-1:0] to_room(input logic signed [SquareWidth-1:0] exact);
    logic signed [SquareWidth+Width-1:0] room;
    room = ((SquareWidth + Width)'(exact) +
            $signed((SquareWidth + Width)'((1 << Sixteenth) - 1))) >>> Sixteenth;
    to_room = room >>> (Width - 2) > 0 ? Width'(1) << (Width - 2) : Width'(room);
  endfunction

  function automatic logic [Width-1:0] across(input logic [DiscWidth-1:0] offset, input int n);
    across = Width'(2 * n) * Width'($signed(offset)) + Width'(n * n << Sixteenth);
  endfunction

  logic [Width-1:0] room_q;
  always_ff @(posedge clk_i) if (en_i[2]) room_q <= to_room(radius_square - dx_square - dy_square);

  (* mem2reg *) logic signed [Width-1:0] used[32];
  (* mem2reg *) logic signed [Width-1:0] left[32];

  for (genvar n = 0; n < 32; n++) begin : g_line
    logic signed [Width-1:0] used_q, left_q;
    assign used[n] = used_q;
    assign left[n] = left_q;

    always_ff @(posedge clk_i) begin
      if (en_i[3]) begin
        used_q <= across(dx, n);
        left_q <= room_q - across(dy, n);
      end
    end
  end

  for (genvar b = 0; b < 4 * Samples; b++) begin : g_bit
    localparam int K = b % Samples;
    localparam int X2 = pru_pkg::sample_x(2, b), Y2 = pru_pkg::sample_y(2, b);
    localparam int X4 = pru_pkg::sample_x(4, b), Y4 = pru_pkg::sample_y(4, b);
    localparam int X8 = pru_pkg::sample_x(8, b), Y8 = pru_pkg::sample_y(8, b);
    localparam int X16 = pru_pkg::sample_x(16, b), Y16 = pru_pkg::sample_y(16, b);

    always_ff @(posedge clk_i) begin
      if (en_i[4]) begin
        mask_o[b] <= samples_log2 == 3'd1 ? K < 2 && used[X2] < left[Y2] :
            samples_log2 == 3'd2 ? K < 4 && Samples >= 4 && used[X4] < left[Y4] :
            samples_log2 == 3'd3 ? K < 8 && Samples >= 8 && used[X8] < left[Y8] :
            Samples == 16 && used[X16] < left[Y16];
      end
    end
  end

endmodule
