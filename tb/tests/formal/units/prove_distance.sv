// pru_distance cuts each coordinate at the largest one's exponent, and gives the sum of their squares and
// its root. prove_squares and prove_root have those two operators.
//
// cut: *pru_mul_self/sum_o *pru_isqrt*/root_o
module prove_distance (
    input  logic        clk_i,
    input  logic [92:0] eye_i,
    output logic [ 2:0] bad_coordinates,
    output logic [ 3:0] bad_results,
    output logic        reach_a_coordinate_of_one_bit
);

  localparam int Bits = pru_pkg::DistanceBits;

  logic [7:0] exponent, largest;
  logic [Bits:0] length;
  logic [Bits+2:0] square;

  pru_distance dut (.clk_i, .en_i({64{1'b1}}), .eye_i, .exponent_o(exponent), .length_o(length), .square_o(square));

  (* hierconn *) wire [3*Bits-1:0] \dut.u_squares.values_i ;
  (* hierconn *) wire [2*Bits+1:0] \dut.u_squares.sum_o , \dut.u_root.radicand_i ;
  (* hierconn *) wire [Bits:0] \dut.u_root.root_o ;

  always_comb begin
    largest = 0;
    for (int i = 0; i < 3; i++) if (eye_i[31*i+23+:8] > largest) largest = eye_i[31*i+23+:8];
  end

  for (genvar i = 0; i < 3; i++) begin : g_axis
    logic [23:0] aligned;
    assign aligned = eye_i[31*i+23+:8] == 0 ? 0 : {1'b1, eye_i[31*i+:23]} >> (largest - eye_i[31*i+23+:8]);
    assign bad_coordinates[i] = \dut.u_squares.values_i [i*Bits+:Bits] != aligned >> (24 - Bits);
  end

  assign bad_results = {
    exponent != largest,
    square != \dut.u_squares.sum_o >> (Bits - 1),
    \dut.u_root.radicand_i != \dut.u_squares.sum_o ,
    length != \dut.u_root.root_o 
  };
  assign reach_a_coordinate_of_one_bit = \dut.u_squares.values_i [0+:Bits] == 1;

endmodule
