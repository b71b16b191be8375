// Written against the release: both scoreboards pass the model's quads, and fail if one is lost.
module use_dpi;
  import pru_dpi_pkg::*;

  function automatic bit passes(bit conformant, int unsigned lost);
    pru_scoreboard board = new();
    vertex_t vertex = '{x: 32'h4100_0000, y: 32'h4100_0000, color: '1, default: '0};  // (8, 8)
    chandle model, profile;
    int unsigned quads;
    quad_t quad;
    pru_require(pru_model_create(null, model));
    pru_require(pru_profile_create(null, profile));
    pru_require(pru_profile_set(profile, "subpixel-bits", 4));
    if (conformant) board.use_conformant(profile);
    else board.use_bit_exact(null);
    pru_require(pru_model_write(model, 32'h4c, 32'h4080_0000));  // POINT_SIZE = 4
    board.write(12'h4c, 32'h4080_0000);
    board.vertex(vertex);
    pru_require(pru_model_draw(model, vertex, quads));
    for (int unsigned n = lost; n < quads; n++) begin
      pru_require(pru_model_quad(model, n, quad));
      board.quad(quad);
    end
    pru_profile_destroy(profile);
    pru_model_destroy(model);
    return board.finish();
  endfunction

  initial begin
    for (int n = 0; n < 4; n++) if (passes(n[0], n / 2) != (n < 2)) $fatal(1, "case %0d", n);
    $finish;
  end
endmodule
