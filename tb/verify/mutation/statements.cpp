#include "tb/verify/mutation/statements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "pru/core/random.hpp"
#include "tb/verify/mutation/expression.hpp"

namespace pru::mutation {
namespace {

bool is_any(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// What the statements of one file must know of the others.
struct Declarations {
  Names constant_functions;  // A parameter's value calls them, so they cannot read the switch.
  Names inputs;
  Names outputs;

  void add_constant_functions(Tokens tokens) {
    while (!tokens.at_end()) {
      const std::string_view word = tokens.take().text;
      const std::size_t first = tokens.position();
      if (word == "#") tokens.skip_group();
      if (word == "localparam" || word == "parameter") tokens.skip_past(";");
      add_calls(tokens, first);
    }
  }

  // What a constant function calls is one too.
  void add_called_functions(Tokens tokens) {
    while (!tokens.at_end()) {
      if (tokens.take().text != "function") continue;
      while (!is_any(tokens.peek(1).text, {"(", ";"})) tokens.skip_group();
      if (!constant_functions.contains(tokens.take().text)) continue;
      const std::size_t first = tokens.position();
      while (!tokens.at_end() && !is_any(tokens.peek().text, {"endfunction", "function"}))
        tokens.take();
      add_calls(tokens, first);
    }
  }

  // Those from `first` to the cursor.
  void add_calls(const Tokens& tokens, std::size_t first) {
    for (std::size_t n = first; n < tokens.position(); ++n) {
      const std::string_view name = tokens[n].text;
      if (tokens[n + 1].text == "(") constant_functions.emplace(name.substr(name.rfind(':') + 1));
    }
  }

  void add_ports(Tokens tokens) {
    Names* names = nullptr;
    while (!tokens.at_end()) {
      const std::string_view word = tokens.peek().text;
      if (is_any(word, {"input", "output", "inout"})) names = word == "input" ? &inputs : &outputs;
      if (word == ";" || word == ")") names = nullptr;
      if (names == nullptr) {
        tokens.take();
        continue;
      }
      if (is_any(tokens.peek(1).text, {",", ";", ")", "["})) names->emplace(word);
      tokens.skip_group();
    }
  }

  [[nodiscard]] bool is_input(std::string_view port) const {
    return port.ends_with("_i") || (inputs.contains(port) && !outputs.contains(port));
  }
};

// Finds the statements of one file. Whatever else a module holds is passed over a token at a time.
class FileMutator {
 public:
  FileMutator(const Sources::value_type& source, const Declarations& declarations,
              const MessageHandler& note, std::vector<Fault>& faults)
      : source_(source.first),
        tokens_(source.first, source.second),
        declarations_(declarations),
        note_(note),
        faults_(faults) {}

  void run(const Names& modules) {
    while (!tokens_.at_end()) {
      if (tokens_.accept("module")) {
        tokens_.accept_any({"automatic", "static"});
        if (!modules.empty() && !modules.contains(tokens_.peek().text)) pass_to("endmodule");
      } else if (!understood(&FileMutator::item)) {
        tokens_.take();
      }
    }
  }

 private:
  // If it is not, the faults of the part are dropped and the cursor is back at its start.
  bool understood(void (FileMutator::*part)()) {
    const std::size_t start = tokens_.position();
    const std::size_t found = faults_.size();
    try {
      (this->*part)();
      return true;
    } catch (const UnknownSyntax& unknown) {
      if (note_) note_(fmt::format("{}; no fault is planted in this statement", unknown.what()));
      unnamed_.clear();
      faults_.resize(found);
      tokens_.rewind(start);
      return false;
    }
  }

  void pass_to(std::string_view closer) {
    while (!tokens_.accept(closer)) tokens_.take();
  }

  void item() {
    if (tokens_.accept("assign")) {
      assignment();
    } else if (tokens_.accept("wire")) {
      initial_values();
    } else if (tokens_.accept_any({"always", "always_ff", "always_comb", "always_latch"})) {
      statement();
    } else if (tokens_.accept("function")) {
      subroutine("endfunction");
    } else if (tokens_.accept("task")) {
      subroutine("endtask");
    } else if (tokens_.accept_any({"import", "export", "typedef", "modport", "extern", "pure"})) {
      tokens_.skip_past(";");
    } else if (tokens_.accept("input")) {
      tokens_.accept("wire");  // A port's default value is a constant.
    } else if (tokens_.peek().text == "." && declarations_.is_input(tokens_.peek(1).text) &&
               tokens_.peek(2).text == "(" && tokens_.peek(3).text != ")") {
      input_port();
    } else {
      tokens_.take();
    }
  }

  void subroutine(std::string_view closer) {
    while (!is_any(tokens_.peek(1).text, {"(", ";"})) tokens_.skip_group();
    if (declarations_.constant_functions.contains(tokens_.peek().text)) return pass_to(closer);
    tokens_.skip_past(";");
    while (!tokens_.accept(closer)) statement();
  }

  void statement() {
    const Tokens::Nesting nesting(tokens_);
    skip_prefixes();
    if (tokens_.accept(";")) return;
    if (tokens_.accept("begin")) {
      if (tokens_.accept(":")) tokens_.take();
      while (!tokens_.accept("end")) statement();
      if (tokens_.accept(":")) tokens_.take();
    } else if (tokens_.accept("if")) {
      if (!understood(&FileMutator::condition)) tokens_.skip_group();
      statement();
      if (tokens_.accept("else")) statement();
    } else if (tokens_.accept_any({"case", "casez", "casex"})) {
      case_items();
    } else if (tokens_.accept_any({"for", "foreach", "while", "repeat"})) {
      tokens_.skip_group();
      statement();
    } else if (tokens_.accept("do")) {
      statement();
      tokens_.skip_past(";");
    } else if (tokens_.accept_any({"assert", "assume", "cover"})) {
      assertion();
    } else if (is_any(tokens_.peek().text, {"end", "endcase", "endfunction", "endtask", "endmodule",
                                            "else", "fork", "forever"})) {
      tokens_.fail(fmt::format("expected a statement, not '{}'", tokens_.peek().text));
    } else if (!understood(&FileMutator::simple_statement)) {
      tokens_.skip_past(";");
    }
  }

  // Labels, attributes, events, delays and the like.
  void skip_prefixes() {
    for (;;) {
      if (tokens_.peek().text != "begin" && tokens_.peek(1).text == ":") {
        tokens_.take();
        tokens_.take();
      } else if (tokens_.accept("#")) {
        skip_delay();
      } else if (tokens_.accept("@") || tokens_.peek().text == "(") {
        tokens_.skip_group();
      } else if (!tokens_.accept_any({"unique", "unique0", "priority"})) {
        return;
      }
    }
  }

  void skip_delay() {
    tokens_.skip_group();
    if (tokens_.accept(".")) tokens_.take();
  }

  void case_items() {
    tokens_.skip_group();
    while (!tokens_.accept("endcase")) {
      if (tokens_.accept("default")) {
        tokens_.accept(":");
      } else {
        tokens_.skip_past(":");
      }
      statement();
    }
  }

  // It is no part of the logic.
  void assertion() {
    const std::size_t found = faults_.size();
    while (tokens_.peek().text != "(") tokens_.take();
    tokens_.skip_group();
    if (tokens_.peek().text != "else") statement();
    if (tokens_.accept("else")) statement();
    faults_.resize(found);
  }

  void simple_statement() {
    const std::size_t first = tokens_.position();
    if (tokens_.accept("return")) {
      if (tokens_.peek().text != ";") expression();
      tokens_.expect(";");
      name_faults(tokens_.since(first));
    } else if (tokens_.accept_any({"localparam", "parameter", "typedef"})) {
      tokens_.skip_past(";");
    } else if (starts_declaration()) {
      initial_values();
    } else {
      assignment();
    }
  }

  // A type and a name are two words in a row, but for the type's dimensions.
  bool starts_declaration() {
    const std::size_t first = tokens_.position();
    const bool is_word = tokens_.take().kind == Token::Kind::kWord;
    while (tokens_.peek().text == "[") tokens_.skip_group();
    const bool declares = is_word && tokens_.peek().kind == Token::Kind::kWord;
    tokens_.rewind(first);
    return declares;
  }

  // The rest of a declaration.
  void initial_values() {
    const std::size_t first = tokens_.position();
    while (!tokens_.accept_any({";", ")"})) {
      if (tokens_.accept("=")) {
        expression();
        if (tokens_.peek().text != ";") tokens_.expect(",");
      } else {
        tokens_.skip_group();
      }
    }
    name_faults(tokens_.since(first));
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
      add(handshake ? FaultKind::kHandshake : FaultKind::kStatement, range, {value});
    }
    // What it guards tells one `if (en_i)` from another.
    name_faults({first, tokens_.position() + 1});
  }

  // Or several, with commas; or a call or an increment, which has no fault.
  void assignment() {
    const std::size_t first = tokens_.position();
    bool is_register = false;
    do {
      while (!is_any(tokens_.peek().text, {"=", "<=", ";"})) tokens_.skip_group();
      if (tokens_.peek().text == ";") break;
      const std::string bits = fmt::format("$bits({})", tokens_.text(tokens_.since(first)));
      is_register = tokens_.take().text == "<=";
      if (tokens_.accept("#")) skip_delay();
      const Range value = expression();
      if (is_register && !is_constant(tokens_, value)) {
        const std::string text = tokens_.text(value);
        add(FaultKind::kWidth, value, without_top_bit(text, bits, bits));
        add(FaultKind::kNarrow, value, without_upper_half(text, bits));
        add(FaultKind::kRare, value, with_rare_flip(text, bits, hash_text(bits + text)));
      }
    } while (tokens_.accept(","));
    tokens_.expect(";");
    if (is_register) add(FaultKind::kStatement, tokens_.since(first), {"", "left out"});
    name_faults(tokens_.since(first));
  }

  void input_port() {
    const std::size_t first = tokens_.position();
    tokens_.expect(".");
    const std::string_view port = tokens_.take().text;
    tokens_.expect("(");
    const Range range = expression();
    tokens_.expect(")");
    if (is_handshake(port)) add(FaultKind::kHandshake, range, {"'1"});
    name_faults(tokens_.since(first));
  }

  Range expression() {
    return mutate_expression(tokens_, [this](FaultKind kind, Range range, const Change& change) {
      add(kind, range, change);
    });
  }

  void add(FaultKind kind, Range range, const Change& change) {
    const Token& first = tokens_[range.first];
    const Token& last = tokens_[range.last];
    unnamed_.push_back({"", kind, std::string(first.file), first.line, source_, first.offset,
                        last.offset + last.text.size(), tokens_.text(range), change});
  }

  void name_faults(Range context) {
    for (Fault& fault : unnamed_) {
      std::string stem = std::filesystem::path(fault.file).stem().string();
      std::ranges::replace(stem, ' ', '_');  // An id is one word of a list.
      std::uint64_t hash = hash_text(tokens_.text(context) + fault.description());
      do {
        hash = mix_bits(hash + 1);
        fault.id = fmt::format("{}-{:06x}", stem, hash >> 40);
      } while (!ids_.insert(fault.id).second);
      faults_.push_back(std::move(fault));
    }
    unnamed_.clear();
  }

  std::string source_;
  Tokens tokens_;
  const Declarations& declarations_;
  const MessageHandler& note_;
  std::vector<Fault>& faults_;
  std::vector<Fault> unnamed_;
  Names ids_;
};

}  // namespace

std::uint64_t hash_text(std::string_view text, std::uint64_t state) {
  for (const unsigned char byte : text) {
    if (byte != ' ') state = mix_bits(state + byte);
  }
  return state;
}

std::vector<Fault> all_faults(const Sources& sources, const MessageHandler& note,
                              const Names& modules) {
  Declarations declarations;
  for (const auto& [file, text] : sources) {
    const Tokens tokens(file, text);
    declarations.add_constant_functions(tokens);
    declarations.add_ports(tokens);
  }
  const Names& constant = declarations.constant_functions;
  for (std::size_t known = 0; std::exchange(known, constant.size()) != constant.size();) {
    for (const auto& [file, text] : sources) declarations.add_called_functions(Tokens(file, text));
  }
  std::vector<Fault> faults;
  for (const auto& source : sources) FileMutator(source, declarations, note, faults).run(modules);
  return faults;
}

}  // namespace pru::mutation
