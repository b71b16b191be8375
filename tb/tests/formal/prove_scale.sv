// pru_scale gives min(floor(value 2^shift), 2^Width - 1), for every shift.
module prove_scale #(
    parameter int InWidth    = 8,
    parameter int Width      = 5,
    parameter int ShiftWidth = 6
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [InWidth-1:0] value_i,
    input logic [ShiftWidth-1:0] shift_i
);

  logic en, done;
  logic [InWidth-1:0] value;
  logic [ShiftWidth-1:0] shift, magnitude;
  logic [Width-1:0] result;
  logic [InWidth+(1<<(ShiftWidth-1))-1:0] unlimited;

  initial assume (!rst_ni);

  pru_operand_model #(.Width(InWidth + ShiftWidth), .Stages(1)) u_model (
      .clk_i, .rst_ni, .operands_i({value_i, shift_i}), .en_o(en), .done_o(done),
      .operands_o({value, shift}));

  pru_scale #(.InWidth(InWidth), .Width(Width), .ShiftWidth(ShiftWidth)) dut (
      .clk_i, .en_i(en), .value_i, .shift_i, .value_o(result));

  assign magnitude = -shift;
  assign unlimited = shift[ShiftWidth-1] ? value >> magnitude : value << shift;

  always_comb begin
    if (done) begin
      is_scaled : assert (result == (unlimited >> Width != '0 ? {Width{1'b1}} : unlimited));
      saturated : cover (unlimited >> Width != '0);
      rounded_down : cover (shift[ShiftWidth-1] && value[0] && result == 1);
    end
  end

endmodule
