// pru for a SystemVerilog bench: the functions of pru.h, and a scoreboard. Link with libpru.so.
//
//     pru_dpi_pkg::pru_scoreboard board = new();
//     board.use_bit_exact(null);
//     board.write(paddr, pwdata);  // At each transfer of the design, likewise vertex() and quad().
//     passed = board.finish();
//
// pru.h describes each function. A packed struct has the bytes of the C struct of its name.
package pru_dpi_pkg;

  // A bench uses what it needs of these, and the class has no file of its own.
  // verilator lint_off UNUSEDPARAM
  // verilator lint_off DECLFILENAME
  localparam int ApiVersion = 1;
  localparam int Ok = 0, Failed = 1, BadInput = 2, NoMemory = 3, Internal = 4, None = 5;

  // x, y, z, eye and size are float32.
  typedef struct packed {
    bit [31:0] flags, tag, color, size;
    bit [2:0][31:0] eye;
    bit [31:0] z, y, x;
  } vertex_t;

  typedef struct packed {
    bit [7:0] reserved, shape;
    bit [15:0] fade;
    bit [31:0] derived, width, y, x, tag;
  } setup_t;

  typedef struct packed {
    bit [1:0][31:0] t, s;
    bit [3:0][15:0] coverage, mask;
    bit [3:0][7:0] alpha;
    bit [15:0] y, x, reserved, fade;
    bit [31:0] color, z, tag;
  } quad_t;

  typedef struct packed {
    vertex_t vertex;
    bit [31:0] value, address, is_write;
  } command_t;

  import "DPI-C" function string pru_version();
  import "DPI-C" function int pru_api_version();
  import "DPI-C" function string pru_last_error();

  // A simulator declares these in C with types of its own. Under their second names, which libpru.so
  // has too, one file can include both that header and pru.h.
  import "DPI-C" pru_dpi_config_create = function int pru_config_create(output chandle cfg);
  import "DPI-C" pru_dpi_config_destroy = function void pru_config_destroy(chandle cfg);
  import "DPI-C" pru_dpi_config_set =
      function int pru_config_set(chandle cfg, string key, string value);
  import "DPI-C" pru_dpi_config_read = function int pru_config_read(chandle cfg, string path);
  import "DPI-C" pru_dpi_config_load = function int pru_config_load(chandle cfg, string name);
  import "DPI-C" pru_dpi_config_get =
      function int pru_config_get(chandle cfg, string key, output real value);

  import "DPI-C" pru_dpi_input_open =
      function int pru_input_open(string path, chandle cfg, output chandle source);
  import "DPI-C" pru_dpi_input_destroy = function void pru_input_destroy(chandle source);
  import "DPI-C" pru_dpi_input_next =
      function int pru_input_next(chandle source, output command_t command);

  import "DPI-C" pru_dpi_model_create =
      function int pru_model_create(chandle cfg, output chandle model);
  import "DPI-C" pru_dpi_model_destroy = function void pru_model_destroy(chandle model);
  import "DPI-C" pru_dpi_model_write =
      function int pru_model_write(chandle model, int unsigned address, int unsigned value);
  import "DPI-C" pru_dpi_model_draw =
      function int pru_model_draw(chandle model, vertex_t vertex, output int unsigned quad_count);
  import "DPI-C" pru_dpi_model_quad =
      function int pru_model_quad(chandle model, int unsigned index, output quad_t quad);
  import "DPI-C" pru_dpi_model_setup =
      function int pru_model_setup(chandle model, output setup_t setup);

  import "DPI-C" pru_dpi_profile_create =
      function int pru_profile_create(chandle cfg, output chandle profile);
  import "DPI-C" pru_dpi_profile_open =
      function int pru_profile_open(string path, output chandle profile);
  import "DPI-C" pru_dpi_profile_destroy = function void pru_profile_destroy(chandle profile);
  import "DPI-C" pru_dpi_profile_config =
      function int pru_profile_config(chandle profile, output chandle cfg);
  import "DPI-C" pru_dpi_profile_set_text =
      function int pru_profile_set_text(chandle profile, string key, string value);
  import "DPI-C" pru_dpi_profile_get_text =
      function int pru_profile_get_text(chandle profile, string key, output string value);
  import "DPI-C" pru_dpi_profile_key =
      function int pru_profile_key(int unsigned index, output string name);
  import "DPI-C" pru_dpi_profile_set =
      function int pru_profile_set(chandle profile, string key, real value);
  import "DPI-C" pru_dpi_profile_lack =
      function int pru_profile_lack(chandle profile, string feature);
  import "DPI-C" pru_dpi_profile_ignore =
      function int pru_profile_ignore(chandle profile, string field);
  import "DPI-C" pru_dpi_profile_move_sample =
      function int pru_profile_move_sample(
          chandle profile, int unsigned samples, int unsigned index, real x, real y);

  import "DPI-C" pru_dpi_scoreboard_create_bit_exact =
      function int pru_scoreboard_create_bit_exact(chandle cfg, output chandle board);
  import "DPI-C" pru_dpi_scoreboard_create_conformant =
      function int pru_scoreboard_create_conformant(chandle profile, output chandle board);
  import "DPI-C" pru_dpi_scoreboard_destroy = function void pru_scoreboard_destroy(chandle board);
  import "DPI-C" pru_dpi_scoreboard_write =
      function int pru_scoreboard_write(chandle board, int unsigned address, int unsigned value);
  import "DPI-C" pru_dpi_scoreboard_vertex =
      function int pru_scoreboard_vertex(chandle board, vertex_t vertex);
  import "DPI-C" pru_dpi_scoreboard_quad =
      function int pru_scoreboard_quad(chandle board, quad_t quad);
  import "DPI-C" pru_dpi_scoreboard_fragment =
      function int pru_scoreboard_fragment(
          chandle board, int unsigned tag, int x, int y, int unsigned mask, real coverage,
          real fade, real s, real t, real alpha, int unsigned color, real z);
  import "DPI-C" pru_dpi_scoreboard_finish = function int pru_scoreboard_finish(chandle board);
  import "DPI-C" pru_dpi_scoreboard_summary =
      function int pru_scoreboard_summary(chandle board, output string text);
  import "DPI-C" pru_dpi_scoreboard_choices =
      function int pru_scoreboard_choices(chandle board, output string record);
  import "DPI-C" pru_dpi_scoreboard_merge_choices =
      function int pru_scoreboard_merge_choices(chandle board, string record);
  import "DPI-C" pru_dpi_scoreboard_count =
      function int pru_scoreboard_count(chandle board, string what, output longint unsigned count);
  import "DPI-C" pru_dpi_scoreboard_failure =
      function int pru_scoreboard_failure(chandle board, int unsigned index, output string text);
  import "DPI-C" pru_dpi_scoreboard_picture =
      function int pru_scoreboard_picture(chandle board, int unsigned index, string path);

  // Ends the simulation if a call went wrong for any reason but a fault of the design.
  function automatic void pru_require(int status);
    if (status != Ok && status != Failed && status != None) $fatal(1, "pru: %s", pru_last_error());
  endfunction

  // Judges a design from the transfers on its ports, and prints each failure as it is found.
  // Where a write and a vertex end in one cycle, show first the one that the design puts first.
  class pru_scoreboard;
    string name = "pru";
    string pictures = "";  // If set, failure N gets the picture <pictures>N.png.
    // verilator lint_off UNUSEDSIGNAL
    string choices = "";  // After finish(): what the design chose, for merge_choices().
    // verilator lint_on UNUSEDSIGNAL

    local chandle handle;
    local int unsigned printed = 0;
    local int unsigned unknowns = 0;

    // Call one of these three first. A null configuration is the default one.
    function void use_bit_exact(chandle cfg);
      check_version();
      pru_require(pru_scoreboard_create_bit_exact(cfg, handle));
    endfunction

    function void use_conformant(chandle profile);
      check_version();
      pru_require(pru_scoreboard_create_conformant(profile, handle));
    endfunction

    // The conformant verdict, at the profile of a design file.
    function void use_design(string path);
      chandle profile;
      pru_require(pru_profile_open(path, profile));
      use_conformant(profile);
      pru_profile_destroy(profile);
    endfunction

    function void write(logic [11:0] address, logic [31:0] value);
      if ($isunknown({address, value})) note_unknown("a write");
      note(pru_scoreboard_write(handle, 32'(address), value));
    endfunction

    function void vertex(logic [319:0] data);
      if ($isunknown(data)) note_unknown("a vertex");
      note(pru_scoreboard_vertex(handle, data));
    endfunction

    function void quad(logic [447:0] data);
      if ($isunknown(data)) note_unknown("a quad");
      note(pru_scoreboard_quad(handle, data));
    endfunction

    function void fragment(int unsigned tag, int x, int y, int unsigned mask, real coverage,
                           real fade, real s, real t, real alpha, int unsigned color, real z);
      note(pru_scoreboard_fragment(handle, tag, x, y, mask, coverage, fade, s, t, alpha, color, z));
    endfunction

    // Holds the design to the `choices` of an earlier test. Only for the conformant verdict.
    function void merge_choices(string record);
      note(pru_scoreboard_merge_choices(handle, record));
    endfunction

    // Call it once, when the design has drained. Prints the verdict, and returns 1 for a pass.
    function bit finish();
      string summary, record;
      int status = pru_scoreboard_finish(handle);
      note(status);
      pru_require(pru_scoreboard_summary(handle, summary));
      if (pru_scoreboard_choices(handle, record) == Ok) choices = record;
      pru_scoreboard_destroy(handle);
      handle = null;
      if (status != Ok || unknowns == 0) display_lines(summary);
      if (unknowns != 0) $display("%s: FAIL: X or Z in %0d transfers", name, unknowns);
      return status == Ok && unknowns == 0;
    endfunction

    local function void display_lines(string text);
      int first = 0;
      for (int i = 0; i <= text.len(); i++) begin
        if (i == text.len() || text.getc(i) == "\n") begin
          $display("%s: %s", name, text.substr(first, i - 1));
          first = i + 1;
        end
      end
    endfunction

    local function void check_version();
      if (pru_api_version() != ApiVersion) $fatal(1, "pru: libpru.so is of another API version");
    endfunction

    local function void note_unknown(string what);
      if (unknowns == 0) $display("%s: at %0t, X or Z in %s", name, $time, what);
      unknowns++;
    endfunction

    local function void note(int status);
      string text;
      pru_require(status);
      while (status == Failed) begin
        if (pru_scoreboard_failure(handle, printed, text) != Ok) break;
        $display("%s: at %0t, %s", name, $time, text);
        if (pictures != "")
          pru_require(
              pru_scoreboard_picture(handle, printed, $sformatf("%s%0d.png", pictures, printed)));
        printed++;
      end
    endfunction
  endclass
  // verilator lint_on DECLFILENAME
  // verilator lint_on UNUSEDPARAM

endpackage
