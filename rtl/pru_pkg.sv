// The configuration, the widths that follow from it, and what travels between the stages.
//
// Positions and sizes are in pixels. "Fine" values have one fraction bit more, to round with.
// "Grid" values have GridBits fraction bits, enough for a position, a radius and a sample offset.
package pru_pkg;

  // Included, because Yosys cannot read a package that refers to another.
`ifdef PRU_CHOSEN_CONFIG  // For a flow that keeps its configuration outside this folder.
  `include "pru_chosen_config.svh"
`else
  `include "pru_config.svh"
`endif
  `include "pru_registers.svh"

  localparam int PixelWidth = 14;  // A pixel's column or row.
  localparam int PosWidth = 16 + SubpixelBits;  // Signed.
  localparam int GridPosWidth = 17 + GridBits;  // Signed.
  localparam int SizeWidth = $clog2(MaxSize + 1) + SizeFracBits;
  // From a disc's centre to a line of a quad that it reaches; signed, on the grid.
  localparam int DiscOffsetWidth = $clog2((1 << RadiusLog2) + 3) + 1 + GridBits;
  // The same for a square, and for any shape.
  localparam int SquareOffsetWidth = $clog2(MaxSize / 2 + 4) + 1 + GridBits;
  localparam int OffsetWidth =
      DiscOffsetWidth > SquareOffsetWidth ? DiscOffsetWidth : SquareOffsetWidth;
  localparam int RadiusWidth = RadiusLog2 + 1 + GridBits;  // A disc's, on the grid.
  localparam int CapWidth = AreaBits + 1;  // An area modulo 2.
  localparam int CoordWidth = CoordBits + 3 + SmallSpriteBits;  // Signed.
  // A reciprocal of a width: 1 at most, but for a small sprite.
  localparam int ReciprocalWidth = 1 + SmallSpriteBits + ReciprocalBits;
  localparam int ReciprocalStages = ReciprocalLatency + SmallSpriteLatency;

  localparam logic [1:0] ShapeAliased = 2'd0;
  localparam logic [1:0] ShapeSmooth = 2'd1;
  localparam logic [1:0] ShapeSampledDisc = 2'd2;
  localparam logic [1:0] ShapeSquare = 2'd3;

  // What a step of the rows stage evaluates. The last two complete a row of quads.
  localparam logic [2:0] StepLeft = 3'd0;  // The left line of the first column of quads.
  localparam logic [2:0] StepBottom = 3'd1;  // The lower line of the first row.
  localparam logic [2:0] StepMiddle = 3'd2;  // A row's middle line.
  localparam logic [2:0] StepTop = 3'd3;  // A row's upper line.
  localparam logic [2:0] StepLast = 3'd4;  // The middle line of a row in which the disc ends.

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

  // A point, or a register write with its data in payload.tag, on its way through setup.
  typedef struct packed {
    payload_t          payload;
    index_t            index;
    style_t            style;
    logic              attenuate;
    logic              small_sprite;
    logic              fades;
    logic              scissor;
    logic              viewport_cut;
    logic              unreachable;
    logic [PosWidth:0] x;          // Fine, signed, rounded down.
    logic [PosWidth:0] y;
  } token_t;

  // What every quad of a point has in common.
  typedef struct packed {
    payload_t                            payload;
    style_t                              style;
    logic [FadeBits-1:0] fade;
  } shared_t;

  // A point whose bounding box meets the clip box.
  typedef struct packed {
    shared_t               shared;
    logic [PosWidth-1:0]   x;
    logic [PosWidth-1:0]   y;
    logic [SizeWidth-1:0]  width;
    logic [PixelWidth-1:0] first_x;     // The bounding box, cut to the clip box; inclusive.
    logic [PixelWidth-1:0] last_x;
    logic [PixelWidth-1:0] first_y;
    logic [PixelWidth-1:0] last_y;
    logic                  cut_left;    // The outer line of the outermost quads crosses the disc.
    logic                  cut_bottom;
    logic                  cut_top;
    logic                  starts_high; // The disc starts in the upper half of the first row.
  } point_t;

  // One step of the rows stage.
  typedef struct packed {
    shared_t               shared;
    logic [PosWidth-1:0]   x;
    logic [PosWidth-1:0]   y;
    logic [SizeWidth-1:0]  width;
    logic [PixelWidth-1:0] first_x;
    logic [PixelWidth-1:0] last_x;
    logic [PixelWidth-2:0] quad_y;
    logic [1:0]            row_mask;  // Which of its two rows of pixels lie in the box.
    logic [2:0]            kind;
    logic                  last_row;
  } step_t;

  // What a row's three horizontal lines cut from a smooth disc, lowest line first.
  typedef struct packed {
    logic [3*CapWidth-1:0] bands;     // The quarter disc's area less the line's cap.
    logic [CapWidth-1:0]   left_cap;  // Of the left line of the point's first column of quads.
  } cuts_t;

  // A row of quads.
  typedef struct packed {
    shared_t                  shared;
    logic [PosWidth-1:0]      x;
    logic [OffsetWidth-1:0]   dy;        // To its lower line.
    logic [SizeWidth-1:0]     width;
    logic [PixelWidth-1:0]    first_x;   // The pixels that the shape reaches in it; inclusive.
    logic [PixelWidth-1:0]    last_x;
    logic [PixelWidth-2:0]    quad_y;
    logic [1:0]               row_mask;
    logic [3*RadiusWidth-1:0] chords;    // Half chords of its lines.
    cuts_t                    cuts;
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
    logic [OffsetWidth-1:0] dx;      // To its lower left corner.
    logic [OffsetWidth-1:0] dy;
    logic [SizeWidth-1:0]   width;
    logic                   leading; // It is the first of its row.
    cuts_t                  cuts;
  } geometry_t;

  typedef struct packed {
    payload_t                                  payload;
    logic [FadeBits-1:0]       fade;
    logic [PixelWidth-2:0]                     quad_x;
    logic [PixelWidth-2:0]                     quad_y;
    logic [4*8-1:0]                            alpha;
    logic [4*MaxSamples-1:0]                      mask;
    logic [4*CoverageBits-1:0] coverage;
    logic [2*CoordWidth-1:0]                   s;
    logic [2*CoordWidth-1:0]                   t;
  } quad_t;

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

  function automatic logic [31:0] reset_value(input logic [RegIndexWidth-1:0] index);
    reset_value = 32'(Resets >> 32 * index);
  endfunction

  function automatic logic is_disc(input logic [1:0] shape);
    is_disc = shape == ShapeSmooth || shape == ShapeSampledDisc;
  endfunction

  // A position on the grid.
  function automatic logic [GridPosWidth-1:0] grid_position(input logic [PosWidth-1:0] position);
    grid_position = GridPosWidth'($signed(position)) << (GridBits - SubpixelBits);
  endfunction

  // Half a width, on the grid.
  function automatic logic [GridPosWidth-1:0] grid_radius(input logic [SizeWidth-1:0] width);
    grid_radius = GridPosWidth'(width) << (GridBits - 1 - SizeFracBits);
  endfunction

  // From a centre to the grid line that has the given number; on the grid.
  function automatic logic [GridPosWidth-1:0] grid_offset(input logic [PixelWidth:0] line,
                                                          input logic [PosWidth-1:0] centre);
    grid_offset = (GridPosWidth'(line) << GridBits) - grid_position(centre);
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

endpackage
