// Snaps the position, and cuts the shape's bounding box to the clip box; three stages.
//
// Register writes pass as tokens. Owns FRAMEBUFFER and the scissor and viewport boxes.
// Twin of SetupUnit::sized and the end of SetupUnit::process.
module pru_bounds #(
    localparam int SizeWidth = pru_pkg::SizeWidth,
    localparam int Latency   = pru_pkg::BoundsLatency
) (
    input  logic                                clk_i,
    input  logic                                rst_ni,
    input  logic [                 Latency-1:0] en_i,
    input  logic                                write_i,
    input  pru_pkg::token_t                     token_i,
    input  logic [               SizeWidth-1:0] width_i,
    input  logic [pru_pkg::FadeBits-1:0] fade_i,
    output pru_pkg::point_t                     point_o,
    output logic                                visible_o
);

  localparam int GridBits = pru_pkg::GridBits;
  localparam int GridWidth = pru_pkg::GridPosWidth;
  localparam int PosWidth = pru_pkg::PosWidth;
  localparam int PixelWidth = pru_pkg::PixelWidth;
  localparam int WholeWidth = GridWidth - GridBits;  // Signed.
  localparam logic [GridWidth-1:0] Half = GridWidth'(1) << (GridBits - 1);
  localparam logic [14:0] LargestFramebuffer = 15'd1 << PixelWidth;

  // How far the centre is from a place in the first pixel and in the last. A lone 1 is one grid
  // step: it makes an interval half-open.
  logic [GridWidth-1:0] radius, reach_down_q, reach_up_q;
  logic aliased;

  assign radius  = pru_pkg::grid_radius(width_i);
  assign aliased = token_i.style.shape == pru_pkg::ShapeAliased;

  always_ff @(posedge clk_i) begin
    if (en_i[0]) begin
      if (aliased) begin
        // (n - 1) / 2, for the width rounded to n.
        reach_down_q <= (2 * radius - Half) >> GridBits << (GridBits - 1);
        reach_up_q   <= (2 * radius - Half) >> GridBits << (GridBits - 1);
      end else if (!pru_pkg::is_disc(token_i.style.shape) && !token_i.style.multisampling) begin
        reach_down_q <= radius - (Half - 1);
        reach_up_q   <= radius - (Half + 1);
      end else begin
        reach_down_q <= radius;
        reach_up_q   <= radius - 1;
      end
    end
  end

  for (genvar axis = 0; axis < 2; axis++) begin : g_axis
    logic [14:0] data, framebuffer_q, scissor_min_q, scissor_max_q, viewport_min_q, viewport_max_q;
    assign data = 15'(token_i.payload.tag >> 16 * axis);

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        framebuffer_q  <= 15'(pru_pkg::reset_value(pru_pkg::RegFramebuffer) >> 16 * axis);
        scissor_min_q  <= 15'(pru_pkg::reset_value(pru_pkg::RegScissorMin) >> 16 * axis);
        scissor_max_q  <= 15'(pru_pkg::reset_value(pru_pkg::RegScissorMax) >> 16 * axis);
        viewport_min_q <= 15'(pru_pkg::reset_value(pru_pkg::RegViewportMin) >> 16 * axis);
        viewport_max_q <= 15'(pru_pkg::reset_value(pru_pkg::RegViewportMax) >> 16 * axis);
      end else if (write_i) begin
        case (token_i.index)
          pru_pkg::RegFramebuffer: framebuffer_q <= lesser(data, LargestFramebuffer);
          pru_pkg::RegScissorMin: scissor_min_q <= data;
          pru_pkg::RegScissorMax: scissor_max_q <= data;
          pru_pkg::RegViewportMin: viewport_min_q <= data;
          pru_pkg::RegViewportMax: viewport_max_q <= data;
          default: ;
        endcase
      end
    end

    logic [PosWidth:0] fine;
    logic [PosWidth-1:0] centre_q, held_centre_q;
    logic [14:0] clip_min_q, clip_max_q;
    logic signed [WholeWidth-1:0] first_q, last_q, clip_first_q, clip_last_q;
    logic [PixelWidth-1:0] cut_first, cut_last;
    logic meets, cut_before;

    assign fine = axis == 0 ? token_i.x : token_i.y;

    always_ff @(posedge clk_i) begin
      if (en_i[0]) begin
        centre_q <= fine[PosWidth:1] + PosWidth'(fine[0] && !aliased);
        clip_min_q <= ~lesser(
            token_i.scissor ? ~scissor_min_q : '1, token_i.viewport_cut ? ~viewport_min_q : '1
        );
        clip_max_q <= lesser(
            token_i.scissor ? lesser(scissor_max_q, framebuffer_q) : framebuffer_q,
            token_i.viewport_cut ? viewport_max_q : '1
        );
      end
      if (en_i[1]) begin
        held_centre_q <= centre_q;
        first_q <= WholeWidth'((pru_pkg::grid_position(centre_q) - reach_down_q) >> GridBits);
        last_q <= WholeWidth'((pru_pkg::grid_position(centre_q) + reach_up_q) >> GridBits);
        clip_first_q <= WholeWidth'(clip_min_q);
        clip_last_q <= WholeWidth'(clip_max_q) - 1'b1;
      end
    end

    assign cut_first = PixelWidth'(first_q < clip_first_q ? clip_first_q : first_q);
    assign cut_last = PixelWidth'(last_q > clip_last_q ? clip_last_q : last_q);
    // A small sprite may lie between two pixel centres, and then last_q is first_q - 1.
    assign meets = first_q <= clip_last_q && last_q >= clip_first_q &&
        clip_first_q <= clip_last_q && first_q <= last_q;
    assign cut_before = first_q >>> 1 < clip_first_q >>> 1;
  end

  function automatic logic [14:0] lesser(input logic [14:0] a, input logic [14:0] b);
    lesser = a < b ? a : b;
  endfunction

  pru_pkg::shared_t shared;
  logic [SizeWidth-1:0] width;
  logic unreachable;

  pru_pipe #(
      .Width($bits(shared) + SizeWidth + 1),
      .Depth(2)
  ) u_beside (
      .clk_i,
      .en_i  (en_i[1:0]),
      .data_i({token_i.payload, token_i.style, fade_i, width_i, token_i.unreachable}),
      .data_o({shared, width, unreachable})
  );

  logic [2:0] unused_flags;
  assign unused_flags = {token_i.attenuate, token_i.small_sprite, token_i.fades};

  always_ff @(posedge clk_i) begin
    if (en_i[2]) begin
      visible_o <= !unreachable && g_axis[0].meets && g_axis[1].meets;
      point_o.shared <= shared;
      point_o.x <= g_axis[0].held_centre_q;
      point_o.y <= g_axis[1].held_centre_q;
      point_o.width <= width;
      point_o.first_x <= g_axis[0].cut_first;
      point_o.last_x <= g_axis[0].cut_last;
      point_o.first_y <= g_axis[1].cut_first;
      point_o.last_y <= g_axis[1].cut_last;
      point_o.cut_left <= shared.style.shape == pru_pkg::ShapeSmooth && g_axis[0].cut_before;
      point_o.cut_bottom <= pru_pkg::is_disc(shared.style.shape) && g_axis[1].cut_before;
      point_o.cut_top <= g_axis[1].last_q >>> 1 > g_axis[1].clip_last_q >>> 1;
      point_o.starts_high <= g_axis[1].first_q[0] && !g_axis[1].cut_before;
    end
  end

endmodule
