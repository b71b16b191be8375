// Points of OpenGL ES 1.1, aliased or as sprites, whose size falls with their distance from the eye.
// It needs neither a root nor a reciprocal: the distance and then the size are found a bit a clock,
// by squaring a guess. All rounding is downward. Rows leave as spans of four pixels, with a `last`.
module spans (
    input logic clock, reset,  // Synchronous.
    input logic [9:0] fb_width, fb_height,
    input logic [23:0] coef_a, coef_b, coef_c,  // u8.16
    input logic [11:0] size_min, size_max,  // u8.4

    input  logic pt_valid,
    output logic pt_ready,
    input  logic pt_sprite,
    input  logic signed [18:0] pt_x, pt_y,  // s11.8
    input  logic signed [17:0] pt_eye[3],  // s10.8
    input  logic [15:0] pt_size,  // u8.8

    output logic span_valid,
    input  logic span_ready,
    output logic span_last,
    output logic [8:0] span_x, span_y,
    output logic [3:0] span_live,
    output logic [10:0] span_s[4], span_t  // u1.10
);
  localparam logic [11:0] SMALLEST = 12'd16, LARGEST = 12'd320;  // u8.4

  enum logic [2:0] {TAKE, DISTANCE, SIZE, CLAMP, PLACE, DRAW} step;
  logic sprite;
  logic signed [14:0] x, y;  // s11.4
  logic [15:0] size;  // u8.8
  logic [35:0] distance_squared;  // u20.16
  logic [25:0] distance, trial_bit;  // u10.16
  logic [11:0] width;  // u8.4
  logic unused_fraction;
  assign unused_fraction = ^{pt_x[3:0], pt_y[3:0]};

  logic [25:0] distance_guess;
  logic [11:0] width_guess, limited;
  logic [63:0] denominator;  // u32.32
  logic distance_fits, width_fits;
  always_comb begin
    distance_guess = distance | trial_bit;
    distance_fits = 52'(distance_guess) * 52'(distance_guess) <= {distance_squared, 16'b0};
    denominator = (64'(coef_a) << 16) + 64'(coef_b) * 64'(distance) +
        64'(coef_c) * 64'(distance_squared);
    width_guess = width | trial_bit[11:0];
    width_fits = 88'(width_guess) * 88'(width_guess) * 88'(denominator) <=
        88'(size) * 88'(size) << 24;
    limited = width < size_min ? size_min : width;
    if (limited > size_max) limited = size_max;
  end

  // The square's edges, in 1/32 pixel. An aliased point is a square with whole pixels for edges.
  int side, west, south, first_x, end_x, first_y, end_y;
  always_comb begin
    side  = sprite ? 2 * int'(width) : (int'(width) + 8) / 16 * 32;
    west  = 2 * int'(x) - side / 2;
    south = 2 * int'(y) - side / 2;
    if (!sprite) begin
      west  = (west + 16) & ~31;
      south = (south + 16) & ~31;
    end
    // A pixel's centre counts on the left edge and on the upper one.
    first_x = west < 0 ? 0 : (west + 15) >>> 5;
    first_y = south < 0 ? 0 : (south + 16) >>> 5;
    end_x = (west + side + 15) >>> 5;
    end_y = (south + side + 16) >>> 5;
    if (end_x > int'(fb_width)) end_x = int'(fb_width);
    if (end_y > int'(fb_height)) end_y = int'(fb_height);
  end

  logic row_ends;
  always_comb begin
    for (int lane = 0; lane < 4; lane++) begin
      span_live[lane] = int'(span_x) + lane < end_x;
      span_s[lane] = 11'(((32 * (int'(span_x) + lane) + 16 - west) << 10) / side);
    end
    span_t = 11'(((south + side - 32 * int'(span_y) - 16) << 10) / side);
    row_ends = int'(span_x) + 4 >= end_x;
    span_last = row_ends && int'(span_y) + 1 == end_y;
  end

  assign pt_ready   = step == TAKE;
  assign span_valid = step == DRAW;

  always_ff @(posedge clock)
    if (reset) step <= TAKE;
    else
      case (step)
        TAKE: begin
          {sprite, x, y, size} <= {pt_sprite, pt_x[18:4], pt_y[18:4], pt_size};
          distance_squared <= pt_eye[0] * pt_eye[0] + pt_eye[1] * pt_eye[1] + pt_eye[2] * pt_eye[2];
          distance <= '0;
          width <= '0;
          trial_bit <= 26'd1 << 25;
          if (pt_valid) step <= DISTANCE;
        end
        DISTANCE: begin
          if (distance_fits) distance <= distance_guess;
          trial_bit <= trial_bit[0] ? 26'd1 << 11 : trial_bit >> 1;
          if (trial_bit[0]) step <= SIZE;
        end
        SIZE: begin
          if (width_fits) width <= width_guess;
          trial_bit <= trial_bit >> 1;
          if (trial_bit[0]) step <= CLAMP;
        end
        CLAMP: begin
          width <= limited < SMALLEST ? SMALLEST : limited > LARGEST ? LARGEST : limited;
          step  <= PLACE;
        end
        PLACE: begin
          span_x <= 9'(first_x);
          span_y <= 9'(first_y);
          step <= first_x < end_x && first_y < end_y ? DRAW : TAKE;
        end
        default:
        if (span_ready) begin
          span_x <= row_ends ? 9'(first_x) : span_x + 9'd4;
          if (row_ends) span_y <= span_y + 9'd1;
          if (span_last) step <= TAKE;
        end
      endcase
endmodule
