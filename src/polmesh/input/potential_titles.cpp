#include "polmesh/input/potential_titles.hpp"

#include <algorithm>
#include <map>

#include "polmesh/input/energy_units.hpp"
#include "polmesh/input/quantity.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

std::string folded(std::string_view text) {
  std::string plain = lowercase(with_ascii_minus(trimmed(text)));
  for (const char* ring : {"\u00c5", "\u212b"}) plain = replaced(plain, ring, "å");
  for (const char* times : {"·", "⋅", "×"}) plain = replaced(plain, times, "*");
  return replaced(replaced(replaced(plain, "\u00a0", " "), "ö", "o"), "atomic units", "au");
}

std::vector<std::string> words_of(std::string text, std::string_view gaps) {
  std::ranges::replace_if(
      text, [&](char c) { return gaps.find(c) != std::string::npos; }, ' ');
  std::vector<std::string> words = split(text, ' ');
  std::erase(words, "");
  return words;
}

NamedUnits unit_of_word(std::string word) {
  std::erase(word, '.');
  if (word.size() > 4 && word.ends_with('s')) word.pop_back();
  NamedUnits units;
  // No table is in a unit above the nanometre, and m or cm would mean something else there.
  if (const auto size = unit_size(word == "a" ? "å" : word, Dimension::length);
      size && *size < 20.0)
    units.length = to_double(*size);
  // No table is in hertz, and mHz could not be told from MHz here.
  if (const auto unit = energy_unit_named(word); unit && !word.ends_with("hz"))
    units.energy = to_double(in_hartree(*unit));
  return units;
}

std::string_view meaning_of(const std::string& name) {
  static const std::map<std::string, std::string_view> meanings{{"r", "r"},
                                                                {"radius", "r"},
                                                                {"v", "V"},
                                                                {"potential", "V"},
                                                                {"rv", "rV"},
                                                                {"r*v", "rV"},
                                                                {"r.v", "rV"},
                                                                {"v*r", "rV"},
                                                                {"-rv", "Zeff"},
                                                                {"-r*v", "Zeff"},
                                                                {"zeff", "Zeff"},
                                                                {"z_eff", "Zeff"},
                                                                {"screening", "screening"}};
  return meanings.contains(name) ? meanings.at(name) : "";
}

}  // namespace

PotentialTitle::PotentialTitle(std::string_view cell) : name(replaced(folded(cell), "(r)", "")) {
  name = std::string(trimmed(name));
  if (const auto open = name.find_first_of("([");
      open != std::string::npos && open > 0 && (name.ends_with(')') || name.ends_with(']'))) {
    unit = trimmed(name.substr(open + 1, name.size() - open - 2));
    name.erase(open);
  }
  for (const std::string_view gap : {" in ", "/", "_", " "}) {
    const auto at = name.find(gap);
    if (at == std::string::npos || !unit.empty() || !units_named(name.substr(at + gap.size())))
      continue;
    unit = trimmed(name.substr(at + gap.size()));
    name.erase(at);
  }
  std::erase(name, ' ');
  meaning = meaning_of(name);
}

std::optional<NamedUnits> units_named(std::string_view text) {
  NamedUnits units;
  for (const std::string& word : words_of(folded(text), "*")) {
    const auto [length, energy] = unit_of_word(word);
    if ((!length && !energy) || (length && units.length) || (energy && units.energy))
      return std::nullopt;
    if (length) units.length = length;
    if (energy) units.energy = energy;
  }
  return units.length || units.energy ? std::optional(units) : std::nullopt;
}

NamedUnits units_mentioned(std::string_view prose) {
  NamedUnits units;
  bool follows_number = false;
  for (const std::string& word :
       words_of(replaced(folded(prose), "(a)", "(å)"), "\t#()[],;:=/*_|\"")) {
    auto [length, energy] = unit_of_word(word);
    if (word == "a" || word == "a.") length.reset();  // the article
    if (word == "mev" || word == "kev" || word == "mry") energy = HUGE_VAL;
    if (!follows_number && length && *length != 1) units.length = length;
    if (!follows_number && energy && *energy != 1) units.energy = energy;
    follows_number = Decimal::try_parse(word).has_value();
  }
  return units;
}

}  // namespace polmesh
