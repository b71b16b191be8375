// pru_disc_samples, for any quad and room: a sample is covered exactly if the room at its place is not negative.
//
// map: registers_are_wires.v
module prove_samples (
    input  logic               clk_i,
    input  logic signed [16:0] dx_i,
    input  logic signed [16:0] dy_i,
    input  logic signed [22:0] room_i,
    input  logic        [ 2:0] samples_log2_i,
    output logic      [255:0] bad_masks,
    output logic               reach_half_a_pixel
);

  `include "pru_sprite_rule.svh"
  `include "units/pru_room_rule.svh"

  logic [63:0] masks;
  logic is_near;

  pru_disc_samples dut (.clk_i, .en_i({64{1'b1}}), .dx_i, .dy_i, .room_i, .samples_log2_i, .masks_o(masks));

  assign is_near = rule_is_near(room_i, dx_i, dy_i);

  for (genvar b = 0; b < 256; b++) begin : g_bit
    localparam int Log2 = 1 + b / 64;
    localparam int Place = b % 16 < 1 << Log2 ? rule_sample(Log2, b % 16) : 0;
    localparam int N = 16 * (b / 16 % 2) + Place / 16 - 16, M = 16 * (b / 32 % 2) + Place % 16 - 16;
    logic covered;

    if (b % 16 < 1 << Log2) begin : g_sample
      assign covered = rule_room(room_i, dx_i, dy_i, N, M) >= 0;
    end else begin : g_none
      assign covered = 1'b0;
    end
    assign bad_masks[b] = is_near && samples_log2_i == Log2 && masks[b%64] != covered;
  end

  assign reach_half_a_pixel = is_near && samples_log2_i == 2 && masks == 5;

endmodule
