package smooth_pkg;
  localparam logic [7:0] SmallestSize = 8'd4;  // u5.3
  localparam logic [7:0] LargestSize = 8'd80;

  typedef struct packed {
    logic [7:0] alpha;
    logic [23:0] rgb;
    logic [7:0] size;  // u5.3, which is also the radius in sixteenths.
    logic signed [13:0] y;  // s10.4
    logic signed [13:0] x;
  } point_t;

  typedef struct packed {
    logic [7:0]  alpha;
    logic [23:0] rgb;
    logic [6:0]  coverage;  // u1.6
    logic [7:0]  y;
    logic [7:0]  x;
  } fragment_t;
endpackage
