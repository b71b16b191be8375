// From a vertex to a point with a width, a fade factor and a bounding box; one a cycle.
//
// A register write goes down the same pipeline, and the stage that owns the register latches it,
// so it stays in order with the points. All stages advance together while ready_o is set, which
// is unless a visible point waits at the output. At most one of vertex_valid_i and write_valid_i
// is set. Twin of pru::fixed::SetupUnit.
module pru_setup (
    input  logic                          clk_i,
    input  logic                          rst_ni,
    output logic                          ready_o,
    input  logic                          vertex_valid_i,
    input  logic [                 288:0] vertex_i,
    input  logic                          write_valid_i,
    input  pru_pkg::index_t               write_index_i,
    input  logic [                  31:0] write_data_i,
    output logic                          point_valid_o,
    input  logic                          point_ready_i,
    output pru_pkg::point_t               point_o,
    output logic [pru_pkg::SizeWidth-1:0] derived_o,       // Beside point_o, for the setup port.
    output logic                          discard_o,       // A point ends here in this cycle.
    output logic                          occupied_o
);

  localparam int SizeWidth = pru_pkg::SizeWidth;
  localparam int DistanceBits = pru_pkg::DistanceBits;

  // The stage at which each part starts.
  localparam int DistanceAt = pru_pkg::UnpackLatency;
  localparam int AttenuationAt = DistanceAt + pru_pkg::DistanceLatency;
  localparam int SizeAt = AttenuationAt + pru_pkg::AttenuationLatency;
  localparam int FadeAt = SizeAt + pru_pkg::SizeLatency;
  localparam int ClampAt = FadeAt - 2;
  localparam int BoundsAt = FadeAt + pru_pkg::FadeLatency;
  localparam int Latency = BoundsAt + pru_pkg::BoundsLatency;

  logic [Latency-1:0] point_en, points, write_en, writes;
  logic visible;

  assign point_valid_o = points[Latency-1] && visible;
  assign discard_o = points[Latency-1] && !visible;
  assign ready_o = !point_valid_o || point_ready_i;
  assign occupied_o = points != '0 || writes != '0;

  pru_enables #(
      .Depth(Latency)
  ) u_points (
      .clk_i,
      .rst_ni,
      .en_i   (ready_o),
      .valid_i(vertex_valid_i),
      .en_o   (point_en),
      .held_o (points)
  );

  pru_enables #(
      .Depth(Latency)
  ) u_writes (
      .clk_i,
      .rst_ni,
      .en_i   (ready_o),
      .valid_i(write_valid_i),
      .en_o   (write_en),
      .held_o (writes)
  );

  logic [Latency-1:0] unused_en;
  assign unused_en = point_en | write_en;

  // The token, as it enters each part.
  pru_pkg::token_t at_distance, at_attenuation, at_clamp, at_fade, at_bounds;
  localparam int TokenWidth = $bits(at_distance);

  pru_delay #(
      .Width(TokenWidth),
      .Depth(AttenuationAt - DistanceAt)
  ) u_to_attenuation (
      .clk_i,
      .rst_ni,
      .en_i  (ready_o),
      .data_i(at_distance),
      .data_o(at_attenuation)
  );

  pru_delay #(
      .Width(TokenWidth),
      .Depth(ClampAt - AttenuationAt)
  ) u_to_clamp (
      .clk_i,
      .rst_ni,
      .en_i  (ready_o),
      .data_i(at_attenuation),
      .data_o(at_clamp)
  );

  pru_pipe #(
      .Width(TokenWidth),
      .Depth(FadeAt - ClampAt)
  ) u_to_fade (
      .clk_i,
      .en_i  (point_en[FadeAt-1:ClampAt] | write_en[FadeAt-1:ClampAt]),
      .data_i(at_clamp),
      .data_o(at_fade)
  );

  pru_delay #(
      .Width(TokenWidth),
      .Depth(BoundsAt - FadeAt)
  ) u_to_bounds (
      .clk_i,
      .rst_ni,
      .en_i  (ready_o),
      .data_i(at_fade),
      .data_o(at_bounds)
  );

  logic [3*31-1:0] eye;
  logic uses_distance;
  logic [31:0] unpacked_size, size;

  pru_unpack u_unpack (
      .clk_i,
      .rst_ni,
      .point_en_i     (point_en[DistanceAt-1:0]),
      .write_en_i     (write_en[DistanceAt-1:0]),
      .vertex_i,
      .write_index_i,
      .write_data_i,
      .token_o        (at_distance),
      .eye_o          (eye),
      .uses_distance_o(uses_distance),
      .size_o         (unpacked_size)
  );

  pru_delay #(
      .Width(32),
      .Depth(SizeAt - DistanceAt)
  ) u_to_size (
      .clk_i,
      .rst_ni,
      .en_i  (ready_o),
      .data_i(unpacked_size),
      .data_o(size)
  );

  logic [pru_pkg::DistanceLatency-1:0] distance_en, unused_distance_held;
  logic [7:0] exponent;
  logic [DistanceBits:0] length;
  logic [DistanceBits+2:0] square;

  pru_enables #(
      .Depth(pru_pkg::DistanceLatency)
  ) u_distant (
      .clk_i,
      .rst_ni,
      .en_i   (ready_o),
      .valid_i(points[DistanceAt-1] && uses_distance),
      .en_o   (distance_en),
      .held_o (unused_distance_held)
  );

  pru_distance u_distance (
      .clk_i,
      .en_i      (distance_en),
      .eye_i     (eye),
      .exponent_o(exponent),
      .length_o  (length),
      .square_o  (square)
  );

  logic [pru_pkg::RsqrtBits:0] factor;
  logic [9:0] shift;
  logic infinite;

  pru_attenuation u_attenuation (
      .clk_i,
      .rst_ni,
      .en_i         (point_en[SizeAt-1:AttenuationAt]),
      .write_i      (write_en[AttenuationAt]),
      .write_index_i(at_attenuation.index),
      .write_data_i (at_attenuation.payload.tag),
      .attenuate_i  (at_attenuation.attenuate),
      .exponent_i   (exponent),
      .length_i     (length),
      .square_i     (square),
      .factor_o     (factor),
      .shift_o      (shift),
      .infinite_o   (infinite)
  );

  logic [SizeWidth-1:0] derived, held_derived, width;

  pru_size u_size (
      .clk_i,
      .rst_ni,
      .en_i         (point_en[FadeAt-1:SizeAt]),
      .size_i       (size),
      .factor_i     (factor),
      .shift_i      (shift),
      .infinite_i   (infinite),
      .write_i      (write_en[ClampAt]),
      .write_index_i(at_clamp.index),
      .write_data_i (at_clamp.payload.tag),
      .shape_i      (at_clamp.style.shape),
      .small_i      (at_clamp.small_sprite),
      .attenuate_i  (at_clamp.attenuate),
      .derived_o    (derived)
  );

  logic [pru_pkg::FadeLatency-1:0] fading_en, unused_fading_held;
  logic [pru_pkg::FadeBits-1:0] fade;

  pru_enables #(
      .Depth(pru_pkg::FadeLatency)
  ) u_fading (
      .clk_i,
      .rst_ni,
      .en_i   (ready_o),
      .valid_i(points[FadeAt-1] && at_fade.fades),
      .en_o   (fading_en),
      .held_o (unused_fading_held)
  );

  pru_fade u_fade (
      .clk_i,
      .rst_ni,
      .en_i        (point_en[BoundsAt-1:FadeAt]),
      .fading_en_i (fading_en),
      .write_i     (write_en[FadeAt] && at_fade.index == pru_pkg::RegFadeThreshold),
      .write_data_i(at_fade.payload.tag),
      .disc_i      (pru_pkg::is_disc(at_fade.style.shape)),
      .derived_i   (derived),
      .derived_o   (held_derived),
      .width_o     (width),
      .fade_o      (fade)
  );

  pru_bounds u_bounds (
      .clk_i,
      .rst_ni,
      .en_i     (point_en[Latency-1:BoundsAt]),
      .write_i  (write_en[BoundsAt]),
      .token_i  (at_bounds),
      .width_i  (width),
      .fade_i   (fade),
      .point_o,
      .visible_o(visible)
  );

  pru_pipe #(
      .Width(SizeWidth),
      .Depth(Latency - BoundsAt)
  ) u_derived (
      .clk_i,
      .en_i  (point_en[Latency-1:BoundsAt]),
      .data_i(held_derived),
      .data_o(derived_o)
  );

endmodule
