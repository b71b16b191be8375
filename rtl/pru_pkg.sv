// The configuration, the widths that follow from it, and what travels between the stages.
//
// Positions and sizes are in pixels. "Fine" values have one fraction bit more, to round with.
// "Grid" values have GridBits fraction bits, enough for a position, a radius and a sample offset.
// An "offset" is signed and runs from a point's centre, so it has SubpixelBits fraction bits.
`define PRU_HAS_FLUSH  // For assertions that also bind to a copy of the RTL without one.

package pru_pkg;

  // Included, because Yosys cannot read a package that refers to another.
`ifdef PRU_CHOSEN_CONFIG  // For a flow that keeps its configuration outside this folder.
  `include "pru_chosen_config.svh"
`else
  `include "pru_config.svh"
`endif
  `include "pru_registers.svh"

  localparam bit HasDiscs = HasSmooth || HasSampled;

  localparam int PixelWidth = 14;  // A pixel's column or row.
  localparam int PosWidth = 16 + SubpixelBits;  // Signed.
  localparam int GridPosWidth = 17 + GridBits;  // Signed.
  localparam int SizeWidth = $clog2(MaxSize + 1) + SizeFracBits;
  // The sign and integer bits of an offset: from a disc's centre to a line of a quad of its box.
  localparam int DiscWholeBits = $clog2((1 << RadiusLog2) + 3) + 1;
  // The same for a square, and for any shape.
  localparam int SquareWholeBits = $clog2(MaxSize / 2 + 4) + 1;
  localparam int WholeBits = DiscWholeBits > SquareWholeBits ? DiscWholeBits : SquareWholeBits;
  localparam int OffsetWidth = WholeBits + SubpixelBits;
  localparam int DiscOffsetWidth = DiscWholeBits + SubpixelBits;
  localparam int RadiusWidth = RadiusLog2 + 1 + GridBits;  // A disc's, on the grid.
  localparam int CapWidth = AreaBits + 1;  // An area modulo 2.
  localparam int ChordWidth = RadiusLog2 + 1 + SpanBits;  // Of pru_chord's operands and result.
  // r^2 - x^2 - y^2, as pru_room gives it. It changes by less than 2^RoomLog2 across a quad.
  localparam int RoomBits = (SubpixelBits > 5 ? SubpixelBits : 5) + 3;
  localparam int RoomLog2 = $clog2(4 * (1 << RadiusLog2) + 7);
  localparam int RoomWidth = RoomLog2 + 2 + RoomBits;  // Signed.

  // A field of a feature that is left out keeps one bit, since a struct can have no empty member.
  localparam int FadeWidth = HasFade ? FadeBits : 1;
  localparam int CoordWidth = HasCoords ? CoordBits + 3 + SmallSpriteBits : 1;  // Signed.
  localparam int MantissaWidth =
      !HasCoords ? 1 : CoordsByTable ? ReciprocalBits + 3 : 1 + SmallSpriteBits + ReciprocalBits;
  localparam int ShiftWidth = HasCoords ? $clog2(SizeWidth) : 1;
  localparam int CoveragesWidth = HasSmooth ? 4 * CoverageBits : 1;
  localparam int AlphasWidth = HasSmooth ? 4 * 8 : HasFade ? 8 : 1;

  // The stages that an operator of rtl/math takes. From an interval of 4 it loops: it takes its
  // operands in one stage, and then uses the same hardware in each of the next few.
  function automatic int mul_stages(input int interval);
    mul_stages = interval < 4 ? 1 : interval < 5 ? interval : 5;
  endfunction

  function automatic int squares_stages(input int count, input int interval);
    squares_stages = interval < 4 || count == 1 ? 1 : count + 1;
  endfunction

  // Of `steps` steps, each loop takes as many as the interval has room for.
  function automatic int loop_stages(input int steps, input int interval);
    loop_stages = interval < 4 ? steps : steps + (steps + interval - 2) / (interval - 1);
  endfunction

  function automatic int root_stages(input int width, input int interval);
    root_stages = width <= 7 ? 1 : loop_stages((width - 6) / 2, interval) + (interval < 4 ? 1 : 0);
  endfunction

  function automatic int divide_stages(input int bits, input int interval);
    divide_stages = loop_stages((bits + 1) / 2, interval);
  endfunction

  function automatic int larger(input int a, input int b);
    larger = a > b ? a : b;
  endfunction

  // The stages of each part, if the unit has it. Each module holds its number to the stages that it
  // names, and each pipeline holds the sum to the number that the model works with.
  localparam int DistanceStages =
      2 + squares_stages(3, SetupInterval) + root_stages(DistanceBits + 1, SetupInterval);
  localparam int AttenuationStages = mul_stages(SetupInterval) + 5;
  localparam int SizeStages = HasAttenuation ? mul_stages(SetupInterval) + 3 : 2;
  localparam int FadeStages = 3 + divide_stages(FadeRatioBits, SetupInterval);
  localparam int BoundsStages =
      HasSpans ? 3 + mul_stages(SetupInterval) + root_stages(ChordWidth, SetupInterval) : 2;
  localparam int ReciprocalStages =
      2 + divide_stages(1 + SmallSpriteBits + ReciprocalBits, SetupInterval);
  localparam int ReciprocalTableStages = 2;
  localparam int SpanStages = 2 + mul_stages(RowInterval) + root_stages(ChordWidth, RowInterval);
  localparam int CapTableStages = 5 + divide_stages(CapIndexBits - 1, 1);
  localparam int CapCordicStages =
      7 + root_stages(RadiusLog2 + 1 + ChordBits, 1) + (CordicSteps + 1) / 2;
  localparam int LineStages = CapsByTable ? CapTableStages : CapCordicStages;
  localparam int RoomStages = 2 + squares_stages(2, QuadInterval);
  localparam int DiscSamplesStages = QuadInterval < 4 ? 3 : 6;
  localparam int LinesStages = larger((QuadInterval < 3 ? QuadInterval : 3) + LineStages + 1,
                                      HasSampled ? RoomStages + DiscSamplesStages : 0);
  localparam int DiscsStages = HasSmooth ? LinesStages : RoomStages + DiscSamplesStages;
  localparam int CoordsStages = mul_stages(QuadInterval) + 1;
  localparam int CoordsTableStages = 2;

  localparam logic [1:0] ShapeAliased = 2'd0;
  localparam logic [1:0] ShapeSmooth = 2'd1;
  localparam logic [1:0] ShapeSampledDisc = 2'd2;
  localparam logic [1:0] ShapeSquare = 2'd3;

  // A probe is a quad that draws nothing. It has pru_lines evaluate the outer lines of a smooth
  // disc's box, where the clip box has moved them into the disc.
  localparam logic [1:0] ProbeNone = 2'd0;
  localparam logic [1:0] ProbeLow = 2'd1;  // The left line and the bottom one.
  localparam logic [1:0] ProbeRight = 2'd2;

  // The TDATA of the three streams; docs/reference/interfaces.md has the formats.
  typedef struct packed {
    logic [30:0] reserved;
    logic        size_written;
    logic [31:0] tag;
    logic [31:0] color;
    logic [31:0] size;
    logic [31:0] eye_z;
    logic [31:0] eye_y;
    logic [31:0] eye_x;
    logic [31:0] z;
    logic [31:0] y;
    logic [31:0] x;
  } vertex_beat_t;

  typedef struct packed {
    logic [15:0] shape;
    logic [15:0] fade;
    logic [31:0] derived;
    logic [31:0] width;
    logic [31:0] y;
    logic [31:0] x;
    logic [31:0] tag;
  } setup_beat_t;

  typedef struct packed {
    logic [2*32-1:0] t;
    logic [2*32-1:0] s;
    logic [4*16-1:0] coverage;
    logic [4*16-1:0] mask;
    logic [4*8-1:0]  alpha;
    logic [15:0]     y;
    logic [15:0]     x;
    logic [31:0]     fade;
    logic [31:0]     color;
    logic [31:0]     z;
    logic [31:0]     tag;
  } quad_beat_t;

  // Vertex data that reaches each quad unchanged.
  typedef struct packed {
    logic [31:0] color;
    logic [31:0] z;
    logic [31:0] tag;
  } payload_t;

  // The state that the raster stages need.
  typedef struct packed {
    logic [1:0] shape;
    logic [2:0] samples_log2;
    logic       multisampling;
    logic       flip_t;
  } style_t;

  typedef logic [RegIndexWidth-1:0] index_t;  // Of a state register.

  typedef logic [32*Registers-1:0] state_t;  // Register n is in bits 32 n and up.

  // What the stages of setup read of a point or of a register write.
  typedef struct packed {
    logic [31:0] word;   // A point's tag, or the data of a write.
    index_t      index;  // Of a write. The rest is a point's.
    style_t      style;
    logic        attenuate;
    logic        small_sprite;
    logic        fades;
    logic        scissor;
    logic        viewport_cut;
    logic        unreachable;
  } token_t;

  // What every quad of a point has in common.
  typedef struct packed {
    payload_t             payload;
    style_t               style;
    logic [FadeWidth-1:0] fade;
  } shared_t;

  // The reciprocal of a square's width, as pru_reciprocal or pru_reciprocal_table gives it.
  typedef struct packed {
    logic [MantissaWidth-1:0] mantissa;
    logic [ShiftWidth-1:0]    shift;
  } scale_t;

  // The pixels that a point reaches along one axis, cut to the clip box; inclusive.
  typedef struct packed {
    logic [PosWidth-1:0]   centre;
    logic [PixelWidth-1:0] first;
    logic [PixelWidth-1:0] last;
    logic                  cut_low;   // The outer line of the first quad crosses the shape.
    logic                  cut_high;  // That of the last does.
  } extent_t;

  // A point whose bounding box meets the clip box.
  typedef struct packed {
    shared_t              shared;
    scale_t               scale;
    logic [SizeWidth-1:0] width;
    extent_t              x;
    extent_t              y;
  } point_t;

  // Which lines around a smooth disc's row an earlier probe or row has evaluated.
  typedef struct packed {
    logic [1:0] probe;  // Whether this is a probe itself.
    logic       left;
    logic       right;
    logic       bottom;
  } edges_t;

  // A row of quads.
  typedef struct packed {
    shared_t                shared;
    scale_t                 scale;
    logic [SizeWidth-1:0]   width;
    logic [PosWidth-1:0]    x;
    logic [OffsetWidth-1:0] dy;        // From the point's centre to the row's middle line.
    logic [PixelWidth-1:0]  first_x;   // The pixels that the shape may reach in it; inclusive.
    logic [PixelWidth-1:0]  last_x;
    logic [PixelWidth-2:0]  quad_y;
    logic [1:0]             row_mask;  // Which of its two rows of pixels lie in the box.
    edges_t                 edges;
  } row_t;

  // A quad that the walk has reached. Pixel p is column p % 2 of row p / 2.
  typedef struct packed {
    shared_t               shared;
    logic [PixelWidth-2:0] quad_x;
    logic [PixelWidth-2:0] quad_y;
    logic [3:0]            pixels;  // Those that can be fragments.
  } place_t;

  // Where that quad lies in its shape.
  typedef struct packed {
    logic [OffsetWidth-1:0] dx;  // From the point's centre to the quad's.
    logic [OffsetWidth-1:0] dy;
    logic [SizeWidth-1:0]   width;
    scale_t                 scale;
    style_t                 style;
  } geometry_t;

  // Where it lies in its row.
  typedef struct packed {
    logic   leading;
    logic   trailing;
    edges_t edges;
  } turn_t;

  // A quad in the output FIFO. pru_output widens it.
  typedef struct packed {
    payload_t                  payload;
    logic [FadeWidth-1:0]      fade;
    logic [PixelWidth-2:0]     quad_x;
    logic [PixelWidth-2:0]     quad_y;
    logic [4*MaxSamples-1:0]   masks;
    logic [AlphasWidth-1:0]    alphas;
    logic [CoveragesWidth-1:0] coverages;
    logic [2*CoordWidth-1:0]   s;
    logic [2*CoordWidth-1:0]   t;
  } quad_t;

  // A long sum starts from this, and ends by adding 1. Every partial sum then has the full width,
  // without which Yosys gives some of them a carry chain of their own.
  localparam logic [63:0] MinusOne = 64'hffff_ffff_ffff_ffff;

  // The part of a * b / 2^dropped that comes from bits [from, to) of b. It has no adders for the
  // bits below the result's: a is rounded down first, which loses less than 2^(to - from).
  function automatic logic [63:0] cut_piece(input logic [63:0] a, input logic [63:0] b,
                                            input int from, input int to, input int dropped);
    cut_piece = (dropped < 0 ? a << -dropped : a >> (dropped - from)) *
        (b << (64 - to) >> (64 - to + from));
  endfunction

  // About a * b / 2^dropped, from three pieces of b. The pieces have `piece` bits, but all of
  // b from bit `dropped` up is one, which is exact. Twin of pru::fixed::cut_product.
  function automatic logic [63:0] cut_product(input logic [63:0] a, input logic [63:0] b,
                                              input int piece, input int dropped);
    int first, second;
    first = dropped < 0 ? 0 : piece < dropped ? piece : dropped;
    second = dropped < 0 ? 0 : 2 * piece < dropped ? 2 * piece : dropped;
    cut_product = MinusOne + cut_piece(a, b, 0, first, dropped) +
        cut_piece(a, b, first, second, dropped) + cut_piece(a, b, second, 64, dropped) + 64'd1;
  endfunction

  // Where bit b of a quad's masks samples, in sixteenths from the quad's corner. The tables are
  // Vulkan's standard locations: one hex digit a sample, sample 0 last.
  function automatic int sample_x(input int samples, input int b);
    logic [63:0] digits;
    case (samples)
      16: digits = 64'h1ef0_2486_bda3_c579;
      8: digits = 64'hfb13_5d79;
      4: digits = 64'ha2e6;
      default: digits = 64'h4c;
    endcase
    sample_x = 16 * (b / MaxSamples % 2) + 32'(digits[4*(b%MaxSamples)+:4]);
  endfunction

  function automatic int sample_y(input int samples, input int b);
    logic [63:0] digits;
    case (samples)
      16: digits = 64'h0f48_c21e_3bd6_7a59;
      8: digits = 64'h1f7d_39b5;
      4: digits = 64'hea62;
      default: digits = 64'h4c;
    endcase
    sample_y = 16 * (b / MaxSamples / 2) + 32'(digits[4*(b%MaxSamples)+:4]);
  endfunction

  function automatic logic [31:0] word_of(input logic [32*Registers-1:0] state,
                                          input logic [RegIndexWidth-1:0] index);
    word_of = 32'(state >> 32 * index);
  endfunction

  function automatic logic is_disc(input logic [1:0] shape);
    is_disc = HasDiscs && (shape == ShapeSmooth || shape == ShapeSampledDisc);
  endfunction

  function automatic logic is_smooth(input logic [1:0] shape);
    is_smooth = HasSmooth && shape == ShapeSmooth;
  endfunction

  function automatic logic [FadeBits-1:0] fade_of(input logic [FadeWidth-1:0] field);
    fade_of = HasFade ? FadeBits'(field) : {FadeBits{1'b1}};
  endfunction

  // A position on the grid.
  function automatic logic [GridPosWidth-1:0] grid_position(input logic [PosWidth-1:0] position);
    grid_position = GridPosWidth'($signed(position)) << (GridBits - SubpixelBits);
  endfunction

  // Half a width, on the grid.
  function automatic logic [GridPosWidth-1:0] grid_radius(input logic [SizeWidth-1:0] width);
    grid_radius = GridPosWidth'(width) << (GridBits - 1 - SizeFracBits);
  endfunction

  // A disc's radius with SpanBits fraction bits, and a little too large.
  function automatic logic [ChordWidth-1:0] span_radius(input logic [SizeWidth-1:0] width);
    span_radius = ChordWidth'(grid_radius(width) >> (GridBits - SpanBits)) + 1'b1;
  endfunction

  // A position with SpanBits fraction bits, rounded down.
  function automatic logic [16+SpanBits:0] span_position(input logic [PosWidth-1:0] position);
    span_position = (17 + SpanBits)'(grid_position(position) >> (GridBits - SpanBits));
  endfunction

  // The first and the last pixel that may lie within a half chord of a centre; both are signed.
  // Twin of pru::fixed::SpanUnit::around.
  function automatic logic [16:0] span_first(input logic [PosWidth-1:0] centre,
                                             input logic [ChordWidth-1:0] chord);
    span_first = 17'((span_position(centre) - (17 + SpanBits)'(chord) - 1'b1) >> SpanBits);
  endfunction

  function automatic logic [16:0] span_last(input logic [PosWidth-1:0] centre,
                                            input logic [ChordWidth-1:0] chord);
    span_last = 17'((span_position(centre) + (17 + SpanBits)'(chord) + 1'b1) >> SpanBits);
  endfunction

  // From a centre to the grid line that has the given number.
  function automatic logic [OffsetWidth-1:0] offset_to(input logic [PixelWidth-1:0] line,
                                                       input logic [PosWidth-1:0] centre);
    offset_to = OffsetWidth'((PosWidth'(line) << SubpixelBits) - centre);
  endfunction

  function automatic logic [9:0] largest_exponent(input logic [9:0] a, input logic [9:0] b,
                                                  input logic [9:0] c);
    largest_exponent = a >= b && a >= c ? a : b >= c ? b : c;
  endfunction

  // A float32 above 0, infinity included and denormals not.
  function automatic logic is_positive(input logic [31:0] value);
    is_positive = value >= 32'h0080_0000 && value <= 32'h7f80_0000;
  endfunction

  function automatic logic is_nan(input logic [31:0] value);
    is_nan = (value & 32'h7fff_ffff) > 32'h7f80_0000;
  endfunction

  // A float32 as a fine size: rounded down, and saturating. One that is not above 0 counts as 0.
  function automatic logic [SizeWidth:0] fine_size(input logic [31:0] value,
                                                   input logic nan_is_largest);
    // Not '1, which Yosys reads as 1 when it evaluates this for a reset value.
    if (nan_is_largest && is_nan(value)) fine_size = {(SizeWidth + 1) {1'b1}};
    else if (!is_positive(value)) fine_size = '0;
    else if (value[30:23] >= 8'(127 + SizeWidth - SizeFracBits)) begin
      fine_size = {(SizeWidth + 1) {1'b1}};
    end else begin
      fine_size = (SizeWidth + 1)'(
          {1'b1, value[22:0], {(SizeFracBits + 1) {1'b0}}} >> (8'd150 - value[30:23]));
    end
  endfunction

endpackage
