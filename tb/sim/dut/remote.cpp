#include "tb/sim/dut/remote.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <sstream>
#include <utility>

#include "pru/core/error.hpp"
#include "tb/sim/dut/ports.hpp"

namespace pru::dut {
namespace {

[[noreturn]] void lose_simulator(std::string_view why) {
  throw InputError(fmt::format("the link to the simulator is lost: {}", why));
}

std::size_t values_of(const Port& port) { return std::max(port.elements, 1); }

}  // namespace

Remote::Remote(int socket) : socket_(socket) {
  constexpr int kMostBits = 1 << 16;
  const std::vector<Port> ours = ports_of_pru_top(true);
  for (std::string line; !(line = receive()).empty();) {
    Port port;
    if (!(std::istringstream(line) >> port.name >> port.width >> port.lowest >> port.elements) ||
        port.width < 1 || port.elements < 0) {
      lose_simulator("it has not listed its signals");
    }
    // What is larger is a memory inside the design.
    if (port.width * values_of(port) > kMostBits) continue;
    const auto same = std::ranges::find(ours, port.name, &Port::name);
    if (same != ours.end()) port.direction = same->direction;
    signals_.push_back(std::move(port));
  }
}

void Remote::send(std::string_view lines) const {
  while (!lines.empty()) {
    const ssize_t count = ::send(socket_, lines.data(), lines.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) lose_simulator(std::strerror(errno));
    lines.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

std::string Remote::receive() {
  std::size_t end = 0;
  while ((end = received_.find('\n')) == std::string::npos) {
    std::array<char, 4096> block;
    const ssize_t count = recv(socket_, block.data(), block.size(), 0);
    if (count == 0) lose_simulator("it has ended");
    if (count < 0 && errno != EINTR) lose_simulator(std::strerror(errno));
    received_.append(block.data(), std::max<ssize_t>(count, 0));
  }
  std::string line = received_.substr(0, end);
  received_.erase(0, end + 1);
  return line;
}

RemotePins::RemotePins(std::shared_ptr<Remote> remote) : remote_(std::move(remote)) {
  ports = remote_->signals();
}

void RemotePins::lay_out() {
  for (std::size_t n = storage_.size(); n < ports.size(); ++n) {
    const std::vector<std::uint8_t> zeros(ports[n].element_bytes() * values_of(ports[n]));
    storage_.push_back({zeros, zeros});
    if (!ports[n].direction.empty()) (ports[n].direction == "input" ? driven_ : read_).push_back(n);
  }
}

std::vector<std::uint8_t*> RemotePins::memory() {
  lay_out();
  std::vector<std::uint8_t*> places;
  for (Storage& port : storage_) places.push_back(port.value.data());
  return places;
}

std::vector<std::uint8_t*> RemotePins::unknown() {
  lay_out();
  std::vector<std::uint8_t*> places;
  for (Storage& port : storage_) places.push_back(port.unknown.data());
  return places;
}

std::string RemotePins::names_line(std::string_view verb,
                                   const std::vector<std::size_t>& chosen) const {
  std::string line(verb);
  for (const std::size_t n : chosen) line += ' ' + ports[n].name;
  return line + '\n';
}

void RemotePins::eval() {
  if (!std::exchange(announced_, true)) {
    remote_->send(names_line("drive", driven_) + names_line("read", read_));
  }
  // Copies of this process take turns on the socket, and one that was killed may leave an answer.
  const std::string token = fmt::format("{}.{}", getpid(), samples_++);
  std::string request = outputs_count_ ? "sample " + token : "step";
  for (const std::size_t n : driven_) {
    for (std::size_t element = 0; element < values_of(ports[n]); ++element) {
      const std::uint8_t* bytes = &storage_[n].value[element * ports[n].element_bytes()];
      request += ' ';
      for (int bit = ports[n].width; bit-- > 0;) request += "01"[bytes[bit / 8] >> bit % 8 & 1];
    }
  }
  remote_->send(request + '\n');
  if (!outputs_count_) return;
  std::string answer;
  while (!(answer = remote_->receive()).starts_with(token + ' ')) continue;
  store(std::string_view(answer).substr(token.size()));
}

// Each value has a blank before it.
void RemotePins::store(std::string_view values) {
  for (const std::size_t n : read_) {
    auto& [value, unknown] = storage_[n];
    std::ranges::fill(value, 0);
    std::ranges::fill(unknown, 0);
    const auto width = static_cast<std::size_t>(ports[n].width);
    for (std::size_t element = 0; element < values_of(ports[n]); ++element) {
      if (std::min(values.find(' ', 1), values.size()) != width + 1) {
        lose_simulator(fmt::format("its value of {} has not {} bits", ports[n].name, width));
      }
      for (std::size_t bit = 0; bit < width; ++bit) {
        const char letter = values[width - bit];
        if (letter == '0' || letter == 'L') continue;
        auto& bits = letter == '1' || letter == 'H' ? value : unknown;
        bits[element * ports[n].element_bytes() + bit / 8] |= 1U << bit % 8;
      }
      values.remove_prefix(width + 1);
    }
  }
}

void RemotePins::watch(const Port& clock) {
  lay_out();
  read_.insert(read_.end(), driven_.begin(), driven_.end());
  remote_->send(names_line("read", read_) + "watch " + clock.name + '\n');
}

bool RemotePins::next_edge() {
  constexpr std::string_view kEdge = "edge";
  const std::string line = remote_->receive();
  if (line == "end") return false;
  if (!line.starts_with(kEdge)) lose_simulator("it has sent no clock edge");
  store(std::string_view(line).substr(kEdge.size()));
  return true;
}

}  // namespace pru::dut
