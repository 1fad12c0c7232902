#include "polmesh/systems/description.hpp"

#include <fmt/format.h>

#include "polmesh/physics/potential_shape.hpp"
#include "polmesh/systems/data/species.hpp"

namespace polmesh {
namespace {

constexpr const char* kNoCoreResponse = "a one-electron model with no core response";

constexpr const char* kNoMixingOfWaves =
    "polarizabilities lack the hyperfine mixing of other partial waves, a part of their dependence "
    "on F and m";

// A real atom has that mixing in its uncertainty.
bool has_own_spin(const Case& input) { return input.has_hyperfine && input.nuclear_spin > 0; }

PotentialKind kind_of(const Case& input) { return input.potential.shape().kind(); }

std::string nucleus_text(const Case& input) {
  std::string shape = "point nucleus";
  if (input.nuclear_radius.value() != 0) {
    shape = fmt::format("uniform ball of rms radius {} fm", input.nuclear_radius.text());
  }
  if (input.nucleus == Nucleus::fermi) {
    shape = fmt::format("Fermi nucleus of rms radius {} fm and skin {} fm",
                        input.nuclear_radius.text(), input.skin_thickness.text());
  }
  if (!input.nuclear_mass) return shape + ", infinite mass";
  return fmt::format("{}, mass {} mₑ (reduced mass, leading order)", shape,
                     input.nuclear_mass->text());
}

std::string model_of(const Species& species) {
  if (species.is_hydrogen_like()) return "Dirac equation, with the nucleus's size and mass";
  if (species.ion == nullptr) return "one electron outside a polarizable Dirac–Hartree–Fock core";
  return species.has_core()
             ? "two interacting electrons outside a polarizable Dirac–Hartree–Fock core"
             : "two Dirac electrons with their Coulomb repulsion";
}

std::vector<Note> atom_notes(const Case& input) {
  const Species& species = *NamedAtom::parse(input.atom).species;
  std::vector<Note> notes{{"model", model_of(species)},
                          {"", input.measured_data ? "with the data that `polmesh atoms --atom " +
                                                         species.name + "` lists"
                                                   : "without the measured levels and lines"}};
  if (input.levels) notes.push_back({"", "and the levels of " + input.levels->source});
  if (input.lines) notes.push_back({"", "and the lines of " + input.lines->source});
  if (input.hyperfine_constants)
    notes.push_back({"", "and the hyperfine constants of " + input.hyperfine_constants->source});
  notes.push_back({"uncertainty", "in brackets: one standard uncertainty, of the last digits"});
  return notes;
}

}  // namespace

std::string system_name(const Case& input) {
  return input.atom.empty() ? "Z = " + input.Z.text() : input.atom;
}

std::vector<Note> system_notes(const Case& input) {
  if (!input.atom.empty()) return atom_notes(input);
  const bool is_dirac = input.model == Model::dirac;
  std::vector<Note> notes{
      {"model", fmt::format("{} equation, potential {}", is_dirac ? "Dirac" : "Schrödinger",
                            input.potential.name())},
      {"", nucleus_text(input)}};
  if (kind_of(input) == PotentialKind::core) notes.push_back({"", kNoCoreResponse});
  if (has_own_spin(input)) notes.push_back({"", kNoMixingOfWaves});
  if (input.N) {
    notes.push_back(
        {"",
         fmt::format("Laguerre mesh, N = {}; the errors are the distances to the converged values",
                     *input.N)});
  }
  if (is_dirac) {
    const bool is_default = input.c == Decimal(codata::kSpeedOfLight);
    notes.push_back({"constants", fmt::format("c = 1/α = {}{}", input.c.text(),
                                              is_default ? " (CODATA 2022)" : "")});
  }
  if (input.units == Units::si)
    notes.push_back({is_dirac ? "" : "constants", "SI units from CODATA 2022, taken as exact"});
  return notes;
}

std::vector<std::string> system_caveats(const Case& input) {
  std::vector<std::string> caveats;
  if (input.nuclear_mass) caveats.emplace_back("the mass correction is of leading order");
  if (kind_of(input) == PotentialKind::core) caveats.emplace_back(kNoCoreResponse);
  if (has_own_spin(input)) caveats.emplace_back(kNoMixingOfWaves);
  return caveats;
}

std::string same_n_treatment(const Case& input) {
  if (!input.atom.empty()) {
    if (input.measured_data) return "included, at their measured energies";
    return !NamedAtom::parse(input.atom).species->is_hydrogen_like()
               ? "in the sums, at their computed energies"
               : "left out";
  }
  if (kind_of(input) != PotentialKind::bare)
    return input.levels ? "in the sums, at the energies of " + input.levels->source
                        : "in the sums, at their computed energies";
  return input.levels ? "included, at the energies of " + input.levels->source : "left out";
}

std::string ion_note(const Case& input, const std::string& symbol) {
  if (kind_of(input) != PotentialKind::bare) return "";
  const int charge = static_cast<int>(input.Z.value()) - 1;
  const auto atom = species_of_element(charge + 1);
  const std::string advice = atom ? fmt::format(" For the real {0}, use --atom {0}.", *atom) : "";
  if (charge == 0) return "This is a model of hydrogen." + advice + '\n';
  return fmt::format("This is the hydrogen-like ion {}{}+, with one electron.{}\n", symbol,
                     charge > 1 ? std::to_string(charge) : "", advice);
}

std::optional<std::string> atom_with_same_core(const Case& input) {
  if (input.atom.empty()) return std::nullopt;
  const Species& own = *NamedAtom::parse(input.atom).species;
  for (const Species* other : all_species()) {
    if (other != &own && other->ion == nullptr && own.ion == nullptr &&
        other->Z - other->net_charge == own.Z - own.net_charge)
      return other->name;
  }
  return std::nullopt;
}

std::vector<std::string> isotopes_of(const Case& input) {
  if (input.atom.empty()) return {};
  const Species* species = NamedAtom::parse(input.atom).species;
  std::vector<std::string> names;
  for (const Isotope& isotope : species->isotopes)
    names.push_back(NamedAtom{species, &isotope}.name());
  return names;
}

}  // namespace polmesh
