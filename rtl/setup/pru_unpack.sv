// Takes a vertex or a register write, and decides what the state means for it; two stages.
//
// Owns CONTROL, SAMPLES_LOG2 and POINT_SIZE. Twin of SetupUnit::decode_state and SetupUnit::snap.
module pru_unpack (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic [     1:0] point_en_i,
    input  logic [     1:0] write_en_i,
    input  logic [   288:0] vertex_i,         // The vertex stream's TDATA, to its last used bit.
    input  pru_pkg::index_t write_index_i,
    input  logic [    31:0] write_data_i,
    output pru_pkg::token_t token_o,
    output logic [3*31-1:0] eye_o,            // Magnitudes, as float32.
    output logic            uses_distance_o,  // Else b and c are 0, or attenuation is off.
    output logic [    31:0] size_o            // float32.
);

  localparam int FineWidth = pru_pkg::PosWidth + 1;
  localparam int FineBits = pru_pkg::SubpixelBits + 1;
  localparam logic [2:0] MaxSamplesLog2 = 3'($clog2(pru_pkg::MaxSamples));
  // No point reaches the framebuffer from 2^15 pixels away.
  localparam logic [7:0] FarExponent = 8'd127 + 8'd15;
  localparam logic [31:0] One = 32'h3f80_0000;

  // floor(value * 2^FineBits). A negative denormal must stay below 0, so it is not flushed.
  function automatic logic [FineWidth-1:0] to_fine(input logic [31:0] value);
    logic signed [24:0] mantissa;
    logic [5:0] shift;
    mantissa = {1'b0, value[30:23] != '0, value[22:0]};
    if (value[31]) mantissa = -mantissa;
    shift   = value[30:23] < 8'd150 - 8'd63 ? 6'd63 : 6'(8'd150 - value[30:23]);
    to_fine = FineWidth'($signed({mantissa, {FineBits{1'b0}}}) >>> shift);
  endfunction

  logic [31:0] x_q, y_q, z_q, size_q, color_q, tag_q;
  logic [30:0] eye_x_q, eye_y_q, eye_z_q;
  logic size_written_q;
  pru_pkg::index_t index_q;

  logic [2:0] unused_eye_signs;
  assign unused_eye_signs = {vertex_i[191], vertex_i[159], vertex_i[127]};

  always_ff @(posedge clk_i) begin
    if (point_en_i[0]) begin
      x_q <= vertex_i[0+:32];
      y_q <= vertex_i[32+:32];
      z_q <= vertex_i[64+:32];
      eye_x_q <= vertex_i[96+:31];
      eye_y_q <= vertex_i[128+:31];
      eye_z_q <= vertex_i[160+:31];
      size_q <= vertex_i[192+:32];
      color_q <= vertex_i[224+:32];
      tag_q <= vertex_i[256+:32];
      size_written_q <= vertex_i[288];
    end
    if (write_en_i[0]) begin
      index_q <= write_index_i;
      tag_q   <= write_data_i;
    end
  end

  logic [pru_pkg::ControlWidth-1:0] control_q;
  logic [2:0] samples_log2_q;
  logic [31:0] point_size_q;
  logic has_b_q, has_c_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      control_q <= pru_pkg::ControlWidth'(pru_pkg::reset_value(pru_pkg::RegControl));
      samples_log2_q <= 3'(pru_pkg::reset_value(pru_pkg::RegSamplesLog2));
      point_size_q <= pru_pkg::reset_value(pru_pkg::RegPointSize);
      has_b_q <= pru_pkg::reset_value(pru_pkg::RegAttenuationB) != '0;
      has_c_q <= pru_pkg::reset_value(pru_pkg::RegAttenuationC) != '0;
    end else if (write_en_i[1]) begin
      case (index_q)
        pru_pkg::RegControl: control_q <= tag_q[pru_pkg::ControlWidth-1:0];
        pru_pkg::RegSamplesLog2:
        samples_log2_q <= tag_q[2:0] > MaxSamplesLog2 ? MaxSamplesLog2 : tag_q[2:0];
        pru_pkg::RegPointSize: point_size_q <= tag_q;
        pru_pkg::RegAttenuationB: has_b_q <= tag_q[30:23] != '0;
        pru_pkg::RegAttenuationC: has_c_q <= tag_q[30:23] != '0;
        default: ;
      endcase
    end
  end

  logic multisampling;
  logic [1:0] shape;

  always_comb begin
    multisampling = control_q[pru_pkg::ControlMultisample] && samples_log2_q != '0;
    if (control_q[pru_pkg::ControlSquare]) shape = pru_pkg::ShapeSquare;
    else if (multisampling) shape = pru_pkg::ShapeSampledDisc;
    else if (control_q[pru_pkg::ControlSmooth]) shape = pru_pkg::ShapeSmooth;
    else shape = pru_pkg::ShapeAliased;
  end

  always_ff @(posedge clk_i) begin
    if (point_en_i[1] || write_en_i[1]) begin
      token_o.payload <= {color_q, z_q, tag_q};
      token_o.index   <= index_q;
    end
    if (point_en_i[1]) begin
      token_o.style <= {shape, samples_log2_q, multisampling, control_q[pru_pkg::ControlFlipT]};
      token_o.attenuate <= control_q[pru_pkg::ControlAttenuate];
      token_o.small_sprite <=
          control_q[pru_pkg::ControlSquare] && control_q[pru_pkg::ControlSmallSprites];
      token_o.fades <= multisampling && control_q[pru_pkg::ControlFade];
      token_o.scissor <= control_q[pru_pkg::ControlScissor];
      token_o.viewport_cut <= control_q[pru_pkg::ControlViewportCut];
      token_o.unreachable <=
          x_q[30:23] >= FarExponent || y_q[30:23] >= FarExponent || z_q[30:23] == '1;
      token_o.x <= to_fine(x_q);
      token_o.y <= to_fine(y_q);

      eye_o <= {eye_z_q, control_q[pru_pkg::ControlEyeZOnly] ? 62'd0 : {eye_y_q, eye_x_q}};
      uses_distance_o <= control_q[pru_pkg::ControlAttenuate] && (has_b_q || has_c_q);
      if (!control_q[pru_pkg::ControlVertexSize]) size_o <= point_size_q;
      else size_o <= size_written_q ? size_q : One;
    end
  end

endmodule
