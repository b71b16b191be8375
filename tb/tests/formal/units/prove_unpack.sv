// pru_unpack, for every float32 vertex and every state: the position is rounded down to a fine one, and the
// switches choose the shape, the size and the eye position as the manual's register map says.
module prove_unpack (
    input  logic [319:0] vertex_i,
    input  logic [447:0] state_i,
    output logic [  2:0] bad_position,
    output logic [  3:0] bad_switches,
    output logic         reach_a_negative_denormal
);

  `include "pru_sprite_rule.svh"

  pru_pkg::token_t token;
  logic signed [24:0] x, y;
  logic [92:0] eye;
  logic [31:0] size, control;
  logic [2:0] samples_log2;
  logic [1:0] shape;
  logic uses_distance, multisampling, attenuate, is_near;

  pru_unpack dut (
      .vertex_i, .state_i, .write_valid_i(1'b0), .write_index_i('0), .write_data_i('0), .token_o(token), .x_o(x),
      .y_o(y), .eye_o(eye), .uses_distance_o(uses_distance), .size_o(size));

  function automatic logic [31:0] register(input int index);
    register = state_i[32*index+:32];
  endfunction

  assign control = register(pru_pkg::RegControl);
  assign samples_log2 = state_i[64+:3] < 4 ? state_i[64+:3] : 3'd4;
  assign multisampling = control[pru_pkg::ControlMultisample] && samples_log2 > 0;
  assign attenuate = pru_pkg::HasAttenuation && control[pru_pkg::ControlAttenuate];
  assign shape = control[pru_pkg::ControlSquare] || (multisampling && !pru_pkg::HasSampled) ? 3 :
      multisampling ? 2 : pru_pkg::HasSmooth && control[pru_pkg::ControlSmooth];
  assign is_near = vertex_i[30:23] < 127 + 15 && vertex_i[62:55] < 127 + 15 && vertex_i[94:87] != 255;

  assign bad_position = {
    token.unreachable == is_near, is_near && x != rule_fixed(vertex_i[31:0]), is_near && y != rule_fixed(vertex_i[63:32])
  };
  assign bad_switches = {
    token[12:1] != {
      shape, samples_log2, multisampling, control[pru_pkg::ControlFlipT], attenuate,
      shape == 3 && control[pru_pkg::ControlSmallSprites], multisampling && control[pru_pkg::ControlFade],
      control[pru_pkg::ControlScissor], control[pru_pkg::ControlViewportCut]
    },
    size != (!control[pru_pkg::ControlVertexSize] ? register(pru_pkg::RegPointSize) :
             vertex_i[288] ? vertex_i[192+:32] : 32'h3f80_0000),
    eye != {vertex_i[160+:31], control[pru_pkg::ControlEyeZOnly] ? 62'd0 : {vertex_i[128+:31], vertex_i[96+:31]}},
    uses_distance != (attenuate && ((register(pru_pkg::RegAttenuationB) | register(pru_pkg::RegAttenuationC)) & 32'h7f80_0000) != 0)
  };
  assign reach_a_negative_denormal = vertex_i[31:0] == 32'h8000_0001 && x == -1;

endmodule
