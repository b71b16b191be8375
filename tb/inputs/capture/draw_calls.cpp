// Immediate mode, draws from arrays, and display lists.
#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "tb/inputs/capture/decoders.hpp"

namespace pru::capture {
namespace {

struct TypeSuffix {
  const char* letters;
  Enum type;
};

constexpr auto kTypeSuffixes = std::to_array<TypeSuffix>({{"b", GL_BYTE},
                                                          {"ub", GL_UNSIGNED_BYTE},
                                                          {"s", GL_SHORT},
                                                          {"us", GL_UNSIGNED_SHORT},
                                                          {"i", GL_INT},
                                                          {"ui", GL_UNSIGNED_INT},
                                                          {"f", GL_FLOAT},
                                                          {"d", GL_DOUBLE},
                                                          {"x", GL_FIXED}});

Action give_action(const Element& element) {
  return [element](GlContext& c) { c.give(element); };
}

/// `normalized` is the type whose range they are mapped from, if any.
std::array<float, 4> four_components(const std::vector<double>& given, Enum normalized = 0) {
  std::array<float, 4> all{0, 0, 0, 1};
  for (std::size_t i = 0; i < given.size(); ++i) all[i] = narrow(normalize(given[i], normalized));
  return all;
}

void add_vertex_calls(Decoders& d, std::size_t count, const TypeSuffix& suffix, const char* shape) {
  const std::string ending = fmt::format("{}{}{}", count, suffix.letters, shape);
  const double unit = unit_of(*suffix.letters);
  const auto position = [=](const Call& call, std::size_t first) {
    return give_action({.position = four_components(call.exactly(count, first, unit))});
  };
  const auto vertex = [=](const Call& call) { return position(call, 0); };
  const auto attribute = [=](const Call& call) {
    return call.word(0) == 0 ? position(call, 1) : Action();
  };
  const auto color = [=, type = suffix.type](const Call& call) {
    return give_action(
        {.color = api::to_color(four_components(call.exactly(count, 0, unit), type))});
  };
  d.listed("glVertex" + ending, vertex, true);
  d.listed("glVertexAttrib" + ending, attribute, true);
  d.listed("glColor" + ending, color, true);
}

Action spoil_primitive(std::string why) {
  return [why = std::move(why)](GlContext& c) {
    if (c.primitive) c.primitive->obstacle = why;
  };
}

// apitrace records client memory only at a draw, where it knows how much is read.
Action decode_array_element(const Call& call, GlContext& c) {
  try {
    if (!c.client.arrays->may_use_client_memory()) {
      return give_action(c.client.arrays->fetch(call.word(0)));
    }
    return spoil_primitive(
        "its arrays may be in client memory, which apitrace does not record for glArrayElement");
  } catch (const Obstacle& obstacle) {
    return spoil_primitive(obstacle.what());
  }
}

/// Takes a draw's vertices from the arrays as they are now, as a display list must.
class Gatherer {
 public:
  Gatherer(const GlContext& context, Draw& draw)
      : context_(context), arrays_(*context.client.arrays), draw_(draw) {}

  void range(std::int64_t first, std::int64_t count) {
    draw_.check_room(static_cast<std::int32_t>(count));
    draw_.restarts.push_back(draw_.elements.size());
    for (std::int64_t i = 0; i < static_cast<std::int32_t>(count); ++i) {
      draw_.add(arrays_.fetch(static_cast<std::uint32_t>(first) + i));
    }
  }

  void indexed(std::int64_t count, Enum type, const Value& indices, std::int64_t base = 0) {
    if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT && type != GL_UNSIGNED_INT) {
      throw Obstacle(fmt::format("its indices have the type 0x{:04X}", type));
    }
    const Buffer own(indices.bytes);
    const bool in_call = indices.kind == Value::Kind::kBlob;
    const Buffer* data = in_call ? &own : arrays_.indices.get();
    const std::uint64_t start = in_call ? 0 : indices.as_integer();
    const std::size_t size = type_size(type);
    const std::optional<std::uint32_t> restart = restart_index(size);
    draw_.check_room(static_cast<std::int32_t>(count));
    draw_.restarts.push_back(draw_.elements.size());
    for (std::int64_t i = 0; i < static_cast<std::int32_t>(count); ++i) {
      const auto index = static_cast<std::uint32_t>(read_value(data, start + i * size, type));
      if (index == restart) {
        draw_.restarts.push_back(draw_.elements.size());
      } else {
        draw_.add(arrays_.fetch(index + static_cast<std::uint32_t>(base)));
      }
    }
  }

 private:
  [[nodiscard]] std::optional<std::uint32_t> restart_index(std::size_t size) const {
    if (context_.client.restarts_at_largest) return ~0U >> (32 - 8 * size);
    if (context_.client.restarts) return context_.client.restart_index;
    return std::nullopt;
  }

  const GlContext& context_;
  const VertexArrays& arrays_;
  Draw& draw_;
};

Action draw_action(Draw draw) {
  return [draw = std::move(draw)](GlContext& c) {
    c.submit(draw, c.draw_place(), c.playback.call_label());
  };
}

void add_array_draw(Decoders& d, const std::string& name, void (*gather)(const Call&, Gatherer&)) {
  d[name].decode = [gather](const Call& call, GlContext& c) {
    if (call.name.starts_with("glDrawRange") && call.word(2) < call.word(1)) {
      c.warn_of_error("GL_INVALID_VALUE", "its range ends before it starts");
      return Action();
    }
    Draw draw{call.word(0)};
    try {
      const bool needed = c.open_list || (c.draws_points(draw.mode) && !c.is_shaded());
      if (needed && c.client.arrays->has_positions()) {
        Gatherer gatherer(c, draw);
        gather(call, gatherer);
      }
    } catch (const Obstacle& obstacle) {
      return lost_draw(draw.mode, obstacle.what());
    }
    return draw_action(std::move(draw));
  };
}

const Value& item_of(const Value& list, std::size_t i) {
  if (i >= list.items.size()) throw BadCall("an array is shorter than the number of draws");
  return list.items[i];
}

void gather_many_ranges(const Call& call, Gatherer& g) {
  for (std::size_t i = 0; std::cmp_less(i, call.int32(3)); ++i) {
    g.range(item_of(call.at(1), i).as_integer(), item_of(call.at(2), i).as_integer());
  }
}

void gather_many_indexed(const Call& call, Gatherer& g) {
  for (std::size_t i = 0; std::cmp_less(i, call.int32(4)); ++i) {
    g.indexed(item_of(call.at(1), i).as_integer(), call.word(2), item_of(call.at(3), i),
              call.arguments.size() > 5 ? item_of(call.at(5), i).as_integer() : 0);
  }
}

/// The count is argument `First`; a base vertex may follow the indices.
template <std::size_t First>
void gather_indexed(const Call& call, Gatherer& g) {
  g.indexed(call.integer(First), call.word(First + 1), call.at(First + 2),
            call.arguments.size() > First + 3 ? call.integer(First + 3) : 0);
}

std::vector<Enum> list_names(const Call& call) {
  const Enum type = call.word(1);
  const std::string& bytes = call.at(2).bytes;
  const bool big_endian = type >= GL_2_BYTES && type <= GL_4_BYTES;
  if (type < GL_BYTE || type > GL_4_BYTES) return {};
  const std::size_t size = big_endian ? type - GL_2_BYTES + 2 : type_size(type);
  const Buffer data(bytes);
  std::vector<Enum> names;
  for (std::size_t at = 0; at + size <= bytes.size(); at += size) {
    double name = big_endian ? 0 : read_value(&data, at, type);
    for (std::size_t i = 0; big_endian && i < size; ++i) {
      name = name * 256 + static_cast<unsigned char>(bytes[at + i]);
    }
    if (std::abs(name) < 0x1p32)
      names.push_back(static_cast<Enum>(static_cast<std::int64_t>(name)));
  }
  return names;
}

void add_list_calls(Decoders& d) {
  d.immediate("glNewList", [](const Call& call, GlContext& c) {
    if (c.open_list) return c.warn_of_error("GL_INVALID_OPERATION", "another list is open");
    if (call.word(0) == 0) return c.warn_of_error("GL_INVALID_VALUE", "there is no list 0");
    c.open_list = {call.word(0), call.word(1) == GL_COMPILE_AND_EXECUTE};
  });
  d.immediate("glEndList", [](const Call&, GlContext& c) {
    if (!c.open_list) return c.warn_of_error("GL_INVALID_OPERATION", "no list is open");
    c.objects->lists[c.open_list->name] = std::move(c.open_list->actions);
    c.open_list.reset();
  });
  d.immediate("glDeleteLists", [](const Call& call, GlContext& c) {
    auto& lists = c.objects->lists;
    const std::int64_t end = std::int64_t{call.word(0)} + call.int32(1);
    for (auto at = lists.lower_bound(call.word(0)); at != lists.end() && at->first < end;) {
      at = lists.erase(at);
    }
  });
  const auto one = [](const Call& call) {
    return [name = call.word(0)](GlContext& c) { c.call_list(name); };
  };
  const auto several = [](const Call& call) {
    return [names = list_names(call)](GlContext& c) {
      const Enum base = c.list_base;
      for (const Enum name : names) c.call_list(base + name);
    };
  };
  d.listed("glCallList", one, true);
  d.listed("glCallLists", several, true);
}

void add_immediate_mode(Decoders& d) {
  for (std::size_t count = 1; count <= 4; ++count) {
    for (const TypeSuffix& suffix : kTypeSuffixes) {
      for (const char* shape : {"", "v"}) add_vertex_calls(d, count, suffix, shape);
    }
  }
  const auto edge_flag = [](const Call& call) {
    return give_action({.edge_flag = call.exactly(1, 0)[0] != 0});
  };
  d.listed("glEdgeFlag", edge_flag, true);
  d.listed("glEdgeFlagv", edge_flag, true);
  d.listed("glBegin",
           [](const Call& call) { return [mode = call.word(0)](GlContext& c) { c.begin(mode); }; });
  d.listed(
      "glEnd", [](const Call&) { return &GlContext::end; }, true);
  d["glArrayElement"] = {decode_array_element, true};
  for (const char* ending : {"Point1", "Point2", "Coord1f", "Coord2f", "Coord1d", "Coord2d",
                             "Coord1fv", "Coord2fv", "Coord1dv", "Coord2dv"}) {
    const auto spoil = [](const Call&) {
      return spoil_primitive("an evaluator places its points");
    };
    d.listed(std::string("glEval") + ending, spoil, true);
  }
  for (const char* name : {"glEvalMesh1", "glEvalMesh2"}) {
    d.listed(name, [](const Call& call) {
      const Enum mode = call.word(0) == GL_POINT  ? GL_POINTS
                        : call.word(0) == GL_FILL ? GL_QUAD_STRIP
                                                  : GL_LINE_STRIP;
      return lost_draw(mode, "an evaluator places its points");
    });
  }
  for (const char* ending : {"s", "i", "f", "d", "sv", "iv", "fv", "dv"}) {
    d.listed(std::string("glRect") + ending,
             [](const Call&) { return lost_draw(GL_POLYGON, "this call is not supported"); });
  }
}

}  // namespace

Action lost_draw(Enum mode, std::string why) {
  return draw_action({.mode = mode, .obstacle = std::move(why)});
}

void add_draw_calls(Decoders& d) {
  add_immediate_mode(d);
  add_list_calls(d);
  add_array_draw(d, "glDrawArrays",
                 [](const Call& call, Gatherer& g) { g.range(call.integer(1), call.integer(2)); });
  add_array_draw(d, "glMultiDrawArrays", gather_many_ranges);
  for (const std::string ending : {"", "BaseVertex"}) {
    add_array_draw(d, "glDrawElements" + ending, gather_indexed<1>);
    add_array_draw(d, "glDrawRangeElements" + ending, gather_indexed<3>);
    add_array_draw(d, "glMultiDrawElements" + ending, gather_many_indexed);
  }
}

}  // namespace pru::capture
