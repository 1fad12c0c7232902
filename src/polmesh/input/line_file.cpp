#include "polmesh/input/line_file.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "polmesh/atoms/species.hpp"
#include "polmesh/input/column_name.hpp"
#include "polmesh/input/level_cells.hpp"
#include "polmesh/input/table_reader.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

constexpr std::array<std::string_view, 6> kLineKeys{"lower",       "upper", "matrix_element",
                                                    "uncertainty", "group", "atom"};

using Columns = std::map<std::string, std::size_t>;

bool is_line_key(std::string_view cell) {
  return std::ranges::count(kLineKeys, ColumnName(cell).key) > 0;
}

Columns read_header(const std::vector<std::string>& header) {
  Columns columns;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const auto [key, unit] = ColumnName(header[i]);
    if (!is_line_key(header[i])) {
      if (const auto meant = likely_meant(key, kLineKeys))
        fail("the column {} is not known; did you mean {}?", in_quotes(header[i]), *meant);
      continue;
    }
    const std::string plain = replaced(replaced(unit, ".", ""), "_", "");
    if (!plain.empty() && plain != "au" && plain != "ea0")
      fail("the column {} must be in atomic units", in_quotes(header[i]));
    if (!columns.emplace(key, i).second) fail("the column {} stands twice", key);
  }
  for (const char* key : {"lower", "upper", "matrix_element"}) {
    if (!columns.contains(key)) fail("the column {} is missing", key);
  }
  return columns;
}

}  // namespace

MeasuredLines read_lines(TextLines lines) {
  TableReader table(std::move(lines),
                    {"lower, upper and matrix_element", is_line_key, kMostLevels, false});
  const Columns columns =
      located([&] { return table.header_place(); }, [&] { return read_header(table.header()); });
  MeasuredLines result{table.name(), {}};
  table.for_each([&](const TableRow& row) {
    const auto cell = [&](const std::string& key) {
      return columns.contains(key) ? row.cells[columns.at(key)] : "";
    };
    const WrittenEnergy written = read_energy(table.number(cell("matrix_element")));
    if (written.is_questionable || !written.offset.empty())
      fail("the matrix element {} has a mark that only a level can have",
           in_quotes(cell("matrix_element")));
    MeasuredLine line{State::parse(cell("lower")),
                      State::parse(cell("upper")),
                      written.value,
                      written.uncertainty.value_or(0),
                      cell("group"),
                      cell("atom")};
    if (!cell("uncertainty").empty()) {
      line.uncertainty = Decimal::parse(table.number(cell("uncertainty"))).value();
    } else if (!written.uncertainty) {
      line.uncertainty = written.last_significant_unit / 2;
      line.is_uncertainty_assumed = true;
    }
    if (line.uncertainty < 0) fail("an uncertainty cannot be negative");
    if (line.lower.wave.has_spin() || line.upper.wave.has_spin()) {
      line.lower = line.lower.in(Model::dirac);
      line.upper = line.upper.in(Model::dirac);
    }
    if (!line.atom.empty()) line.atom = NamedAtom::parse(line.atom).species->name;
    if (std::abs(line.lower.wave.l - line.upper.wave.l) != 1 ||
        std::abs(line.lower.wave.twice_j - line.upper.wave.twice_j) > 2)
      fail("no dipole line joins {} and {}", line.lower.name(), line.upper.name());
    for (const MeasuredLine& other : result.lines) {
      if (other.atom == line.atom && other.joins(line.lower, line.upper))
        fail("the line of {} and {} stands twice", line.lower.name(), line.upper.name());
    }
    result.lines.push_back(std::move(line));
  });
  return result;
}

}  // namespace polmesh
