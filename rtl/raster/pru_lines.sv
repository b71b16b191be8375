// The caps of the three vertical and the three horizontal grid lines of a smooth disc's quad.
//
// A quad's left line is its neighbour's right one, and a row's bottom line the top one of the row
// before. At the ends of a row, and below the first, the outline crosses a line only if the clip box
// has cut the disc there, and then a probe has evaluated it; any other cap there cancels out.
// That leaves two lines for each quad and two for each row. They share three units at the full
// rate, two at half of it, and one below that.
//
// The row is that of the quad which enters the first stage; the geometry and the turn come a stage
// later, and r^2 with stage LineStages - 3. The caps, lowest line first, go with the last stage.
module pru_lines #(
    localparam int CapWidth    = pru_pkg::CapWidth,
    localparam int SquareWidth = 2 * pru_pkg::RadiusWidth - 1,
    localparam int Stages      = pru_pkg::LinesStages
) (
    input  logic                   clk_i,
    input  logic                   rst_ni,
    input  logic                   flush_i,
    input  logic                   advance_i,
    input  logic [     Stages-1:0] due_i,  // A quad enters the stage, if advance_i is set.
    input  pru_pkg::row_t          row_i,
    input  logic                   row_starts_i,
    input  pru_pkg::geometry_t     geometry_i,
    input  pru_pkg::turn_t         turn_i,
    input  logic [SquareWidth-1:0] square_i,
    output logic [ 3*CapWidth-1:0] column_caps_o,
    output logic [ 3*CapWidth-1:0] row_caps_o
);

  localparam int Interval = pru_pkg::QuadInterval;
  localparam int LineStages = pru_pkg::LineStages;
  localparam int Units = Interval == 1 ? 3 : Interval == 2 ? 2 : 1;

  // A slot is a line that a quad may need, with the stage at which it starts and its unit. At the
  // full rate a row of one quad lends its top line the unit of the right one, which it lacks.
  localparam int MiddleRow = 0;
  localparam int TopRow = 1;
  localparam int LoneTopRow = 2;
  localparam int MiddleColumn = 3;
  localparam int RightColumn = 4;
  localparam int Slots = 5;
  // A hex digit for each slot, the first one last.
  localparam logic [19:0] SlotStages = Units == 3 ? 20'h11110 : Units == 2 ? 20'h21110 : 20'h32110;
  localparam logic [19:0] SlotUnits = Units == 3 ? 20'h10122 : Units == 2 ? 20'h00111 : 20'h00000;

  localparam int CapsAt = Stages - 1;

  if (32'(SlotStages[4*RightColumn+:4]) + LineStages > CapsAt) begin : g_wrong_stages
    $error("pru_lines: the last line would end after the caps are due");
  end

  localparam int DiscWidth = pru_pkg::DiscOffsetWidth;
  localparam int RadiusWidth = pru_pkg::RadiusWidth;
  localparam int OperandsWidth = RadiusWidth + DiscWidth;
  localparam logic [DiscWidth-1:0] Pixel = DiscWidth'(1) << pru_pkg::SubpixelBits;

  logic [Stages-1:0] en;
  assign en = advance_i ? due_i : '0;

  logic [Slots-1:0] wanted, starts, takes_square;
  logic [Slots*OperandsWidth-1:0] operands;
  logic [Slots*SquareWidth-1:0] squares;
  logic [Slots*CapWidth-1:0] caps;
  logic [Units*CapWidth-1:0] results;
  logic [RadiusWidth-1:0] radius;
  logic [DiscWidth-1:0] dx, dy;

  assign radius = RadiusWidth'(pru_pkg::grid_radius(geometry_i.width));
  assign dx = DiscWidth'(geometry_i.dx);
  assign dy = DiscWidth'(geometry_i.dy);

  // A probe asks for its outer lines in place of the middle ones. Its dy is the bottom line's.
  assign wanted = {
    !turn_i.trailing,
    1'b1,
    turn_i.leading && turn_i.trailing,
    turn_i.leading && !turn_i.trailing,
    row_starts_i
  };
  assign operands = {
    {radius, dx + Pixel},
    radius,
    dx + (turn_i.edges.probe == pru_pkg::ProbeLow ? -Pixel :
          turn_i.edges.probe == pru_pkg::ProbeRight ? Pixel : '0),
    {2{radius, dy + Pixel}},
    RadiusWidth'(pru_pkg::grid_radius(row_i.width)),
    DiscWidth'(row_i.dy)
  };

  for (genvar s = 0; s < Slots; s++) begin : g_slot
    localparam int StartAt = 32'(SlotStages[4*s+:4]);
    localparam int Unit = 32'(SlotUnits[4*s+:4]);
    localparam int SquareAt = StartAt + LineStages - 3;
    logic was_wanted;

    // The walk holds its quad for as many ticks as the slots take.
    assign starts[s] = due_i[StartAt] && wanted[s];
    assign takes_square[s] = due_i[SquareAt] && was_wanted;

    pru_pipe #(
        .Width(1), .Stages(Stages), .Interval(Interval), .From(StartAt), .To(SquareAt)
    ) u_wanted (
        .clk_i,
        .en_i  (en),
        .data_i(wanted[s]),
        .data_o(was_wanted)
    );

    pru_pipe #(
        .Width(SquareWidth), .Stages(Stages), .Interval(Interval),
        .From(LineStages - 3), .To(SquareAt)
    ) u_square (
        .clk_i,
        .en_i  (en),
        .data_i(square_i),
        .data_o(squares[s*SquareWidth+:SquareWidth])
    );

    pru_pipe #(
        .Width(CapWidth), .Stages(Stages), .Interval(Interval),
        .From(StartAt + LineStages), .To(CapsAt)
    ) u_cap (
        .clk_i,
        .en_i  (en),
        .data_i(results[Unit*CapWidth+:CapWidth]),
        .data_o(caps[s*CapWidth+:CapWidth])
    );
  end

  for (genvar u = 0; u < Units; u++) begin : g_unit
    logic valid, has_square;
    logic [LineStages-1:0] line_en, unused_held;
    logic [RadiusWidth-1:0] line_radius;
    logic [DiscWidth-1:0] offset;
    logic [SquareWidth-1:0] square;

    // The unit's first slot has it whenever no other does.
    always_comb begin
      {valid, has_square, line_radius, offset, square} = '0;
      for (int s = Slots - 1; s >= 0; s--) begin
        if (32'(SlotUnits[4*s+:4]) == u) begin
          if (!valid) {line_radius, offset} = operands[s*OperandsWidth+:OperandsWidth];
          if (!has_square) square = squares[s*SquareWidth+:SquareWidth];
          valid = valid || starts[s];
          has_square = has_square || takes_square[s];
        end
      end
    end

    pru_enables #(
        .Depth(LineStages)
    ) u_enables (
        .clk_i,
        .rst_ni,
        .flush_i,
        .en_i   (advance_i),
        .valid_i(valid),
        .en_o   (line_en),
        .held_o (unused_held)
    );

    if (pru_pkg::CapsByTable) begin : g_table
      pru_cap_table u_cap (
          .clk_i,
          .en_i    (line_en),
          .radius_i(line_radius),
          .offset_i(offset),
          .square_i(square),
          .cap_o   (results[u*CapWidth+:CapWidth])
      );
    end else begin : g_cordic
      logic unused_square;
      assign unused_square = ^square;

      pru_cap_cordic u_cap (
          .clk_i,
          .en_i    (line_en),
          .radius_i(line_radius),
          .offset_i(offset),
          .cap_o   (results[u*CapWidth+:CapWidth])
      );
    end
  end

  // What earlier quads have left.
  logic [CapWidth-1:0] box_left_q, box_right_q, previous_q, bottom_q, middle_q, top_q;
  logic [CapWidth-1:0] left, centre, right, bottom, middle, top;
  pru_pkg::turn_t turn;

  pru_pipe #(
      .Width($bits(turn)), .Stages(Stages), .Interval(Interval), .From(1), .To(CapsAt)
  ) u_turn (
      .clk_i,
      .en_i  (en),
      .data_i(turn_i),
      .data_o(turn)
  );

  assign left = !turn.leading ? previous_q : turn.edges.left ? box_left_q : '0;
  assign centre = caps[MiddleColumn*CapWidth+:CapWidth];
  assign right =
      !turn.trailing ? caps[RightColumn*CapWidth+:CapWidth] : turn.edges.right ? box_right_q : '0;
  assign bottom = !turn.leading ? bottom_q : turn.edges.bottom ? top_q : '0;
  assign middle = !turn.leading ? middle_q : caps[MiddleRow*CapWidth+:CapWidth];
  assign top = !turn.leading ? top_q :
      turn.trailing ? caps[LoneTopRow*CapWidth+:CapWidth] : caps[TopRow*CapWidth+:CapWidth];
  assign column_caps_o = {right, centre, left};
  assign row_caps_o = {top, middle, bottom};

  always_ff @(posedge clk_i) begin
    if (en[CapsAt]) begin
      {previous_q, bottom_q, middle_q} <= {right, bottom, middle};
      if (turn.edges.probe == pru_pkg::ProbeLow) box_left_q <= centre;
      if (turn.edges.probe == pru_pkg::ProbeRight) box_right_q <= centre;
    end
  end

  // The row before may have had no quad. Its top line then cancels, but must not be unknown.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) top_q <= '0;
    else if (en[CapsAt] && turn.edges.probe != pru_pkg::ProbeRight) begin
      top_q <= turn.edges.probe == pru_pkg::ProbeLow ? middle : top;
    end
  end

  logic unused_fields;
  assign unused_fields = ^{row_i, geometry_i};

endmodule
