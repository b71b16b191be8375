// pru_disc_samples, for any quad and room: a sample is covered exactly if the room at its place is not negative.
//
// A move of n sixteenths from x takes n x + 8 n^2 from the room, since offsets have 8 fraction bits and a room
// has 11. The proof follows three moves: to the first pixel, to its sample, and on to the other pixels. They take
// less than 2^21 together, and pru_room leaves that much spare.
module prove_samples #(
    parameter int Log2 = 4  // Of the number of samples.
) (
    input  logic               clk_i,
    input  logic signed [16:0] dx_i,
    input  logic signed [16:0] dy_i,
    input  logic signed [22:0] room_i,
    output logic        [ 2:0] bad_pixel,
    output logic        [ 2:0] bad_steps,
    output logic        [15:0] bad_samples,
    output logic        [63:0] bad_masks,
    output logic               reach_a_lone_sample
);

  `include "pru_sprite_rule.svh"

  logic [63:0] masks;

  pru_disc_samples dut (.clk_i, .en_i({64{1'b1}}), .dx_i, .dy_i, .room_i, .samples_log2_i(Log2), .masks_o(masks));

  (* hierconn *) wire [22:0] \dut.room_q ;
  (* hierconn *) wire [79:0] \dut.x_multiples_q , \dut.y_multiples_q ;
  (* hierconn *) wire [16*23-1:0] \dut.rooms ;

  function automatic logic [79:0] odd_multiples(input logic signed [16:0] v);
    odd_multiples = {20'((v <<< 3) - v + 20'sd0), 20'((v <<< 2) + v + 20'sd0), 20'((v <<< 1) + v + 20'sd0), 20'(v)};
  endfunction

  // -n v from those, less 1 if n > 0, since ~v is -v - 1.
  function automatic logic [22:0] taken(input int n, input logic [79:0] multiples);
    int size, twos;
    size = n < 0 ? -n : n;
    twos = size % 8 == 0 ? 3 : size % 4 == 0 ? 2 : 1 - size % 2;
    taken = n == 0 ? 23'sd0 : $signed(multiples[20*((size>>twos)/2)+:20]) <<< twos;
    if (n > 0) taken = ~taken;
  endfunction

  // A move of a pixel takes multiples of 16, so these are in that unit. They have 240 too little for each axis.
  (* hierconn *) wire [18:0] \dut.g_at_once.x_q , \dut.g_at_once.y_q , \dut.g_at_once.both_q ;
  logic [4*19-1:0] steps;

  assign steps = {\dut.g_at_once.both_q , \dut.g_at_once.y_q , \dut.g_at_once.x_q , 19'd0};
  assign bad_steps = {
    \dut.g_at_once.x_q != 19'(-\dut.x_multiples_q - 240),
    \dut.g_at_once.y_q != 19'(-\dut.y_multiples_q - 240),
    \dut.g_at_once.both_q != 19'(-(\dut.x_multiples_q [18:0] + \dut.y_multiples_q [18:0] + 480))
  };

  // The unit keeps the pixel's room 1024 short.
  assign bad_pixel = dx_i < -130 * 256 || dy_i < -130 * 256 ? '0 : {
    \dut.room_q != 23'(room_i + 8 * dx_i + 8 * dy_i - 8 * (64 + 64) - 1024),
    \dut.x_multiples_q != odd_multiples(dx_i - 128),
    \dut.y_multiples_q != odd_multiples(dy_i - 128)
  };

  for (genvar k = 0; k < 16; k++) begin : g_sample
    if (k < 1 << Log2) begin : g_present
      localparam int Place = rule_sample(Log2, k);
      localparam int N = Place / 16 - 8, M = Place % 16 - 8;
      logic [22:0] room;

      assign room = \dut.rooms [23*(N+8)+:23];
      assign bad_samples[k] = room != 23'(\dut.room_q + taken(N, \dut.x_multiples_q ) + taken(M, \dut.y_multiples_q ) +
                      ((N > 0) + (M > 0) + 1024 - 8 * (N * N + M * M)));

      for (genvar p = 0; p < 4; p++) begin : g_pixel
        localparam logic [18:0] Rest = p % 2 * (240 - 16 * N - 128) + p / 2 * (240 - 16 * M - 128);
        logic [18:0] left;
        assign left = room[22:4] + steps[19*p+:19] + Rest;
        assign bad_masks[4*k+p] = masks[16*p+k] == left[18];
      end
    end else begin : g_absent
      assign bad_samples[k] = 1'b0;
      assign bad_masks[4*k+:4] = {masks[48+k], masks[32+k], masks[16+k], masks[k]};
    end
  end

  assign reach_a_lone_sample = masks == 1;

endmodule
