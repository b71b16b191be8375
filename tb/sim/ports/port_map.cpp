#include "tb/sim/ports/port_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "pru/core/spelling.hpp"
#include "pru/io/text/words.hpp"
#include "tb/sim/ports/completeness.hpp"
#include "tb/sim/ports/values.hpp"

namespace pru::ports {
namespace {

template <typename Enum>
std::optional<Enum> enum_named(std::span<const std::string_view> names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? std::nullopt : std::optional(Enum(found - names.begin()));
}

bool is_driven(Signal signal) {
  return signal == Signal::kInValid || signal == Signal::kOutReady ||
         (signal >= Signal::kPsel && signal <= Signal::kPprot);
}

[[noreturn]] void refuse_port_key(const std::string& key) {
  const std::vector<std::string> known = port_keys();
  const std::vector<std::string_view> views(known.begin(), known.end());
  throw InputError(fmt::format("unknown key {}{}", io::quote(key), spelling_hint(key, views)));
}

// Outputs with the same number may lie in the same bits, as an alpha does in a colour.
int sharing_group(Output output) {
  if (output == Output::kMask || output == Output::kCoverage) output = Output::kLive;
  return static_cast<int>(output == Output::kVertexAlpha ? Output::kAlpha : output);
}

class MapReader {
 public:
  MapReader(PortMap& map, Lines& lines) : map_(map), lines_(lines) {}

  void read(const io::Setting& setting) {
    setting_ = &setting;
    const std::string& key = setting.key;
    if (key.starts_with("constant.")) return read_constant(key.substr(key.find('.') + 1));
    if (key == "apb") return read_apb_patterns();
    if (key == "latency" || key == "reset_cycles") return read_cycles(key);
    if (key == "out.lanes") return read_lanes();
    const std::vector<Term> terms = parse_terms(setting.value, map_.ports);
    if (key == "clock" || key == "reset_low" || key == "reset_high" || key == "out.zero") {
      for (const Term& term : terms) read_one_of_many(key, term);
      return;
    }
    const std::vector<std::string> keys = single_keys(key);
    if (keys.size() != terms.size()) {
      for (const Term& term : std::span(terms).subspan(std::min(keys.size(), terms.size()))) {
        if (std::ranges::count(map_.ports, term.place, &dut::Port::name) > 0) continue;
        if (term.place.find_first_of("[{@*") != std::string::npos) continue;
        throw InputError(io::quote(term.place) + " is not a format, such as u12.4, s12.4 or f32");
      }
      throw InputError(fmt::format("{} needs {} place{}, and has {}", key, keys.size(),
                                   keys.size() == 1 ? "" : "s", terms.size()));
    }
    for (std::size_t n = 0; n < keys.size(); ++n) read_term(keys[n], terms[n]);
  }

  // Each register that is used must be within reach of the bus.
  void check_registers() const {
    for (const auto& [where, claim] : claims_) {
      const std::int64_t address = register_address(map_.ports[where.first]);
      const bool fits = address_bits_ >= 32 || address >> address_bits_ == 0;
      if (address < 0 || (fits && std::cmp_less(where.second, data_bits_))) continue;
      io::Setting{"", "", setting_->file, claim.line}.fail(
          fmt::format("{} is beyond the APB port, which has {} bits of address and {} of data",
                      claim.key, address_bits_, data_bits_));
    }
  }

 private:
  static constexpr int kExclusive = -1;

  void note(const std::string& key) {
    const auto [earlier, is_new] = lines_.emplace(key, setting_);
    if (is_new) return;
    throw InputError(fmt::format("{} is mapped on line {} already", key, earlier->second->line));
  }

  void claim(const Bits& bits, const std::string& key, int group) {
    for (const Bit& bit : bits) {
      const auto [earlier, is_new] =
          claims_.try_emplace({bit.port, bit.offset}, Claim{key, setting_->line, group});
      const Claim& other = earlier->second;
      if (is_new || (group != kExclusive && other.group == group)) continue;
      throw InputError(fmt::format("{} overlaps {} of line {} in {}", key, other.key, other.line,
                                   map_.ports[bit.port].name));
    }
  }

  Bits place(std::string_view text, const std::string& key, bool driven) {
    Bits bits = parse_place(text, map_.ports);
    for (const Bit& bit : bits) {
      dut::Port& port = map_.ports[bit.port];
      if (port.direction.empty()) port.direction = driven ? "input" : "output";
      if (bit.port >= map_.real_ports) {
        lines_.emplace("@", setting_);
        if (key.starts_with("state.") || key.starts_with("constant.")) continue;
        throw InputError(key + " needs a port; only state and constants may lie in a register");
      }
      if (port.direction == (driven ? "output" : "input")) {
        throw InputError(fmt::format("{} needs an {}, and {} is an {}", key,
                                     driven ? "input" : "output", port.name, port.direction));
      }
      if (driven) lines_.emplace("port " + port.name, setting_);
    }
    if (driven) claim(bits, key, kExclusive);
    return bits;
  }

  Bits plain_place(const Term& term, const std::string& key, bool driven, std::size_t widest) {
    Bits bits = place(term.place, key, driven);
    if (!term.format.empty() || term.offset != 0) throw InputError(key + " takes no format");
    if (bits.size() <= widest) return bits;
    throw InputError(fmt::format("{} has {} bits, and {} takes {}{}", io::quote(term.place),
                                 bits.size(), key, widest == 1 ? "" : "at most ", widest));
  }

  static void in_words(const Bits& bits, const auto& take) {
    for (std::size_t at = 0; at < bits.size(); at += 64) {
      take(Wire(std::span(bits).subspan(at, std::min<std::size_t>(64, bits.size() - at))), at);
    }
  }

  void read_cycles(const std::string& key) {
    const std::int64_t cycles = io::parse_integer(setting_->value).value_or(0);
    if (cycles < 1 || cycles > 1'000'000'000) {
      throw InputError(io::quote(setting_->value) + " is not a number of cycles from 1 to 10^9");
    }
    (key == "latency" ? map_.latency : map_.reset_cycles) = static_cast<int>(cycles);
    note(key);
  }

  void read_constant(const std::string& text) {
    const Bits bits = place(text, setting_->key, true);
    const auto value = io::parse_integer(setting_->value);
    if (!value) throw InputError(io::quote(setting_->value) + " is not a decimal or 0x number");
    if (bits.size() < 63 &&
        (*value < 0 ? ~*value >> (bits.size() - 1) : *value >> bits.size()) != 0) {
      throw InputError(fmt::format("{} does not fit in the {} bit{} of {}", *value, bits.size(),
                                   bits.size() == 1 ? "" : "s", text));
    }
    in_words(bits, [&](Wire wire, std::size_t at) {
      map_.constants.push_back(
          {std::move(wire), static_cast<std::uint64_t>(*value >> (at ? 63 : 0))});
    });
  }

  void read_apb_patterns() {
    for (auto n = static_cast<std::size_t>(Signal::kPsel); n < kSignalKeys.size(); ++n) {
      const std::string key(kSignalKeys[n]);
      for (const std::string_view pattern : io::split_words(setting_->value)) {
        const std::size_t star = pattern.find('*');
        if (star == pattern.npos) {
          throw InputError(io::quote(pattern) + " is not a pattern: it needs a *, as in s_*");
        }
        const std::string name = std::string(pattern).replace(star, 1, key.substr(4));
        const auto found = std::ranges::find_if(
            map_.ports, [&](const dut::Port& port) { return same_word(port.name, name); });
        if (found != map_.ports.end() && !lines_.contains(key)) read_term(key, {found->name});
      }
    }
    note("apb");
  }

  void read_lanes() {
    std::string_view rest = setting_->value;
    const std::string_view block = io::take_word(rest);
    const std::size_t by = block.find('x');
    const std::int64_t columns = io::parse_integer(block.substr(0, by)).value_or(0);
    const std::int64_t rows =
        by == block.npos ? 1 : io::parse_integer(block.substr(by + 1)).value_or(0);
    constexpr int kMostLanes = 256;
    map_.aligned = io::trim(rest) == "aligned";
    if (std::min(columns, rows) < 1 || std::max(columns, rows) > kMostLanes ||
        columns * rows > kMostLanes || (!map_.aligned && !io::trim(rest).empty())) {
      throw InputError(
          fmt::format("{} is not a block of at most {} lanes, as in 4, 2x2 or 2x2 aligned",
                      io::quote(setting_->value), kMostLanes));
    }
    map_.columns = static_cast<int>(columns);
    map_.rows = static_cast<int>(rows);
    note("out.lanes");
  }

  void read_one_of_many(const std::string& key, const Term& term) {
    lines_.emplace(key, setting_);
    if (key == "out.zero") {
      const Bits bits = plain_place(term, key, false, ~std::size_t{0});
      claim(bits, key, kExclusive);
      return in_words(bits, [&](Wire wire, std::size_t) { map_.zeros.push_back(std::move(wire)); });
    }
    Bits bits = plain_place(term, key, true, 1);
    bits[0].inverted ^= key == "reset_high";
    (key == "clock" ? map_.clocks : map_.resets).emplace_back(bits);
  }

  void read_term(const std::string& key, const Term& term) {
    const std::string name = key.substr(key.find('.') + 1);
    const auto input = enum_named<Input>(kInputNames, name);
    const auto output = enum_named<Output>(kOutputNames, name);
    if (const auto signal = enum_named<Signal>(kSignalKeys, key)) {
      note(key);
      const bool is_bus =
          (signal >= Signal::kPaddr && signal <= Signal::kPprot) || signal == Signal::kPrdata;
      const Bits bits = plain_place(term, key, is_driven(*signal), is_bus ? 64 : 1);
      if (signal == Signal::kPaddr) address_bits_ = bits.size();
      if (signal == Signal::kPwdata) data_bits_ = bits.size();
      map_.signals.at(static_cast<std::size_t>(*signal)) = Wire(bits);
    } else if (key == "in.color") {
      const Bits bits = place(term.place, key, true);
      for (int n = 0; n < channels_of(term, bits.size()); ++n) {
        add_drive(Input::kRed + n, true, Wire(std::span(bits).subspan(8 * n, 8)),
                  {Format::Kind::kUnorm, 8});
      }
    } else if (input &&
               (key.starts_with("in.") || (key.starts_with("state.") && input >= Input::kWidth))) {
      read_input(*input, key, term);
    } else if (output && key.starts_with("out.")) {
      read_output(*output, key, term);
    } else {
      refuse_port_key(key);
    }
  }

  static int channels_of(const Term& term, std::size_t bits) {
    if ((bits == 24 || bits == 32) && term.format.empty() && term.offset == 0)
      return bits == 24 ? 3 : 4;
    throw InputError(
        "a colour has 32 or 24 bits and no format; for any other, map red, green, blue and alpha");
  }

  void add_drive(Input input, bool with_point, Wire wire, const Format& format) {
    note(key_of(input));
    map_.capacity.formats.at(static_cast<std::size_t>(input)) = format;
    if (wire) (with_point ? map_.of_point : map_.of_state).push_back({input, std::move(wire)});
  }

  void read_input(Input input, const std::string& key, const Term& term) {
    const auto number = io::parse_double(term.place);
    if (number && std::isfinite(*number) && key.starts_with("state.")) {
      return add_drive(input, false, {}, {.kind = Format::Kind::kBuiltIn, .offset = -*number});
    }
    const bool is_bit = input == Input::kSizeWritten || input >= Input::kSmooth;
    const Bits bits = is_bit || input == Input::kTag ? plain_place(term, key, true, is_bit ? 1 : 32)
                                                     : place(term.place, key, true);
    const bool is_part = input == Input::kZ || (input >= Input::kRed && input <= Input::kAlpha);
    const Format format =
        term.format_of(bits.size(), is_part ? Format::Kind::kUnorm : Format::Kind::kUnsigned);
    add_drive(input, key.starts_with("in."), Wire(bits), format);
  }

  // The bits of each lane, by the ending of the place.
  std::vector<Bits> lanes_of(std::string_view text, const std::string& key) {
    const std::size_t star = text.find('*');
    if (star != text.npos && !lines_.contains("out.lanes")) {
      throw InputError(io::quote(text) + " needs out.lanes");
    }
    return cut_into_lanes(text, place(text.substr(0, star), key, false), map_.columns, map_.rows,
                          map_.ports);
  }

  void read_output(Output output, const std::string& key, Term term) {
    if (output == Output::kLive && term.place.find('*') == std::string::npos &&
        lines_.contains("out.lanes")) {
      term.place += '*';
    }
    const std::vector<Bits> lanes = lanes_of(term.place, key);
    const std::size_t width = lanes[0].size();
    const auto add = [&](Output which, std::size_t from, const Format& format) {
      note(fmt::format("out.{}", kOutputNames.at(static_cast<std::size_t>(which))));
      PortMap::Field& field = map_.fields.at(static_cast<std::size_t>(which));
      field.format = format;
      field.common = term.place.find('*') == std::string::npos;
      for (const Bits& bits : lanes) {
        const Bits part(bits.begin() + static_cast<std::ptrdiff_t>(from),
                        bits.begin() + static_cast<std::ptrdiff_t>(from) + format.bits);
        claim(part, key, sharing_group(which));
        field.lanes.emplace_back(part);
      }
    };
    if (output == Output::kVertexAlpha) {
      for (int n = 0; n < channels_of(term, width); ++n) {
        add(Output(static_cast<int>(Output::kRed) + n), 8 * static_cast<std::size_t>(n),
            {Format::Kind::kUnorm, 8});
      }
      return;
    }
    const std::size_t widest = output == Output::kLive ? 1 : 32;
    const bool is_plain =
        output == Output::kLive || output == Output::kMask || output == Output::kTag;
    if (is_plain && (width > widest || !term.format.empty() || term.offset != 0)) {
      throw InputError(fmt::format("{} takes no format, and at most {} bit{} for each lane", key,
                                   widest, widest == 1 ? "" : "s"));
    }
    const bool is_part =
        (output >= Output::kCoverage && output <= Output::kZ) || output >= Output::kRed;
    add(output, 0, term.format_of(width, is_part ? Format::Kind::kUnorm : Format::Kind::kUnsigned));
  }

  struct Claim {
    std::string key;
    std::uint64_t line;
    int group;
  };

  PortMap& map_;
  Lines& lines_;
  const io::Setting* setting_ = nullptr;
  std::map<std::pair<std::size_t, int>, Claim> claims_;
  std::size_t address_bits_ = 0;
  std::size_t data_bits_ = 0;
};

const PortMap* port_map_of(const dut::Design& design) {
  const auto* map = dynamic_cast<const PortMap*>(design.foreign.ports.get());
  return map != nullptr && !map->has_our_ports ? map : nullptr;
}

}  // namespace

std::shared_ptr<PortMap> map_ports(const check::DesignFile& file, const check::Profile& profile,
                                   std::vector<dut::Port> declared) {
  auto map = std::make_shared<PortMap>();
  map->real_ports = declared.size();
  map->ports = std::move(declared);
  map->capacity.profile = profile;
  map->capacity.max_framebuffer = profile.max_framebuffer;
  Lines lines;
  MapReader reader(*map, lines);
  // The lanes say how the outputs are cut, and the patterns name only what no other line does.
  for (const int turn : {0, 1, 2}) {
    for (const io::Setting& setting : file.ports) {
      if (turn != (setting.key == "out.lanes" ? 0 : setting.key == "apb" ? 2 : 1)) continue;
      setting.locate_errors([&] { reader.read(setting); });
    }
  }
  complete(*map, lines, file);
  reader.check_registers();
  return map;
}

const Capacity* capacity_of(const dut::Design& design) {
  const PortMap* map = port_map_of(design);
  return map != nullptr ? &map->capacity : nullptr;
}

std::vector<std::string> wave_signals(const dut::Design& design) {
  std::vector<std::string> names;
  const PortMap* map = port_map_of(design);
  for (std::size_t n = 0; map != nullptr && n < map->real_ports; ++n) {
    const dut::Port& port = map->ports[n];
    if (port.elements > 0) continue;
    const std::string range = fmt::format("[{}:{}]", port.lowest + port.width - 1, port.lowest);
    names.push_back("TOP." + port.name + (port.width > 1 ? range : ""));
  }
  return names;
}

std::vector<std::string> port_keys() {
  std::vector<std::string> known{"in.color", "in.eye",        "out.lanes",
                                 "out.zero", "state.scissor", "state.viewport"};
  known.insert(known.end(), kSignalKeys.begin(), kSignalKeys.end());
  for (std::size_t n = 0; n < kInputCount; ++n) {
    known.push_back(
        fmt::format("{}.{}", Input(n) < Input::kWidth ? "in" : "state", kInputNames[n]));
  }
  for (const std::string_view name : kOutputNames) known.push_back(fmt::format("out.{}", name));
  return known;
}

}  // namespace pru::ports
