#pragma once

#include <filesystem>
#include <memory>

#include "pru/core/engine.hpp"
#include "pru/io/output/output_file.hpp"

namespace pru::vectors {

/// Writes the commands that it is given, what `fixed` makes of them, and a bench, as the files that
/// layout.txt describes.
///
///     VectorWriter writer(config, folder, outputs);
///     io::read_input(path, options, writer);
///     writer.finish();
///     outputs.commit();
class VectorWriter final : public Engine, private SinkTee {
 public:
  VectorWriter(const Config& resolved, const std::filesystem::path& folder, io::OutputSet& outputs);

  void write(Reg reg, std::uint32_t value) override;
  void draw(std::span<const Vertex> vertices) override;
  Counters finish() override;

 private:
  /// A file for $readmemh.
  class Memory {
   public:
    Memory(io::OutputFile& file, std::size_t bits);
    /// The lowest byte first; those that are not given are 0.
    void add(std::span<const std::byte> word);
    /// Writes the closing word, and returns the number before it.
    std::uint64_t close();

   private:
    io::OutputFile& file_;
    std::string line_;
    std::uint64_t words_ = 0;
  };

  void burst(const Burst& burst) override;
  void expect_read(std::uint32_t at, std::uint32_t value);

  Config config_;
  State state_;
  Memory stimulus_;
  Memory quads_;
  Memory setups_;
  Memory reads_;
  io::OutputFile& header_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace pru::vectors
