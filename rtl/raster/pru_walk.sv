// Walks a row from left to right, and places each quad in its shape; one stage.
//
// A quad enters while en_i is set. last_o marks the row's last.
module pru_walk (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic               flush_i,
    input  logic               en_i,
    input  pru_pkg::row_t      row_i,
    output logic               first_o,
    output logic               last_o,
    output pru_pkg::place_t    place_o,
    output pru_pkg::geometry_t geometry_o,
    output pru_pkg::turn_t     turn_o
);

  localparam int PixelWidth = pru_pkg::PixelWidth;

  logic [PixelWidth-2:0] column;
  logic [1:0] columns;  // Which of the quad's two lie in the row.

  assign column  = first_o ? row_i.first_x[PixelWidth-1:1] : place_o.quad_x + 1'b1;
  assign last_o  = column == row_i.last_x[PixelWidth-1:1];
  assign columns = {!last_o || row_i.last_x[0], !first_o || !row_i.first_x[0]};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) first_o <= 1'b1;
    else if (flush_i) first_o <= 1'b1;
    else if (en_i) first_o <= last_o;
  end

  always_ff @(posedge clk_i) begin
    if (en_i) begin
      place_o.shared <= row_i.shared;
      place_o.quad_x <= column;
      place_o.quad_y <= row_i.quad_y;
      place_o.pixels <= {row_i.row_mask[1] ? columns : 2'b0, row_i.row_mask[0] ? columns : 2'b0};
      geometry_o.dx <= pru_pkg::offset_to({column, 1'b1}, row_i.x);
      geometry_o.dy <= row_i.dy;
      geometry_o.width <= row_i.width;
      geometry_o.scale <= row_i.scale;
      geometry_o.style <= row_i.shared.style;
      turn_o <= {first_o, last_o, row_i.edges};
    end
  end

endmodule
