#include "tb/verify/mutation/generator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>
#include <tuple>

#include "pru/core/error.hpp"
#include "pru/core/random.hpp"
#include "tb/verify/mutation/expression.hpp"

namespace pru::mutation {
namespace {

using Names = std::set<std::string, std::less<>>;

std::uint64_t hash_text(std::string_view text, std::uint64_t state = 0) {
  for (const unsigned char byte : text) {
    if (byte != ' ') state = mix_bits(state + byte);
  }
  return state;
}

// Functions that a parameter's value calls cannot read the switch.
void add_constant_functions(Tokens tokens, Names& names) {
  while (!tokens.at_end()) {
    const std::string_view word = tokens.take().text;
    const std::size_t first = tokens.position();
    if (word == "#") tokens.skip_group();
    if (word == "localparam" || word == "parameter") tokens.skip_past(";");
    for (std::size_t n = first; n < tokens.position(); ++n) {
      const std::string_view name = tokens[n].text;
      if (tokens[n + 1].text == "(") names.emplace(name.substr(name.rfind(':') + 1));
    }
  }
}

// Finds the statements of one file. Whatever else a module holds is passed over a token at a time.
class FileMutator {
 public:
  FileMutator(const std::string& file, std::string_view source, const Names& constant_functions,
              std::vector<Fault>& faults)
      : file_(file), tokens_(file, source), constant_(constant_functions), faults_(faults) {}

  void run() {
    while (!tokens_.at_end()) {
      if (tokens_.accept("assign")) {
        assignment();
      } else if (tokens_.accept("always_ff") || tokens_.accept("always_comb")) {
        if (tokens_.accept("@")) tokens_.skip_group();
        statement();
      } else if (tokens_.accept("function")) {
        function();
      } else if (tokens_.peek().text == "." && tokens_.peek(1).text.ends_with("_i") &&
                 tokens_.peek(2).text == "(") {
        input_port();
      } else {
        tokens_.take();
      }
    }
  }

 private:
  void function() {
    while (tokens_.peek(1).text != "(") tokens_.take();
    if (constant_.contains(tokens_.peek().text)) return tokens_.skip_past("endfunction");
    tokens_.skip_past(";");
    while (!tokens_.accept("endfunction")) statement();
  }

  void statement() {
    const Tokens::Nesting nesting(tokens_);
    if (tokens_.accept(";")) return;
    if (tokens_.accept("begin")) {
      if (tokens_.accept(":")) tokens_.take();
      while (!tokens_.accept("end")) statement();
    } else if (tokens_.accept("if")) {
      condition();
      statement();
      if (tokens_.accept("else")) statement();
    } else if (tokens_.accept("case")) {
      tokens_.skip_group();
      while (!tokens_.accept("endcase")) {
        tokens_.skip_past(":");
        statement();
      }
    } else if (tokens_.accept("for")) {
      tokens_.skip_group();
      statement();
    } else if (tokens_.accept("logic") || tokens_.accept("int")) {
      tokens_.skip_past(";");
    } else {
      assignment();
    }
  }

  void condition() {
    if (tokens_.text({tokens_.position(), tokens_.position() + 3}) == "(!rst_ni)") {
      return tokens_.skip_group();
    }
    const std::size_t first = tokens_.position();
    tokens_.expect("(");
    const Range range = expression();
    tokens_.expect(")");
    const bool handshake = mentions_handshake(tokens_, range);
    for (const char* value : {"1'b0", "1'b1"}) {
      note(handshake ? FaultKind::kHandshake : FaultKind::kStatement, range, {value});
    }
    // What it guards tells one `if (en_i)` from another.
    name_faults({first, tokens_.position() + 1});
  }

  void assignment() {
    const std::size_t first = tokens_.position();
    while (tokens_.peek().text != "=" && tokens_.peek().text != "<=") tokens_.skip_group();
    const std::string bits = fmt::format("$bits({})", tokens_.text(tokens_.since(first)));
    const bool is_register = tokens_.take().text == "<=";
    const Range value = expression();
    if (is_register && !is_constant(tokens_, value)) {
      note(FaultKind::kWidth, value, without_top_bit(tokens_.text(value), bits, bits));
    }
    tokens_.expect(";");
    if (is_register) note(FaultKind::kStatement, tokens_.since(first), {"", "left out"});
    name_faults(tokens_.since(first));
  }

  void input_port() {
    const std::size_t first = tokens_.position();
    tokens_.expect(".");
    const std::string_view port = tokens_.take().text;
    tokens_.expect("(");
    const Range range = expression();
    tokens_.expect(")");
    if (is_handshake(port)) note(FaultKind::kHandshake, range, {"'1"});
    name_faults(tokens_.since(first));
  }

  Range expression() {
    return mutate_expression(tokens_, [this](FaultKind kind, Range range, const Change& change) {
      note(kind, range, change);
    });
  }

  void note(FaultKind kind, Range range, const Change& change) {
    const Token& first = tokens_[range.first];
    const Token& last = tokens_[range.last];
    unnamed_.push_back({"", kind, file_, first.line, first.offset, last.offset + last.text.size(),
                        tokens_.text(range), change});
  }

  void name_faults(Range context) {
    const std::string module = std::filesystem::path(file_).stem().string();
    for (Fault& fault : unnamed_) {
      std::uint64_t hash = hash_text(tokens_.text(context) + fault.description());
      do {
        hash = mix_bits(hash + 1);
        fault.id = fmt::format("{}-{:06x}", module, hash >> 40);
      } while (!ids_.insert(fault.id).second);
      faults_.push_back(std::move(fault));
    }
    unnamed_.clear();
  }

  std::string file_;
  Tokens tokens_;
  const Names& constant_;
  std::vector<Fault>& faults_;
  std::vector<Fault> unnamed_;
  Names ids_;
};

}  // namespace

Sources read_sources(const std::filesystem::path& rtl) {
  const auto read = [&](const std::string& file) {
    const std::ifstream in(rtl / file, std::ios::binary);
    if (!in) throw InputError((rtl / file).string() + ": cannot read");
    return (std::ostringstream() << in.rdbuf()).str();
  };
  Sources sources;
  std::istringstream list(read("pru.f"));
  for (std::string word; list >> word;) {
    if (word.ends_with(".sv")) sources[word] = read(word);
  }
  return sources;
}

std::vector<Fault> all_faults(const Sources& sources) {
  Names constant_functions;
  for (const auto& [file, text] : sources) add_constant_functions({file, text}, constant_functions);
  std::vector<Fault> faults;
  for (const auto& [file, text] : sources)
    FileMutator(file, text, constant_functions, faults).run();
  return faults;
}

std::vector<Fault> draw_faults(std::vector<Fault> faults, std::uint64_t seed, std::size_t count) {
  std::ranges::sort(faults, {},
                    [&](const Fault& fault) { return hash_text(fault.id, mix_bits(seed)); });
  std::map<std::pair<std::string, FaultKind>, int> drawn;
  std::multimap<int, const Fault*> by_round;
  for (const Fault& fault : faults) by_round.emplace(drawn[{fault.file, fault.kind}]++, &fault);
  std::vector<Fault> sample;
  for (const auto& [round, fault] : by_round) {
    if (sample.size() < count) sample.push_back(*fault);
  }
  return sample;
}

Sources switch_faults(Sources sources, std::span<const Fault> faults) {
  // Only insertions are made, so the sound arm of one fault holds those inside it.
  struct Insertion {
    std::size_t at;
    std::size_t extent;  // 0 for a closer.
    std::string text;
  };
  std::map<std::string, std::vector<Insertion>> insertions;
  for (std::size_t n = 0; n < faults.size(); ++n) {
    const Fault& fault = faults[n];
    const bool omits = fault.change.text.empty();
    insertions[fault.file].push_back(
        {fault.begin, fault.end - fault.begin,
         omits ? fmt::format(" begin if (pru_mutant::number != {}) ", n + 1)
               : fmt::format("(pru_mutant::number == {} ? ({}) : (", n + 1, fault.change.text)});
    insertions[fault.file].push_back({fault.end, 0, omits ? " end " : "))"});
  }
  for (auto& [file, list] : insertions) {
    // From the back, so that offsets hold. At one place: closers, then openers from the outermost.
    std::ranges::sort(list, std::greater{}, [](const Insertion& insertion) {
      return std::tuple(insertion.at, insertion.extent != 0, ~insertion.extent, insertion.text);
    });
    for (const Insertion& insertion : list) sources.at(file).insert(insertion.at, insertion.text);
  }
  return sources;
}

std::string switch_package() {
  return fmt::format(R"sv(package pru_mutant;
  int number = $c32("(std::getenv(\"{0}\") ? std::atoi(std::getenv(\"{0}\")) : 0)");
endpackage
)sv",
                     kSwitchVariable);
}

}  // namespace pru::mutation
