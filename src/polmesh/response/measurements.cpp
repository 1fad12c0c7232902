#include "polmesh/response/measurements.hpp"

#include <algorithm>

#include "polmesh/atoms/real_atom.hpp"
#include "polmesh/physics/measured_intervals.hpp"

namespace polmesh {

Measurements::Measurements(const Case& input)
    : levels_(input.levels), own_lines_(input.lines), Z_(input.Z) {
  if (own_lines_) lines_.push_back(own_lines_.get());
  const auto atom = named_atom(input);
  if (!atom) return;
  species_ = atom->species;
  Z_ = species_->Z;
  if (!input.measured_data) return;
  known_.emplace(*atom);
  lines_.push_back(&species_->lines);
}

std::string_view Measurements::name() const {
  return levels_ ? std::string_view(levels_->source) : "the atom's table";
}

bool Measurements::serves(const MeasuredLine& line) const {
  return line.atom.empty() || NamedAtom::parse(line.atom).species == species_;
}

std::optional<Uncertain> Measurements::line(const State& a, const State& b) const {
  for (const MeasuredLines* table : lines_) {
    for (const MeasuredLine& line : table->lines) {
      if (!line.joins(a, b) || !serves(line)) continue;
      const std::string name =
          line.group.empty() ? line.lower.name() + line.upper.name() : line.group;
      return Uncertain{{abs(as<Wide>(line.matrix_element))},
                       {{source_named(table->source + " line " + name), line.uncertainty}}};
    }
  }
  return std::nullopt;
}

std::vector<State> Measurements::joined_to(const State& state, const Wave& wave) const {
  std::vector<State> states;
  for (const MeasuredLines* table : lines_) {
    for (const MeasuredLine& line : table->lines) {
      for (const int n : {line.lower.n, line.upper.n}) {
        if (line.joins(state, {n, wave}) && serves(line)) states.push_back({n, wave});
      }
    }
  }
  return states;
}

std::vector<State> Measurements::listed(const Wave& wave) const {
  std::vector<State> states;
  if (!levels_) return states;
  for (const MeasuredEnergy& measured : levels_->energies) {
    if (measured.Z && *measured.Z != Z_) continue;
    for (const State& state : {measured.upper, measured.lower.value_or(measured.upper)}) {
      // An s level needs no j in either model.
      const bool belongs = state.wave == wave || (state.wave.l == 0 && wave.l == 0);
      if (belongs && std::ranges::count(states, state.n, &State::n) == 0)
        states.push_back({state.n, wave});
    }
  }
  return states;
}

bool Measurements::is_listed(const State& state) const {
  return std::ranges::count(listed(state.wave), state) > 0;
}

std::optional<Uncertain> Measurements::interval(const State& from, const State& to) const {
  if (is_listed(from) && is_listed(to)) return required_interval(from, to);
  return known_ ? known_->interval(from, to) : std::nullopt;
}

Uncertain Measurements::required_interval(const State& from, const State& to) const {
  return measured_interval(*levels_, Z_, from, to).as_uncertain(*levels_);
}

}  // namespace polmesh
