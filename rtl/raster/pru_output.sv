// Widens a quad from the output FIFO to the stream's layout, which is that of every configuration.
//
// A pixel that is no fragment has an alpha and a coverage of 0. What a feature that is left out
// would have given is filled in here, so that the FIFO need not hold it.
module pru_output (
    input  pru_pkg::quad_t      quad_i,
    output pru_pkg::quad_beat_t beat_o,
    output logic [3:0]          fragments_o
);

  localparam int Samples = pru_pkg::MaxSamples;
  localparam int CoverageBits = pru_pkg::CoverageBits;
  localparam int CoordWidth = pru_pkg::CoordWidth;

  logic [4*16-1:0] masks, coverages;
  logic [4*8-1:0] alphas;
  logic [2*32-1:0] s, t;

  for (genvar p = 0; p < 4; p++) begin : g_pixel
    logic [CoverageBits-1:0] coverage;
    logic [7:0] alpha;

    assign coverage = pru_pkg::HasSmooth ?
        CoverageBits'(64'(quad_i.coverages) >> CoverageBits * p) : {CoverageBits{1'b1}};
    assign alpha = pru_pkg::HasSmooth ? 8'(32'(quad_i.alphas) >> 8 * p) :
        pru_pkg::HasFade ? 8'(quad_i.alphas) : 8'(quad_i.payload.color >> 24);
    assign masks[16*p+:16] = 16'(Samples'(quad_i.masks >> Samples * p));
    assign fragments_o[p] = masks[16*p+:16] != '0;
    assign coverages[16*p+:16] = fragments_o[p] ? 16'(coverage) : '0;
    assign alphas[8*p+:8] = fragments_o[p] ? alpha : '0;
  end

  for (genvar i = 0; i < 2; i++) begin : g_coord
    assign s[32*i+:32] = 32'($signed(CoordWidth'(quad_i.s >> CoordWidth * i)));
    assign t[32*i+:32] = 32'($signed(CoordWidth'(quad_i.t >> CoordWidth * i)));
  end

  assign beat_o.tag = quad_i.payload.tag;
  assign beat_o.z = quad_i.payload.z;
  assign beat_o.color = quad_i.payload.color;
  assign beat_o.fade = 32'(pru_pkg::fade_of(quad_i.fade));
  assign beat_o.x = 16'({quad_i.quad_x, 1'b0});
  assign beat_o.y = 16'({quad_i.quad_y, 1'b0});
  assign beat_o.alpha = alphas;
  assign beat_o.mask = masks;
  assign beat_o.coverage = coverages;
  assign beat_o.s = s;
  assign beat_o.t = t;

endmodule
