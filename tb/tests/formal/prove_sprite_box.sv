// The sprite preset's setup follows the rule, for every float32 vertex and every state: a point has the
// rule's centre, width and shape, and its box has exactly the pixels of the clip box that it reaches.
// prove_row_steps and prove_walk visit each of those once, and prove_sprite_masks has their masks.
//
// The unit is never reset here, so it starts in any state, and one passage stands for all. It never
// stalls: prove_frozen shows that a stall changes nothing.
module prove_sprite_box (
    input  logic         clk_i,
    input  logic         vertex_valid_i,
    input  logic [319:0] vertex_i,
    input  logic [ 29:0] pixel_i,        // Any.
    output logic [  1:0] bad_point,
    output logic [  1:0] bad_columns,
    output logic [  1:0] bad_rows,
    output logic         reach_a_clipped_square
);

  `include "pru_sprite_rule.svh"

  localparam int Stages = pru_pkg::SetupStages;

  logic rst_ni, offered, valid;
  logic [447:0] state_q;
  pru_pkg::point_t point;

  pru_any_reset u_reset (.clk_i, .rst_no(rst_ni));

  // prove_setup shows that the state changes only while no point is inside.
  always_ff @(posedge clk_i) state_q <= state_q;

  pru_setup dut (
      .clk_i, .rst_ni(1'b1), .flush_i(1'b0), .vertex_valid_i, .vertex_i, .state_i(state_q), .write_valid_i(1'b0),
      .write_index_i('0), .write_data_i('0), .point_valid_o(offered), .point_ready_i(1'b1), .point_o(point));

  logic [31:0] control, size;
  logic [2:0] samples_log2;
  logic square, multisampling, is_near, was_near;
  logic signed [27:0] x, y, width;
  logic [Stages-1:0] held;
  logic [1:0] due, reached, in_box;
  logic signed [23:0] centre_x, centre_y;

  assign control = state_q[0+:32];
  assign samples_log2 = state_q[64+:3] < 4 ? state_q[64+:3] : 3'd4;
  assign multisampling = control[2] && samples_log2 > 0;
  assign square = control[1] || multisampling;
  assign size = !control[5] ? state_q[96+:32] : vertex_i[288] ? vertex_i[192+:32] : 32'h3f80_0000;
  // No point reaches the framebuffer from 2^16 pixels away, and one that is not finite is discarded.
  assign is_near = vertex_i[30:23] < 127 + 16 && vertex_i[62:55] < 127 + 16 && vertex_i[94:87] != 255;

  pru_shadow #(.Width(85), .Stages(Stages)) u_rule (
      .clk_i, .rst_ni, .flush_i(1'b0), .advance_i(1'b1), .valid_i(vertex_valid_i), .held_o(held),
      .data_i({is_near, rule_snap(rule_fixed(vertex_i[0+:32]), square),
               rule_snap(rule_fixed(vertex_i[32+:32]), square), rule_width(size, square)}),
      .data_o({was_near, x, y, width}));

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    localparam int Half = 16 * axis;
    logic [14:0] pixel;
    logic in_clip;

    assign pixel = pixel_i[15*axis+:15];
    assign in_clip = pixel < 16384 && pixel < state_q[32+Half+:15] &&
        (!control[8] || (state_q[320+Half+:15] <= pixel && pixel < state_q[352+Half+:15])) &&
        (!control[9] || (state_q[384+Half+:15] <= pixel && pixel < state_q[416+Half+:15]));
    assign due[axis] = in_clip && rule_reaches(axis == 0 ? x : y, width, square, multisampling, pixel);
    // The same from the point's own centre and width, which bad_point holds to the rule's.
    assign reached[axis] = in_clip && rule_reaches({27'(axis == 0 ? centre_x : centre_y), 1'b0},
                                                   {7'b0, point.width, 1'b0}, square, multisampling, pixel);
    assign in_box[axis] = axis == 0 ? point.x.first <= pixel && pixel <= point.x.last :
        point.y.first <= pixel && pixel <= point.y.last;
  end

  assign {centre_x, centre_y} = {point.x.centre, point.y.centre};

  assign valid = offered && held[Stages-1];
  assign bad_point = {
    held[Stages-1] && !valid && was_near && &due,
    valid && {1'b1, 27'(centre_x), 27'(centre_y), 7'b0, point.width, point.shared.style[6:1]} !=
        {was_near, x[27:1], y[27:1], width[27:1], {2{square}}, samples_log2, multisampling}
  };
  assign bad_columns = {valid && in_box[0] && !reached[0], valid && !in_box[0] && reached[0]};
  assign bad_rows = {valid && in_box[1] && !reached[1], valid && !in_box[1] && reached[1]};
  assign reach_a_clipped_square = rst_ni && valid && multisampling && x < 0 && in_box[0] && pixel_i[14:0] == 9;

endmodule
