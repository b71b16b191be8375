// pru_row_steps gives each row of a point's box once, in order, and no other, after at most two
// probes, which have no pixel. The widths are the real ones.
module prove_row_steps (
    input logic            clk_i,
    input logic            rst_ni,
    input logic            flush_i,
    input logic            en_i,
    input logic            valid_i,
    input pru_pkg::point_t point_i
);

  localparam int PixelWidth = pru_pkg::PixelWidth;

  pru_pkg::point_t point_q;
  pru_pkg::row_t step;
  logic ready;

  pru_row_steps dut (
      .clk_i, .rst_ni, .flush_i, .en_i, .point_valid_i(valid_i), .point_ready_o(ready),
      .point_i, .step_o(step));

  logic stepped_q;  // step is new, and belongs to point_q.
  logic open_q;  // point_q has more steps to come.
  logic is_row, smooth;
  logic [1:0] probes_before_q, probes, wanted;  // A bit for ProbeLow, and one for ProbeRight.
  logic [PixelWidth+1:0] rows_before_q, rows, row, last_row;

  assign is_row = stepped_q && step.edges.probe == pru_pkg::ProbeNone;
  assign rows = rows_before_q + is_row;
  assign probes = probes_before_q | (stepped_q ? step.edges.probe : '0);
  assign row = (point_q.y.first >> 1) + rows_before_q;
  assign last_row = point_q.y.last >> 1;
  assign smooth = point_q.shared.style.shape == pru_pkg::ShapeSmooth && pru_pkg::HasSmooth;
  assign wanted = smooth ? {point_q.x.cut_high, point_q.x.cut_low || point_q.y.cut_low} : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {stepped_q, open_q, rows_before_q, probes_before_q} <= '0;
    end else if (flush_i) begin
      {stepped_q, open_q, rows_before_q, probes_before_q} <= '0;
    end else begin
      stepped_q <= en_i && valid_i;
      if (en_i && valid_i) open_q <= !ready;
      {rows_before_q, probes_before_q} <= open_q ? {rows, probes} : '0;
    end
  end

  always_ff @(posedge clk_i) if (en_i && valid_i) point_q <= point_i;

  // A step stays while the next stage waits.
  logic rested_q = 1'b0;
  pru_pkg::row_t step_q;

  always_ff @(posedge clk_i) {rested_q, step_q} <= {!(en_i && valid_i), step};
  always_comb step_stays : assert (!rested_q || step == step_q);

  // The box is not empty, and a point stays until it is taken: prove_setup and prove_unit show both.
  initial assume (!rst_ni);
  always_comb assume (point_i.y.first <= point_i.y.last && (!open_q || point_i == point_q));

  function automatic logic in_box(input logic [PixelWidth+2:0] y);
    in_box = y >= point_q.y.first && y <= point_q.y.last;
  endfunction

  always_comb begin
    ready_with_a_step : assert (!ready || en_i);
    if (stepped_q) begin
      rows_in_order : assert (step.quad_y == row);
      in_bounds : assert (row <= last_row);
      ends_with_last_row : assert (open_q == !(is_row && row == last_row));
      point_unchanged :
      assert ({step.shared, step.scale, step.x, step.width} ==
              {point_q.shared, point_q.scale, point_q.x.centre, point_q.width});
      if (is_row) begin
        mask_is_the_box : assert (step.row_mask == {in_box({row, 1'b1}), in_box({row, 1'b0})});
        offset_of_the_row :
        assert (step.dy == pru_pkg::OffsetWidth'({row, 1'b1, {pru_pkg::SubpixelBits{1'b0}}} - point_q.y.centre));
        whole_row : assert ({step.first_x, step.last_x} == {point_q.x.first, point_q.x.last});
        probes_came_first : assert (probes == wanted);
      end else begin
        probe_draws_nothing : assert (step.row_mask == '0 && step.first_x == step.last_x);
        each_probe_once : assert ((step.edges.probe & (probes_before_q | ~wanted)) == '0);
      end
      slowest_two_rows : cover (!open_q && rows == 2 && probes == {2{pru_pkg::HasSmooth}});
      single_step : cover (!open_q && rows == 1 && probes == '0);
      top_of_the_screen : cover (!open_q && rows == 2 && &step.quad_y);
    end
  end

`ifdef LEMMAS
  (* hierconn *) wire \dut.first_row_q , \dut.low_probed_q , \dut.right_probed_q ;
  (* hierconn *) wire [PixelWidth-2:0] \dut.next_row_q ;

  always_comb begin
    assert (\dut.low_probed_q == open_q);
    assert (\dut.first_row_q == (!open_q || rows == 0));
    assert (\dut.right_probed_q == (open_q && (rows != 0 || probes[1])));
    if (open_q) begin
      assert (rows_before_q <= last_row && row + is_row <= last_row);
      assert (rows == 0 || \dut.next_row_q == row + is_row);
      assert (probes == {wanted[1] && \dut.right_probed_q , wanted[0]});
      assert (rows == 0 || probes == wanted);
    end
  end
`endif

endmodule
