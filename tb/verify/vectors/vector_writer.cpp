#include "tb/verify/vectors/vector_writer.hpp"

#include <fmt/core.h>

#include "pru/core/address_map.hpp"
#include "pru/core/latencies.hpp"
#include "pru/core/version.hpp"
#include "pru/fixed/engine.hpp"
#include "pru/io/config_file.hpp"

namespace pru::vectors {
namespace {

#include "vector_texts.inc"

constexpr int kFormat = 1;  // As in layout.txt and the bench.

template <typename T>
std::span<const std::byte> bytes_of(const T& word) {
  return std::as_bytes(std::span(&word, 1));
}

}  // namespace

VectorWriter::Memory::Memory(io::OutputFile& file, std::size_t bits)
    : file_(file), line_(std::string(bits / 4, '0') + '\n') {
  file_.write(fmt::format("// pru vectors, format {}: {} bits a word\n", kFormat, bits));
}

void VectorWriter::Memory::add(std::span<const std::byte> word) {
  const std::size_t digits = line_.size() - 1;
  for (std::size_t i = 0; i < digits; ++i) {
    const unsigned byte = i / 2 < word.size() ? std::to_integer<unsigned>(word[i / 2]) : 0;
    line_[digits - 1 - i] = "0123456789abcdef"[byte >> (i % 2 * 4) & 0xf];
  }
  file_.write(line_);
  ++words_;
}

std::uint64_t VectorWriter::Memory::close() {
  file_.write(std::string(line_.size() - 1, 'f') + '\n');
  return words_;
}

VectorWriter::VectorWriter(const Config& resolved, const std::filesystem::path& folder,
                           io::OutputSet& outputs)
    : config_(resolved),
      stimulus_(outputs.open(folder / "stimulus.hex"), 8 * sizeof(Vertex) + 4),
      quads_(outputs.open(folder / "quads.hex"), 8 * sizeof(Quad)),
      setups_(outputs.open(folder / "setups.hex"), 8 * sizeof(Setup)),
      reads_(outputs.open(folder / "reads.hex"), 12 + 32),
      header_(outputs.open_source(folder / "pru_vectors.vh")),
      engine_(fixed::make_engine(resolved, *this)) {
  outputs.open_source(folder / "pru_vectors_tb.v").write(kBenchText);
  outputs.open(folder / "layout.txt").write(kLayoutText);
  outputs.open(folder / "config.cfg").write(io::to_config_file(resolved));
}

void VectorWriter::write(Reg reg, std::uint32_t value) {
  std::array<std::uint32_t, sizeof(Vertex) / 4 + 1> word{value, address::of(reg)};
  word.back() = 1;  // The kind.
  stimulus_.add(bytes_of(word));
  state_.set(reg, value);
  engine_->write(reg, value);
}

void VectorWriter::draw(std::span<const Vertex> vertices) {
  for (const Vertex& vertex : vertices) stimulus_.add(bytes_of(vertex));
  engine_->draw(vertices);
}

void VectorWriter::burst(const Burst& burst) {
  if (config_.with_setup_port != 0) {
    for (const Setup& setup : burst.setups) setups_.add(bytes_of(setup));
  }
  for (const Quad& quad : burst.quads) quads_.add(bytes_of(quad));
}

void VectorWriter::expect_read(std::uint32_t at, std::uint32_t value) {
  reads_.add(bytes_of(std::array{value, at}));
}

Counters VectorWriter::finish() {
  const Counters counters = engine_->finish();
  expect_read(address::kId, kIdValue);
  expect_read(address::kStatus, 1);
  for (std::size_t n = 0; n < kRegisters.size(); ++n) {
    const std::uint32_t at = address::of(static_cast<Reg>(n));
    expect_read(at, address::plain_word(at, state_, true, features_word(config_)));
  }
  // Points, discarded, quads and fragments: the counters that do not depend on timing.
  for (std::uint32_t at = address::kCounters + 8; at < address::kCounters + 8 * 5; at += 4) {
    expect_read(at, config_.with_counters != 0 ? address::counter_word(counters, at) : 0);
  }

  // Our RTL is silent longest when every point inside is a disc that misses the clip box.
  const int patience = static_cast<int>(std::min<std::int64_t>(
      2000 + (config_.point_fifo_depth + 64) * longest_empty_point(config_), 1 << 30));
  header_.write(
      fmt::format("// Written by pru {}; see layout.txt and config.cfg.\n"
                  "localparam Format = {};\n"
                  "localparam Commands = {};\n"
                  "localparam Quads = {};\n"
                  "localparam Setups = {};\n"
                  "localparam Reads = {};\n"
                  "localparam Patience = {};\n",
                  version(), kFormat, stimulus_.close(), quads_.close(), setups_.close(),
                  reads_.close(), patience));
  return counters;
}

}  // namespace pru::vectors
