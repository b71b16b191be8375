// Which of a quad's samples lie in the half-open square [-r, r) around the centre.
//
// Twin of samples_between in model/fixed/boxes.cpp.
module pru_square_samples #(
    localparam int Samples     = pru_pkg::MaxSamples,
    localparam int OffsetWidth = pru_pkg::OffsetWidth
) (
    input  logic                          clk_i,
    input  logic [                   1:0] en_i,
    input  logic [       OffsetWidth-1:0] dx_i,
    input  logic [       OffsetWidth-1:0] dy_i,
    input  logic [pru_pkg::SizeWidth-1:0] width_i,
    input  logic [                   2:0] samples_log2_i,  // At least 1.
    output logic [         4*Samples-1:0] masks_o
);

  localparam int SidesAt = 0;
  localparam int TestAt = SidesAt + 1;

  localparam int GridBits = pru_pkg::GridBits;
  localparam int Sixteenth = GridBits - 4;  // As a shift.
  localparam int Width = pru_pkg::WholeBits + GridBits + 1;

  // The first of a quad's 32 columns (or rows) of sixteenths that is at or past a side, or 32.
  function automatic logic [5:0] first_past(input logic [OffsetWidth-1:0] offset,
                                            input logic [Width-1:0] side, input logic negated);
    logic signed [Width-1:0] n;
    // Of a side that lies n sixteenths before the quad's centre, rounded down.
    n = Width'($signed(offset)) << (GridBits - pru_pkg::SubpixelBits);
    n = $signed(negated ? n + side : n - side) >>> Sixteenth;
    first_past = n >>> 4 > 0 ? 6'd0 : n >>> 4 < -1 ? 6'd32 : 6'd16 - n[5:0];
  endfunction

  function automatic logic [31:0] between(input logic [5:0] first, input logic [5:0] beyond);
    between = (32'hffff_ffff << first) & ~(32'hffff_ffff << beyond);
  endfunction

  logic [Width-1:0] radius;
  logic [23:0] limits_q;
  logic [2:0] samples_log2_q;
  logic [31:0] columns, rows;

  assign radius = Width'(pru_pkg::grid_radius(width_i));
  assign columns = between(limits_q[0+:6], limits_q[6+:6]);
  assign rows = between(limits_q[12+:6], limits_q[18+:6]);

  always_ff @(posedge clk_i) begin
    if (en_i[SidesAt]) begin
      limits_q <= {
        first_past(dy_i, radius, 1'b0),
        first_past(dy_i, radius, 1'b1),
        first_past(dx_i, radius, 1'b0),
        first_past(dx_i, radius, 1'b1)
      };
      samples_log2_q <= samples_log2_i;
    end
  end

  for (genvar b = 0; b < 4 * Samples; b++) begin : g_bit
    localparam int K = b % Samples;
    localparam int X2 = pru_pkg::sample_x(2, b), Y2 = pru_pkg::sample_y(2, b);
    localparam int X4 = pru_pkg::sample_x(4, b), Y4 = pru_pkg::sample_y(4, b);
    localparam int X8 = pru_pkg::sample_x(8, b), Y8 = pru_pkg::sample_y(8, b);
    localparam int X16 = pru_pkg::sample_x(16, b), Y16 = pru_pkg::sample_y(16, b);

    always_ff @(posedge clk_i) begin
      if (en_i[TestAt]) begin
        masks_o[b] <= samples_log2_q == 3'd1 ? K < 2 && columns[X2] && rows[Y2] :
            samples_log2_q == 3'd2 ? K < 4 && columns[X4] && rows[Y4] :
            samples_log2_q == 3'd3 ? K < 8 && columns[X8] && rows[Y8] : columns[X16] && rows[Y16];
      end
    end
  end

endmodule
