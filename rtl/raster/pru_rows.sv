// From a point to its rows of quads, a step every RowInterval ticks.
//
// All stages advance together, unless a row waits at the output.
module pru_rows (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            flush_i,
    input  logic            point_valid_i,
    output logic            point_ready_o,
    input  pru_pkg::point_t point_i,
    output logic            row_valid_o,
    input  logic            row_ready_i,
    output pru_pkg::row_t   row_o,
    output logic            busy_o,
    output logic            blocked_o,
    output logic            occupied_o
);

  localparam int Stages = pru_pkg::RowsStages;
  localparam int StepAt = 0;
  localparam int SpanAt = StepAt + 1;
  localparam int EndAt = SpanAt + (pru_pkg::HasSpans ? pru_pkg::SpanStages : 0);

  if (EndAt != Stages) begin : g_wrong_stages
    $error("pru_rows: its stages are not as many as the model's");
  end

  logic [Stages-1:0] step_en, steps;
  logic advance, resting, visible, unused_step_en;
  pru_pkg::row_t step;

  assign row_valid_o = steps[Stages-1] && visible;
  assign advance = !row_valid_o || row_ready_i;
  assign busy_o = advance && (point_valid_i || resting);
  assign blocked_o = !advance;
  assign occupied_o = steps != '0 || resting;
  assign unused_step_en = step_en[StepAt];

  pru_pacer #(
      .Interval(pru_pkg::RowInterval)
  ) u_pacer (
      .clk_i,
      .rst_ni,
      .advance_i(advance),
      .valid_i  (point_valid_i),
      .resting_o(resting)
  );

  pru_enables #(
      .Depth(Stages)
  ) u_enables (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i   (advance),
      .valid_i(point_valid_i && !resting),
      .en_o   (step_en),
      .held_o (steps)
  );

  pru_row_steps u_steps (
      .clk_i,
      .rst_ni,
      .flush_i,
      .en_i  (advance && !resting),
      .point_valid_i,
      .point_ready_o,
      .point_i,
      .step_o(step)
  );

  if (pru_pkg::HasSpans) begin : g_span
    pru_span u_span (
        .clk_i,
        .rst_ni,
        .flush_i,
        .en_i     (step_en[Stages-1:SpanAt]),
        .row_i    (step),
        .row_o,
        .visible_o(visible)
    );
  end else begin : g_whole_rows
    assign row_o   = step;
    assign visible = 1'b1;
  end

endmodule
