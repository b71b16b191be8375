// pru_lines hands on the caps that earlier quads have left: a quad's left line is its neighbour's right one, its
// row's lines are those of the row's first quad, and a row's bottom line is the last top one or the probe's. The
// sides of the box are the probes'. That each unit gets the right line is left to the regression.
//
// cut: pru_lines/caps pru_lines/turn
module prove_lines #(
    localparam int Cap = pru_pkg::CapWidth
) (
    input  logic                            clk_i,
    input  logic                            advance_i,
    input  logic [pru_pkg::LinesStages-1:0] due_i,
    output logic [               5*Cap-1:0] bad_caps,
    output logic                            reach_a_probed_side
);

  logic rst_ni, takes, leading, trailing, has_left, has_right, has_bottom;
  logic [1:0] probe;
  logic [Cap-1:0] left, centre, right, bottom, middle, top;
  logic [Cap-1:0] right_q, bottom_q, middle_q, top_q, box_left_q, box_right_q;
  logic [2:0] known_q;  // The neighbour, and the two sides.

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  pru_lines dut (
      .clk_i, .rst_ni, .flush_i(1'b0), .advance_i, .due_i, .row_i('0), .row_starts_i(1'b0), .geometry_i('0),
      .turn_i('0), .square_i('0), .column_caps_o({right, centre, left}), .row_caps_o({top, middle, bottom}));

  (* hierconn *) wire [6:0] \dut.turn ;

  assign {leading, trailing, probe, has_left, has_right, has_bottom} = \dut.turn ;
  assign takes = advance_i && due_i[pru_pkg::LinesStages-1];

  always_ff @(posedge clk_i) begin
    if (takes) {right_q, bottom_q, middle_q} <= {right, bottom, middle};
    if (takes && probe == pru_pkg::ProbeLow) box_left_q <= centre;
    if (takes && probe == pru_pkg::ProbeRight) box_right_q <= centre;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {known_q, top_q} <= '0;
    else if (takes) begin
      known_q <= known_q | {1'b1, probe == pru_pkg::ProbeLow, probe == pru_pkg::ProbeRight};
      if (probe != pru_pkg::ProbeRight) top_q <= probe == pru_pkg::ProbeLow ? middle : top;
    end
  end

  assign bad_caps = {
    known_q[2] && !leading ? {left, bottom, middle} ^ {right_q, bottom_q, middle_q} : {3 * Cap{1'b0}},
    !leading ? top ^ top_q : bottom ^ (has_bottom ? top_q : {Cap{1'b0}}),
    (known_q[1] && leading && has_left ? left ^ box_left_q : {Cap{1'b0}}) |
        (known_q[0] && trailing && has_right ? right ^ box_right_q : {Cap{1'b0}})
  };
  assign reach_a_probed_side = &known_q && leading && has_left && left != 0;

endmodule
