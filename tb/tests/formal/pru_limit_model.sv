// The word of which a pru_limit keeps the fine size, and whether it has that.
module pru_limit_model #(
    parameter int Index = 0
) (
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        write_i,
    input  pru_pkg::index_t             index_i,
    input  logic [                31:0] data_i,
    input  pru_pkg::state_t             state_i,
    input  logic [pru_pkg::SizeWidth:0] limit_i,
    output logic [                31:0] word_o,
    output logic                        right_o
);

  localparam bit InFlight = pru_pkg::WritesInFlight != 0;

  logic [31:0] passed_q, before_q;
  logic started_q = 1'b0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) passed_q <= pru_pkg::Resets[32*Index+:32];
    else if (write_i && index_i == Index) passed_q <= data_i;
  end

  always_ff @(posedge clk_i) {started_q, before_q} <= {1'b1, state_i[32*Index+:32]};

  // Without writes in flight it is a cycle late, and no point reaches its stage that soon.
  assign word_o = InFlight ? passed_q : state_i[32*Index+:32];
  assign right_o = !started_q ||
      limit_i == pru_pkg::fine_size(InFlight ? passed_q : before_q, Index == pru_pkg::RegSizeMax);

endmodule
