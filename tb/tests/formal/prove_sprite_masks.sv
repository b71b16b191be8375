// The sprite preset's masks follow the rule, for every centre, width and sample count, at every pixel
// that the point reaches. The walk may be at any column here; prove_walk shows at which it is.
//
// The unit is never reset here, so it starts in any state, and one passage stands for all. It never
// stalls: prove_frozen shows that a stall changes nothing.
//
// cut: pru_walk/column
module prove_sprite_masks (
    input  logic               clk_i,
    input  logic               row_valid_i,
    input  pru_pkg::row_t      any_row_i,
    input  logic signed [23:0] y_i,
    input  logic        [ 1:0] pixel_i,       // Any of the quad's.
    input  logic        [ 3:0] sample_i,      // Any.
    output logic        [ 1:0] bad_mask,
    output logic               reach_a_sample_on_the_edge
);

  `include "pru_sprite_rule.svh"

  localparam int Stages = pru_pkg::CoverStages;

  logic rst_ni, square, multisampling, reached, covered, is_legal, was_legal, wanted;
  logic [2:0] samples_log2;
  logic [7:0] place;
  logic [5:0] mask_bit;
  logic [14:0] pixel_x, pixel_y;
  logic signed [23:0] centre_x;
  logic signed [27:0] x, y, width, sample_x, sample_y;
  logic [63:0] masks;
  logic [3:0] pixels;
  logic [Stages-1:0] held;
  pru_pkg::row_t row;
  pru_pkg::quad_t quad;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  // What prove_row_steps shows of a row.
  always_comb begin
    row = any_row_i;
    row.dy = {any_row_i.quad_y, 1'b1, 8'b0} - y_i;
  end

  pru_cover dut (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .row_valid_i, .row_i(row), .quad_ready_i(1'b1), .quad_o(quad));

  (* hierconn *) wire [12:0] \dut.u_walk.column ;
  (* hierconn *) wire [1:0] \dut.u_walk.columns ;

  assign centre_x = row.x;
  assign {x, y, width} = {27'(centre_x), 1'b0, 27'(y_i), 1'b0, 7'b0, row.width, 1'b0};
  assign {samples_log2, multisampling} = row.shared.style[4:1];
  assign square = row.shared.style[6];
  assign pixel_x = {1'b0, \dut.u_walk.column , pixel_i[0]};
  assign pixel_y = {1'b0, row.quad_y, pixel_i[1]};
  assign place = rule_sample(samples_log2, sample_i);
  assign {sample_x, sample_y} = {4'b0, pixel_x, place[7:4], 5'b0, 4'b0, pixel_y, place[3:0], 5'b0};
  assign reached = rule_reaches(x, width, square, multisampling, pixel_x) &&
      rule_reaches(y, width, square, multisampling, pixel_y);
  assign covered = sample_i >> samples_log2 == 0 &&
      (!multisampling || (rule_holds(x, width, sample_x) && rule_holds(y, width, sample_y)));

  // What prove_sprite_box shows of a point, and of each pixel of its box.
  assign pixels = {2{\dut.u_walk.columns }} & {{2{row.row_mask[1]}}, {2{row.row_mask[0]}}};
  assign is_legal = pixels[pixel_i] && reached && width <= 512 * 2048 && samples_log2 <= 4 &&
      row.shared.style[5] == square && (!multisampling || (square && samples_log2 > 0));

  pru_shadow #(.Width(8), .Stages(Stages)) u_rule (
      .clk_i, .rst_ni, .flush_i(1'b0), .advance_i(1'b1), .valid_i(row_valid_i),
      .held_o(held), .data_i({is_legal, covered, pixel_i, sample_i}), .data_o({was_legal, wanted, mask_bit}));

  assign masks = quad.masks;
  assign bad_mask = held[Stages-1] && was_legal ? {masks[mask_bit] && !wanted, !masks[mask_bit] && wanted} : '0;
  assign reach_a_sample_on_the_edge = is_legal && covered && multisampling && sample_x == x - (width >>> 1);

endmodule
