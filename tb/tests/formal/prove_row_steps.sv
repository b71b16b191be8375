// pru_row_steps completes each row of a point's box once, in order, and no other; and it takes at
// most 2 steps a row and 2 more. The widths are the real ones.
module prove_row_steps (
    input logic            clk_i,
    input logic            rst_ni,
    input logic            en_i,
    input logic            valid_i,
    input pru_pkg::point_t point_i
);

  localparam int PixelWidth = pru_pkg::PixelWidth;

  pru_pkg::point_t point_q;
  pru_pkg::step_t step;
  logic [PixelWidth:0] line;
  logic ready;

  pru_row_steps dut (
      .clk_i, .rst_ni, .en_i, .point_valid_i(valid_i), .point_ready_o(ready), .point_i,
      .step_o(step), .line_o(line));

  logic stepped_q;  // step is new, and belongs to point_q.
  logic open_q;  // point_q has more steps to come.
  logic completes;
  logic [PixelWidth+1:0] steps_q, rows_before_q, rows, row, last_row;

  assign completes = stepped_q && (step.kind == pru_pkg::StepTop || step.kind == pru_pkg::StepLast);
  assign rows = rows_before_q + completes;
  assign row = (point_q.first_y >> 1) + rows_before_q;
  assign last_row = point_q.last_y >> 1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {stepped_q, open_q, rows_before_q} <= '0;
    end else begin
      stepped_q <= en_i && valid_i;
      if (en_i && valid_i) open_q <= !ready;
      rows_before_q <= open_q ? rows : '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (en_i && valid_i) begin
      point_q <= point_i;
      steps_q <= open_q ? steps_q + 1'b1 : 1'b1;
    end
  end

  // The box is not empty, and a point stays until it is taken.
  initial assume (!rst_ni);
  always_comb assume (point_i.first_y <= point_i.last_y && (!open_q || point_i == point_q));

  function automatic logic in_box(input logic [PixelWidth+2:0] y);
    in_box = y >= point_q.first_y && y <= point_q.last_y;
  endfunction

  always_comb begin
    if (stepped_q) begin
      rows_in_order : assert (step.quad_y == row);
      in_bounds : assert (row <= last_row);
      mask_is_the_box : assert (step.row_mask == {in_box({row, 1'b1}), in_box({row, 1'b0})});
      ends_with_last_row : assert (open_q == !(completes && row == last_row));
      last_row_marked : assert (step.last_row == (row == last_row));
      ends_in_time : assert (steps_q <= 2 * (rows_before_q + 1) + 2);
      line_of_its_kind :
      assert (line == (step.kind == pru_pkg::StepLeft ? point_q.first_x >> 1 << 1 :
                       step.kind == pru_pkg::StepBottom ? 2 * row :
                       step.kind == pru_pkg::StepTop ? 2 * row + 2 : 2 * row + 1));
      point_unchanged :
      assert ({step.shared, step.x, step.y, step.width, step.first_x, step.last_x} ==
              {point_q.shared, point_q.x, point_q.y, point_q.width, point_q.first_x, point_q.last_x});
      slowest_two_rows : cover (!open_q && rows == 2 && steps_q == 6);
      single_step : cover (!open_q && steps_q == 1);
      top_of_the_screen : cover (!open_q && rows == 2 && &step.quad_y);
    end
  end

`ifdef LEMMAS
  (* hierconn *) wire \dut.first_row_q , \dut.left_done_q , \dut.bottom_done_q , \dut.middle_done_q ;
  (* hierconn *) wire [PixelWidth-2:0] \dut.next_row_q ;

  always_comb begin
    assert (\dut.left_done_q == open_q);
    assert (\dut.first_row_q == (!open_q || rows == 0));
    assert (\dut.middle_done_q <= \dut.bottom_done_q && \dut.bottom_done_q <= open_q);
    if (open_q) begin
      assert (rows_before_q <= last_row && row + completes <= last_row);
      assert (rows == 0 || \dut.next_row_q == row + completes);
      assert (steps_q <= 2 * rows + 1 + \dut.bottom_done_q + \dut.middle_done_q );
    end
  end
`endif

endmodule
