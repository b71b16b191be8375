#include "tb/tests/benchmarks/measure.hpp"

#include <fmt/core.h>

#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>

namespace pru::bench {

std::string to_text(const Table& table) {
  std::vector<std::vector<std::string>> lines(1);
  for (const Table::Column& column : table.columns) lines[0].push_back(column.name);
  for (const auto& row : table.rows) {
    auto& line = lines.emplace_back(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (const auto* text = std::get_if<std::string>(&row[i])) line[i] = *text;
      if (const auto* number = std::get_if<double>(&row[i])) {
        line[i] = fmt::format("{:.{}f}", *number, table.columns[i].decimals);
      }
    }
  }
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  std::vector<std::string> rule;
  rule.reserve(widths.size());
  for (const std::size_t width : widths) rule.emplace_back(width, '-');
  lines.insert(lines.begin() + 1, rule);

  std::string text = "## " + table.name + "\n\n";
  for (const auto& line : lines) {
    text += fmt::format("| {:<{}} |", line[0], widths[0]);
    for (std::size_t i = 1; i < line.size(); ++i)
      text += fmt::format(" {:>{}} |", line[i], widths[i]);
    text += '\n';
  }
  text += '\n';
  for (const Table::Headline& headline : table.headlines) {
    text += fmt::format("- {}: {:.4g} (target: {} {:g}){}\n", headline.name, headline.value,
                        headline.at_least ? "at least" : "at most", headline.target,
                        headline.met() ? "" : " MISSED");
  }
  return text + '\n';
}

std::string to_json(const std::vector<Table>& tables) {
  boost::json::object all{{"format", 1}};
  for (const Table& table : tables) {
    boost::json::array rows;
    for (const auto& row : table.rows) {
      boost::json::object cells;
      for (std::size_t i = 0; i < row.size(); ++i) {
        boost::json::value& cell = cells[table.columns[i].name];
        if (const auto* text = std::get_if<std::string>(&row[i])) cell = *text;
        if (const auto* number = std::get_if<double>(&row[i])) cell = *number;
      }
      rows.push_back(std::move(cells));
    }
    boost::json::object headlines;
    for (const Table::Headline& headline : table.headlines) {
      headlines[headline.name] = {
          {"value", headline.value}, {"target", headline.target}, {"met", headline.met()}};
    }
    all[table.name] = {{"rows", std::move(rows)}, {"headlines", std::move(headlines)}};
  }
  return boost::json::serialize(all) + '\n';
}

}  // namespace pru::bench
