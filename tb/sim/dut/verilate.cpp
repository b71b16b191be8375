#include "tb/sim/dut/verilate.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <sstream>
#include <type_traits>

#include "tb/sim/dut/ports.hpp"
#include "tb/sim/dut/source_files.hpp"
#include "tb/sim/dut/tools.hpp"
#include "tb/util/cores.hpp"
#include "tb/util/subprocess.hpp"

namespace pru::dut {
namespace {

namespace fs = std::filesystem;

// Each header that the entry point needs: where it is under source_root(), and its include name.
constexpr std::array<std::array<const char*, 2>, 4> kGlueHeaders{
    {{"model/core/beats.hpp", "pru/core/beats.hpp"},
     {"tb/sim/dut/dut.hpp", "tb/sim/dut/dut.hpp"},
     {"tb/sim/dut/pins.hpp", "tb/sim/dut/pins.hpp"},
     {"tb/sim/dut/verilated_dut.hpp", "tb/sim/dut/verilated_dut.hpp"}}};

// It is appended to Vdut.cpp, which saves compiling verilated.h once more. Left to itself,
// Verilator would abort on $stop, and exit with status 0 on a second $finish.
constexpr std::string_view kEntryPoint = R"(
#include "tb/sim/dut/verilated_dut.hpp"
#define PRU_ENTRY extern "C" __attribute__((visibility("default")))
void vl_finish(const char* file, int line, const char*) {
  pru::dut::note_halt(file, line, "$finish");
}
void vl_stop(const char* file, int line, const char*) {
  pru::dut::note_halt(file, line, "a failed assertion, $error, $fatal or $stop");
}
void vl_fatal(const char* file, int line, const char*, const char* what) {
  pru::dut::note_halt(file, line, what);
  pru::dut::throw_if_halted();
}
)";

constexpr std::string_view kMakeDut =
    "PRU_ENTRY pru::dut::Dut* pru_make() { return new pru::dut::GuardedDut<Vdut>(); }\n";

std::string make_pins_text(const std::vector<Port>& ports) {
  std::string text = "static std::vector<void*> pru_places(Vdut& top) { return {";
  for (const Port& port : ports) text += "&top." + port.member + ", ";
  return text +
         "}; }\nPRU_ENTRY pru::dut::Pins* pru_make() {"
         " return new pru::dut::VerilatedPins<Vdut, pru_places>(); }\n";
}

constexpr const char* kCompilerFlags =
    "-std=c++20 -fPIC -fvisibility=hidden -I../include -DVL_USER_FINISH -DVL_USER_STOP "
    "-DVL_USER_FATAL";

std::vector<std::string> verilator_command(const Recipe& recipe) {
  std::vector<std::string> command{"verilator",   "--cc",    "--exe",    "-O3",     "--prefix",
                                   "Vdut",        "-o",      "dut.so",   "-CFLAGS", kCompilerFlags,
                                   "--timescale", "1ns/1ns", "-LDFLAGS", "-shared", "-Wno-fatal"};
  // From 5.038 on, Verilator checks assertions unless it is told not to. A later --assert wins.
  command.emplace_back("--no-assert");
  if (recipe.waves) command.insert(command.end(), {"--trace-fst", "--trace-structs"});
  command.insert(command.end(), recipe.arguments.begin(), recipe.arguments.end());
  return command;
}

std::string run_build_step(const std::vector<std::string>& command, const fs::path& folder,
                           const std::vector<std::string>& environment = {}) {
  const util::ProcessResult result =
      util::run_process(command, {.directory = folder, .environment = environment});
  if (result.status == 0) return result.out;
  constexpr std::size_t kMostShown = 4000;
  const char* advice = result.err.find("lz4.h: No such") == std::string::npos
                           ? ""
                           : "This Verilator needs lz4 for waves: install liblz4-dev.\n";
  // Warnings must not crowd out the error.
  const std::size_t error = result.err.find("%Error");
  throw InputError(
      fmt::format("the RTL does not build; {} says:\n{}{}", command.front(),
                  result.err.substr(error == std::string::npos ? 0 : error, kMostShown), advice));
}

// One design on its way from Verilog to a module, in a temporary folder: make cannot work in one
// with a space in its name, which the cache's may have.
class Build {
 public:
  Build() {
    const std::string temporary = fs::absolute(fs::temp_directory_path()).string();
    std::string name =
        (temporary.find(' ') == std::string::npos ? temporary : "/tmp") + "/pru-build-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw InputError(name + ": cannot create");
    folder_ = name;
    objects_ = folder_ / "obj";
  }
  ~Build() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }
  Build(const Build&) = delete;
  Build& operator=(const Build&) = delete;

  void translate(const Recipe& recipe) {
    if (recipe.prepare) recipe.prepare(folder_);
    std::vector<std::string> command = verilator_command(recipe);
    command.insert(command.end(), {"--Mdir", objects_.string()});
    for (const fs::path& source : recipe.dpi_sources) command.push_back(stand_in_for(source));
    set_search_paths(recipe);
    run_build_step(command, recipe.directory.empty() ? folder_ : recipe.directory);
  }

  [[nodiscard]] std::vector<Port> ports() const {
    return ports_in(contents_of(objects_ / "Vdut.h"));
  }

  [[nodiscard]] std::string xml() const { return contents_of(objects_ / "Vdut.xml"); }

  void add_translation(Fingerprint& key) const {
    // Preprocessed, the design's own C++ has all that it includes.
    std::istringstream own_objects(value_of("$(VK_USER_OBJS)"));
    for (std::string name; own_objects >> name;) {
      make({"OPT_FAST=-O1 -E -P", name});
      key.add_contents(objects_ / name);
      fs::remove(objects_ / name);
    }
    // The other files hold times, and this folder's name.
    for (const fs::path& file : files_of(objects_)) {
      if (file.extension() != ".d" && file.extension() != ".dat") key.add_contents(file);
    }
  }

  // Without Verilator's own files.
  [[nodiscard]] std::vector<fs::path> sources_read(const Recipe& recipe) const {
    std::vector<fs::path> sources = recipe.dpi_sources;
    std::ifstream records(objects_ / "Vdut__verFiles.dat");
    for (std::string line; std::getline(records, line);) {
      // The name comes last, in quotes. Newer versions put a quoted hash before it.
      const std::size_t start = line.rfind(" \"") + 2;
      if (!line.starts_with("S ") || start < 2) continue;
      const fs::path file = (recipe.directory.empty() ? folder_ : recipe.directory) /
                            line.substr(start, line.size() - start - 1);
      const std::string name = file.filename();
      if (name.starts_with("verilator_bin") || name.starts_with("verilated_std")) continue;
      if (fs::is_regular_file(file)) sources.push_back(file);
    }
    // With no sources, all designs would have one digest.
    if (sources.size() == recipe.dpi_sources.size()) {
      throw InputError("this version of Verilator does not list the files that it has read");
    }
    return sources;
  }

  [[nodiscard]] bool links_libraries() const {
    return !value_of("$(filter-out -shared -lz,$(VM_USER_LDLIBS))").empty();
  }

  [[nodiscard]] fs::path compile(std::string_view maker) const {
    for (const auto& [source, name] : kGlueHeaders) {
      fs::create_directories((folder_ / "include" / name).parent_path());
      fs::copy_file(source_root() / source, folder_ / "include" / name);
    }
    std::ofstream(objects_ / "Vdut.cpp", std::ios::app) << kEntryPoint << maker;
    const fs::path runtime = runtime_folder();
    for (const fs::path& object : files_of(runtime)) {
      if (object.extension() == ".o") fs::copy_file(object, objects_ / object.filename());
    }
    make({fmt::format("-j{}", util::usable_cores())});
    for (const fs::path& file : files_of(objects_)) {
      const fs::path kept = runtime / file.filename();
      const bool of_runtime =
          file.extension() == ".o" && file.stem().string().starts_with("verilated");
      if (of_runtime && !fs::exists(kept)) publish(file, kept);
    }
    return objects_ / "dut.so";
  }

 private:
  static std::vector<fs::path> files_of(const fs::path& folder) {
    std::error_code none_if_absent;
    std::vector<fs::path> files(fs::directory_iterator(folder, none_if_absent), {});
    std::ranges::sort(files);
    return files;
  }

  // A file that includes the source: make takes no space in a path, and compiles C as C++.
  std::string stand_in_for(const fs::path& source) {
    const std::string name = fmt::format("dpi_{}.cpp", stand_ins_++);
    const std::string line = fmt::format("#include \"{}\"\n", source.string());
    std::ofstream(folder_ / name) << (source.extension() == ".c" ? "extern \"C\" {\n" + line + "}\n"
                                                                 : line);
    return "../" + name;
  }

  // They go by the environment, since flags would be part of the runtime's key.
  void set_search_paths(const Recipe& recipe) {
    if (recipe.directory.empty()) return;
    // A list may name C++ files from where Verilator runs, and make runs elsewhere.
    fs::create_directory_symlink(recipe.directory, folder_ / "start");
    environment_ = {"VPATH=../start"};
    std::string folders;
    for (const fs::path& folder : recipe.header_dirs) folders += folder.string() + ':';
    const char* inherited = std::getenv("CPATH");
    if (!folders.empty())
      environment_.push_back("CPATH=" + folders + (inherited != nullptr ? inherited : ""));
  }

  [[nodiscard]] std::string value_of(const std::string& expression) const {
    const std::string line =
        make({"--silent", "--eval=value: ; $(info " + expression + ")", "value"});
    return line.substr(0, line.find('\n'));
  }

  std::string make(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(),
                     {"make", "--no-print-directory", "-f", "Vdut.mk", "OPT_FAST=-O1",
                      "OPT_GLOBAL=-O0", "AR=ar", "CXX=" + compiler(), "LINK=" + compiler()});
    return run_build_step(arguments, objects_, environment_);
  }

  // Verilator's runtime takes longer to compile than a small design, and is the same for all that
  // have the same tools and flags.
  [[nodiscard]] fs::path runtime_folder() const {
    Fingerprint key;
    key.add_text(make({"--dry-run", "verilated.o"}));
    key.add_text(tool_versions());
    return cache_dir() / ("runtime-" + key.hex());
  }

  fs::path folder_;
  fs::path objects_;
  std::vector<std::string> environment_;  // Of make.
  int stand_ins_ = 0;
};

// Never unloaded: the Dut's code is in it.
template <typename Made>
std::unique_ptr<Made> open_module(const fs::path& module, const std::vector<fs::path>& sources) {
  void* library = dlopen(module.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = library != nullptr ? dlsym(library, "pru_make") : nullptr;
  if (entry == nullptr) {
    const std::string why = dlerror();
    const std::size_t undefined = why.find("undefined symbol");
    std::error_code ignored;
    fs::remove(module, ignored);
    if (why.find("' not found") != std::string::npos) {
      throw InputError(fmt::format(
          "{}. The compiler {} needs newer libraries than pru has loaded; set PRU_CXX to the "
          "system's own compiler",
          why, compiler()));
    }
    if (undefined == std::string::npos) throw InputError(why + "; it is deleted, so try again");
    throw InputError("the RTL does not link: " + why.substr(undefined) +
                     "; a DPI import needs its file as a --source, and in C++ extern \"C\"");
  }
  std::unique_ptr<Made> dut(reinterpret_cast<Made* (*)()>(entry)());
  dut->digest = digest_of(sources);
  dut->files = {sources.begin(), sources.end()};
  return dut;
}

// Makes a Dut or Pins.
template <typename Made>
std::unique_ptr<Made> build_and_open(const Recipe& recipe, const MessageHandler& notify) {
  constexpr bool kAnyPorts = std::is_same_v<Made, Pins>;
  Fingerprint key;
  key.add_text(kEntryPoint);
  key.add_text(tool_versions());
  for (const auto& [source, name] : kGlueHeaders) key.add_contents(source_root() / source);
  std::optional<Build> build;
  std::vector<fs::path> sources;
  std::vector<Port> ports;
  std::string maker(kMakeDut);
  const auto translate = [&] {
    build.emplace().translate(recipe);
    ports = build->ports();
    if (kAnyPorts) {
      maker = make_pins_text(ports);
    } else {
      check_ports(ports);
    }
  };
  const auto open = [&](const fs::path& module) {
    auto made = open_module<Made>(module, sources);
    if constexpr (kAnyPorts) made->ports = ports;
    return made;
  };
  if (recipe.inputs.empty()) {
    translate();
    sources = build->sources_read(recipe);
    // Which files the linker takes for them is unknown, so a change would go unseen.
    if (build->links_libraries()) {
      if (notify) notify("Verilating this design; it links libraries, so it will not be kept");
      return open(build->compile(maker));
    }
    build->add_translation(key);
  } else {
    key.add_text(recipe.identity);
    for (const std::string& word : verilator_command(recipe)) key.add_text(word);
    for (const fs::path& input : recipe.inputs) key.add_contents(input);
    sources = sources_among(recipe.inputs);
  }
  key.add_text(maker);

  const fs::path module = cache_dir() / ("rtl-" + key.hex() + ".so");
  if (!fs::exists(module)) {
    const FileLock lock(module.string() + ".lock");
    if (!fs::exists(module)) {
      if (notify) notify("Verilating this design; it will be kept in " + cache_dir().string());
      if (!build) translate();
      publish(build->compile(maker), module);
    }
  }
  return open(module);
}

}  // namespace

fs::path source_root() {
  std::error_code unknown;
  const fs::path program = fs::read_symlink("/proc/self/exe", unknown);
  const char* chosen = std::getenv("PRU_DATA_DIR");
  std::vector<fs::path> places{(program.parent_path() / PRU_DATA_FROM_PROGRAM).lexically_normal(),
                               PRU_SOURCE_DIR, "/usr/local/share/pru", "/usr/share/pru"};
  if (chosen != nullptr && *chosen != '\0') places = {fs::absolute(chosen)};
  for (const fs::path& place : places) {
    if (fs::exists(place / kGlueHeaders.back().front(), unknown)) return place;
  }
  throw InputError(places.front().string() +
                   ": pru's RTL and headers are not there; set PRU_DATA_DIR to its share/pru");
}

std::unique_ptr<Dut> verilate(const Recipe& recipe, const MessageHandler& notify) {
  return build_and_open<Dut>(recipe, notify);
}

std::unique_ptr<Pins> verilate_pins(const Recipe& recipe, const MessageHandler& notify) {
  return build_and_open<Pins>(recipe, notify);
}

std::vector<Port> declared_ports(const Recipe& recipe) {
  Build build;
  build.translate(recipe);
  return build.ports();
}

std::vector<fs::path> files_read(const Recipe& recipe) {
  Build build;
  build.translate(recipe);
  return build.sources_read(recipe);
}

std::string syntax_tree(const Recipe& recipe) try {
  Recipe for_xml = recipe;
  for_xml.arguments.emplace_back("--xml-only");
  Build build;
  build.translate(for_xml);
  return build.xml();
} catch (const InputError&) {
  return "";
}

}  // namespace pru::dut
