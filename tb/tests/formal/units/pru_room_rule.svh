// The room that is left n sixteenths right of a quad's centre and m above it, by
// (dx + n)^2 = dx^2 + 2 n dx + n^2. Offsets have 8 fraction bits and a room has 11.
function automatic logic signed [23:0] rule_room(input logic signed [23:0] room, input logic signed [23:0] dx,
                                                 input logic signed [23:0] dy, input int n, input int m);
  rule_room = room - (n < 0 ? -(dx * -n) : dx * n) - (m < 0 ? -(dy * -m) : dy * m) - 8 * (n * n + m * m);
endfunction

// What pru_room gives for a quad of a disc's box, whose centre is within 130 pixels of the disc's.
function automatic logic rule_is_near(input logic signed [23:0] room, input logic signed [23:0] dx,
                                      input logic signed [23:0] dy);
  rule_is_near = room >= -(2 ** 21) && room < 2 ** 21 && dx >= -130 * 256 && dx <= 130 * 256 &&
      dy >= -130 * 256 && dy <= 130 * 256;
endfunction
