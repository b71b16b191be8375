// pru_rows, around pru_row_steps and the arithmetic of pru_span: each step comes out once, in order,
// after a fixed number of ticks and unchanged but for its span, unless that is empty. A span lies
// in its box, is not empty, and is the whole box for all but a disc's row.
//
// cut: pru_rows/visible pru_rows/step pru_span/chord
module prove_rows (
    input  logic            clk_i,
    input  logic            flush_i,
    input  logic            point_valid_i,
    input  pru_pkg::point_t point_i,
    input  logic            row_ready_i,
    output logic [3:0]      bad_handshakes,
    output logic [511:0]    bad_row,
    output logic [27:0]     bad_box,
    output logic [1:0]      bad_span,
    output logic            reach_a_stalled_row
);

  localparam int Stages = pru_pkg::RowsStages;

  logic rst_ni, point_ready, row_valid, busy, blocked, occupied, advance, resting;
  logic [Stages-1:0] held;
  pru_pkg::row_t row, wanted, changed;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  pru_rows dut (
      .clk_i, .rst_ni, .flush_i, .point_valid_i, .point_ready_o(point_ready), .point_i,
      .row_valid_o(row_valid), .row_ready_i, .row_o(row), .busy_o(busy), .blocked_o(blocked),
      .occupied_o(occupied));

  (* hierconn *) wire [$bits(row)-1:0] \dut.step ;
  (* hierconn *) wire [$bits(point_i)-1:0] \dut.u_steps.point_i ;
  (* hierconn *) wire \dut.visible , \dut.u_steps.en_i , \dut.u_steps.point_valid_i ;
  (* hierconn *) wire \dut.u_steps.point_ready_o , \dut.u_steps.flush_i ;

  assign advance = !row_valid || row_ready_i;

  pru_rest_model #(.Interval(pru_pkg::RowInterval)) u_rest (
      .clk_i, .rst_ni, .advance_i(advance), .taken_i(point_valid_i && advance && !resting),
      .resting_o(resting));
  pru_shadow #(.Stages(Stages)) u_steps (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(point_valid_i && !resting),
      .data_i(1'b0), .held_o(held));

`ifdef HasSpans
  (* hierconn *) wire [$bits(row)-1:0] \dut.g_span.u_span.row ;
  (* hierconn *) wire \dut.g_span.u_span.visible_o ;
  logic [Stages*$bits(row)-1:0] taps;
  logic visible, is_cut;
  pru_pkg::row_t due, uncut, box_q;

  pru_shadow #(.Width($bits(row)), .Stages(Stages - 1)) u_rows (
      .clk_i, .rst_ni, .flush_i, .advance_i(advance), .valid_i(1'b0), .data_i(\dut.step ), .taps_o(taps),
      .data_o(wanted));

  // The box reaches the last stage unchanged, and that stage cuts it.
  assign due = taps[(Stages-2)*$bits(row)+:$bits(row)];
  assign {uncut, visible} = {\dut.g_span.u_span.row , \dut.g_span.u_span.visible_o };
  assign is_cut = pru_pkg::is_disc(box_q.shared.style.shape) && box_q.edges.probe == '0;
  always_ff @(posedge clk_i) if (advance) box_q <= uncut;

  assign bad_box = held[Stages-2] ? {uncut.first_x, uncut.last_x} ^ {due.first_x, due.last_x} : '0;
  assign bad_span = !held[Stages-1] ? '0 : {
    !is_cut && {visible, row.first_x, row.last_x} != {1'b1, box_q.first_x, box_q.last_x},
    visible && box_q.first_x <= box_q.last_x &&
        !(box_q.first_x <= row.first_x && row.first_x <= row.last_x && row.last_x <= box_q.last_x)
  };
`else
  assign wanted = \dut.step ;
  assign {bad_box, bad_span} = '0;
`endif

  always_comb begin
    changed = row ^ wanted;
    if (pru_pkg::HasSpans) {changed.first_x, changed.last_x} = '0;  // bad_span has these.
  end

  assign bad_handshakes = {
    row_valid != (held[Stages-1] && \dut.visible ),
    occupied != (held != '0 || resting),
    {busy, blocked} != {advance && (point_valid_i || resting), !advance},
    {\dut.u_steps.en_i , \dut.u_steps.point_valid_i , \dut.u_steps.point_ready_o ,
     \dut.u_steps.flush_i , \dut.u_steps.point_i } !=
    {advance && !resting, point_valid_i, point_ready, flush_i, point_i}
  };
  assign bad_row = held[Stages-1] ? changed : '0;
  assign reach_a_stalled_row = rst_ni && !advance;

endmodule
