// The manual's rules for a unit that has only aliased points and squares, with 8 fraction bits of position
// and of size, and sizes from 1 to 2048. It uses nothing of the RTL. Lengths are in 512ths of a pixel.

// floor(512 value), for a finite value below 2^16.
function automatic logic signed [27:0] rule_fixed(input logic [31:0] value);
  logic signed [175:0] exact;  // In units of 2^-149.
  exact = value[30:23] == 0 ? 176'(value[22:0]) : 176'({1'b1, value[22:0]}) << (value[30:23] - 8'd1);
  rule_fixed = 28'(exact >> 140);
  if (value[31]) rule_fixed = -rule_fixed - (exact[139:0] != 0);
endfunction

// An aliased point rounds down, and a square to the nearest step, ties up.
function automatic logic signed [27:0] rule_snap(input logic signed [27:0] length, input logic square);
  rule_snap = (length + 28'(square)) & ~28'd1;
endfunction

function automatic logic signed [27:0] rule_width(input logic [31:0] size, input logic square);
  if (size[31] || size[30:0] > 31'h7f80_0000 || size < 32'h3f80_0000) rule_width = 512;  // Or a NaN.
  else if (size > 32'h4500_0000) rule_width = 512 * 2048;
  else rule_width = rule_snap(rule_fixed(size), square);
endfunction

// Along one axis: whether a square holds a place.
function automatic logic rule_holds(input logic signed [27:0] centre, input logic signed [27:0] width,
                                    input logic signed [27:0] place);
  rule_holds = centre - (width >>> 1) <= place && place < centre + (width >>> 1);
endfunction

// Along one axis: whether the point covers a pixel or, while multisampling, any part of it.
function automatic logic rule_reaches(input logic signed [27:0] centre, input logic signed [27:0] width,
                                      input logic square, input logic multisampling, input logic [14:0] pixel);
  logic signed [27:0] start, n, first;
  start = {4'b0, pixel, 9'b0};
  n = (width + 28'sd256) >>> 9;
  first = ((n[0] ? centre : centre + 28'sd256) >>> 9) - (n >>> 1);
  if (!square) rule_reaches = first <= start >>> 9 && start >>> 9 < first + n;
  else if (!multisampling) rule_reaches = rule_holds(centre, width, start + 28'sd256);
  else rule_reaches = centre - (width >>> 1) < start + 28'sd512 && start < centre + (width >>> 1);
endfunction

// {x, y} of a sample, in sixteenths. The standard places of 1, 2, 4, 8 and 16 samples follow each other.
function automatic logic [7:0] rule_sample(input logic [2:0] samples_log2, input logic [3:0] sample);
  logic [31*8-1:0] places;
  places = 248'h88_cc44_62e62aae_957bd9533d17bff1_99755ac736addbb36e81422c08f4ef10;
  rule_sample = 8'(places >> 8 * (31 - (5'd1 << samples_log2) - sample));
endfunction
