// pru_span shows only completed rows, with spans inside the point's box; and no empty span, which
// the walk could not end. A disc must reach the row: the row holds its centre, or has a chord on
// an outer line. The widths are the real ones.
module prove_span (
    input logic                            clk_i,
    input logic                            rst_ni,
    input pru_pkg::step_t                  step_i,
    input logic [pru_pkg::RadiusWidth-1:0] chord_i,
    input logic [   pru_pkg::CapWidth-1:0] cap_i,
    input logic [   pru_pkg::CapWidth-1:0] quarter_i
);

  localparam int Stages = 3;
  localparam int RadiusWidth = pru_pkg::RadiusWidth;

  logic [Stages-1:0] en;
  logic done, visible, disc, completes, reaches;
  logic [RadiusWidth-1:0] top_chord, middle_chord, bottom_chord, radius;
  pru_pkg::step_t step;
  pru_pkg::row_t row;

  initial assume (!rst_ni);
  always_comb assume (step_i.first_x <= step_i.last_x);

  pru_operand_model #(.Width($bits(step)), .Stages(Stages)) u_model (
      .clk_i, .rst_ni, .operands_i(step_i), .en_o(en), .done_o(done), .operands_o(step));

  pru_span dut (
      .clk_i, .rst_ni, .en_i(en), .step_i, .chord_i, .cap_i, .quarter_i, .row_o(row),
      .visible_o(visible));

  assign disc = pru_pkg::is_disc(step.shared.style.shape);
  assign completes = step.kind == pru_pkg::StepTop || step.kind == pru_pkg::StepLast;
  assign {top_chord, middle_chord, bottom_chord} = row.chords;
  assign radius = pru_pkg::grid_radius(step.width);
  assign reaches = step.y >> (pru_pkg::SubpixelBits + 1) == step.quad_y ? radius != '0 :
      top_chord != '0 || bottom_chord != '0;

  always_comb begin
    if (done && visible) begin
      completed : assert (completes);
      same_row : assert ({row.quad_y, row.row_mask} == {step.quad_y, step.row_mask});
      in_the_box : assert (row.first_x >= step.first_x && row.last_x <= step.last_x);
      not_empty : assert (row.first_x <= row.last_x || (disc && !reaches));
      narrowed : cover (reaches && row.first_x > step.first_x && row.last_x < step.last_x);
    end
    if (done && completes && !disc) begin
      whole_box : assert (visible && {row.first_x, row.last_x} == {step.first_x, step.last_x});
    end
    beside_the_box : cover (done && completes && reaches && !visible);
  end

endmodule
