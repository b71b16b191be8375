// Decides what the state means for a vertex, and converts its position; no stage of its own.
//
// No vertex enters while APB holds a write, so the state that APB keeps is right for each that does.
// A switch of a feature that is left out counts as clear. Without sampled discs, a multisampled
// point is a square. Twin of SetupUnit::decode_state, SetupUnit::snap and pru::Features::drawn.
module pru_unpack #(
    localparam int FineWidth = pru_pkg::PosWidth + 1
) (
    input  pru_pkg::vertex_beat_t  vertex_i,
    input  pru_pkg::state_t        state_i,
    input  logic                   write_valid_i,
    input  pru_pkg::index_t        write_index_i,
    input  logic [           31:0] write_data_i,
    output pru_pkg::token_t        token_o,
    output logic [  FineWidth-1:0] x_o,              // Fine, signed, rounded down.
    output logic [  FineWidth-1:0] y_o,
    output logic [       3*31-1:0] eye_o,            // Magnitudes, as float32.
    output logic                   uses_distance_o,  // Else b and c are 0, or attenuation is off.
    output logic [           31:0] size_o            // float32.
);

  localparam int FineBits = pru_pkg::SubpixelBits + 1;
  localparam logic [2:0] MaxSamplesLog2 = 3'($clog2(pru_pkg::MaxSamples));
  // No point reaches the framebuffer from 2^15 pixels away.
  localparam logic [7:0] FarExponent = 8'd127 + 8'd15;
  localparam logic [31:0] One = 32'h3f80_0000;

  // floor(value * 2^FineBits), for a value that is not far. A negative denormal must stay below 0,
  // so it is not flushed.
  function automatic logic [FineWidth-1:0] to_fine(input logic [31:0] value);
    logic signed [24:0] mantissa;
    logic [4:0] shift;
    mantissa = {1'b0, value[30:23] != '0, value[22:0]};
    if (value[31]) mantissa = -mantissa;
    shift   = value[30:23] < FarExponent - 8'd31 ? 5'd31 : 5'(FarExponent - value[30:23]);
    to_fine = FineWidth'($signed({mantissa, {FineBits{1'b0}}}) >>> 8 >>> shift);
  endfunction

  function automatic logic [7:0] exponent_of(input logic [31:0] value);
    exponent_of = 8'(value >> 23);
  endfunction

  logic [pru_pkg::ControlWidth-1:0] control;
  logic [2:0] asked_log2, samples_log2;
  logic [1:0] shape;
  logic multisampling, attenuate;
  logic [31:0] eye_x, eye_y, eye_z;  // Named, since Yosys misreads a cast of a struct's member here.

  assign control = pru_pkg::ControlWidth'(pru_pkg::word_of(state_i, pru_pkg::RegControl));
  assign asked_log2 = 3'(pru_pkg::word_of(state_i, pru_pkg::RegSamplesLog2));
  assign samples_log2 = asked_log2 > MaxSamplesLog2 ? MaxSamplesLog2 : asked_log2;
  assign multisampling = control[pru_pkg::ControlMultisample] && samples_log2 != '0;
  assign attenuate = pru_pkg::HasAttenuation && control[pru_pkg::ControlAttenuate];

  always_comb begin
    if (control[pru_pkg::ControlSquare]) shape = pru_pkg::ShapeSquare;
    else if (multisampling) begin
      shape = pru_pkg::HasSampled ? pru_pkg::ShapeSampledDisc : pru_pkg::ShapeSquare;
    end else if (pru_pkg::HasSmooth && control[pru_pkg::ControlSmooth]) begin
      shape = pru_pkg::ShapeSmooth;
    end else shape = pru_pkg::ShapeAliased;
  end

  assign token_o.word = pru_pkg::WritesInFlight != 0 && write_valid_i ? write_data_i : vertex_i.tag;
  assign token_o.index = write_index_i;
  assign token_o.style = {shape, samples_log2, multisampling, control[pru_pkg::ControlFlipT]};
  assign token_o.attenuate = attenuate;
  assign token_o.small_sprite =
      shape == pru_pkg::ShapeSquare && control[pru_pkg::ControlSmallSprites];
  assign token_o.fades = multisampling && control[pru_pkg::ControlFade];
  assign token_o.scissor = control[pru_pkg::ControlScissor];
  assign token_o.viewport_cut = control[pru_pkg::ControlViewportCut];
  assign token_o.unreachable = exponent_of(vertex_i.x) >= FarExponent ||
      exponent_of(vertex_i.y) >= FarExponent || exponent_of(vertex_i.z) == '1;

  assign {eye_z, eye_y, eye_x} = {vertex_i.eye_z, vertex_i.eye_y, vertex_i.eye_x};
  assign x_o = to_fine(vertex_i.x);
  assign y_o = to_fine(vertex_i.y);
  assign eye_o = {
    eye_z[30:0], control[pru_pkg::ControlEyeZOnly] ? 62'd0 : {eye_y[30:0], eye_x[30:0]}
  };
  assign uses_distance_o = attenuate &&
      exponent_of(pru_pkg::word_of(state_i, pru_pkg::RegAttenuationB) |
                  pru_pkg::word_of(state_i, pru_pkg::RegAttenuationC)) != '0;
  assign size_o = !control[pru_pkg::ControlVertexSize] ?
      pru_pkg::word_of(state_i, pru_pkg::RegPointSize) :
      vertex_i.size_written ? vertex_i.size : One;

  logic [65:0] unused_fields;
  assign unused_fields = {vertex_i.reserved, vertex_i.color, eye_z[31], eye_y[31], eye_x[31]};

endmodule
