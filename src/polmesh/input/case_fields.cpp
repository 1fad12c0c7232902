#include "polmesh/input/case_fields.hpp"

#include "polmesh/input/case_words.hpp"
#include "polmesh/input/elements.hpp"
#include "polmesh/input/level_file.hpp"
#include "polmesh/input/potential_file.hpp"
#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/potential_shape.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

// Sets `target` from a field that is not empty.
template <class Target, class Read>
void set(Target& target, const Fields& fields, Fields::Key key, const Read& read) {
  if (fields[key].empty()) return;
  target = located([&] { return kCaseColumns[key.index].name; }, [&] { return read(fields[key]); });
}

// The same for a number that may have a unit.
template <class Target>
void set(Target& target, const Fields& fields, Fields::Key key) {
  const CaseColumn& column = kCaseColumns[key.index];
  set(target, fields, key,
      [&](const std::string& text) { return read_quantity(text, column.dimension, column.unit); });
}

State with_j(const State& state, double j) {
  const State full{state.n,
                   {state.wave.l, static_cast<int>(std::lround(2 * std::clamp(j, -1.0, 1e6)))}};
  if (std::abs(full.wave.twice_j - 2 * state.wave.l) != 1 || full.wave.twice_j != 2 * j)
    fail("it must be l ± 1/2, not {}", j);
  if (state.wave.has_spin() && state != full) fail("it contradicts the state {}", state.name());
  return full;
}

State read_state(const Fields& fields, const Case& input) {
  std::optional<int> n;
  std::optional<int> kappa;
  std::optional<int> l;
  set(n, fields, "n", parse_integer);
  set(kappa, fields, "kappa", parse_integer);
  set(l, fields, "l", parse_integer);

  State state;
  if (!fields["state"].empty()) {
    state = State::parse(fields["state"]);
  } else if (n && (kappa || l)) {
    state = kappa ? State::from_kappa(*n, *kappa) : State::from_l(*n, *l);
  } else if (!input.atom.empty() && !n && !kappa && !l) {
    state = input.state;
  } else {
    fail("no state is given: give state, such as 1s or 2p3/2, or n with l and j, or n with kappa");
  }
  if (kappa && !state.wave.has_spin() &&
      State::from_kappa(state.n, *kappa).wave.l == state.wave.l) {
    state = State::from_kappa(state.n, *kappa);
  }
  if ((n && *n != state.n) || (l && *l != state.wave.l) ||
      (kappa && *kappa != state.wave.kappa())) {
    fail("n, kappa or l contradicts the state {}", state.name());
  }
  if (input.model == Model::dirac)
    set(state, fields, "j", [&](const std::string& text) { return with_j(state, read_m(text)); });
  return state.in(input.model);
}

void read_nucleus(const Fields& fields, Case& input) {
  set(input.nuclear_radius, fields, "nuclear_radius");
  set(input.skin_thickness, fields, "skin_thickness");
  set(input.nuclear_mass, fields, "nuclear_mass", read_mass);
  const std::string shape = lowercase(fields["nucleus"]);
  const bool has_radius = !fields["nuclear_radius"].empty();
  if (shape == "fermi") {
    input.nucleus = Nucleus::fermi;
  } else if (shape == "point") {
    input.nuclear_radius = {};
  } else if (!shape.empty() && shape != "uniform") {
    fail("nucleus: {} is not uniform, fermi or point", in_quotes(fields["nucleus"]));
  } else if (shape == "uniform" && !has_radius) {
    fail("a uniform nucleus needs its rms nuclear radius");
  } else if (shape.empty() && !fields["skin_thickness"].empty()) {
    fail("a skin thickness needs the nucleus fermi");
  }
}

template <class Light>
void read_light(const std::string& text, bool is_named_wavelength, Light& input) {
  if (holds_wavelength(Quantity(text).unit, is_named_wavelength)) {
    input.wavelength = read_quantity(text, Dimension::length, "nm");
  } else {
    input.omega = read_quantity(text, Dimension::energy, "a.u.");
  }
}

// The first beam's members are those of the Case itself.
template <class Light>
void read_beam(const Fields& fields, std::size_t beam, Light& input) {
  const auto key = [&](Fields::Key first) { return first.of_beam(beam); };
  set(input.detuning, fields, key("detuning"));
  set(input.via, fields, key("via"), State::parse);
  set(input.laser_intensity, fields, key("laser_intensity"));
  set(input.laser_power, fields, key("laser_power"));
  set(input.field_amplitude, fields, key("field_amplitude"));
  set(input.polarization, fields, key("polarization"), read_polarization);
  set(input.polarization_vector, fields, key("polarization_vector"), read_complex_vector);
  set(input.ellipticity_angle, fields, key("ellipticity_angle"));
  set(input.light_angle, fields, key("light_angle"));
  set(input.beam_direction, fields, key("beam_direction"), read_real_vector);
  set(input.beam_waist, fields, key("beam_waist"));
  set(input.standing_wave, fields, key("standing_wave"), read_toggle);

  const bool in_nm = !fields[key("wavelength")].empty();
  const Fields::Key given = in_nm ? key("wavelength") : key("omega");
  if (fields[given].empty()) return;
  located([&] { return kCaseColumns[given.index].name; },
          [&] { read_light(fields[given], in_nm, input); });
  if (!in_nm || fields[key("omega")].empty()) return;

  // Results state both, and may be read back as cases.
  Decimal omega;
  set(omega, fields, key("omega"));
  if (abs(frequency(input.omega, input.wavelength) - omega.value()) > 1e-12 * omega.value())
    fail("give omega or wavelength, not both");
}

bool depends_on_Z(const Potential& potential) {
  const PotentialForm form = potential_form(potential.name());
  return form == PotentialForm::named ||
         (form == PotentialForm::formula && potential.name().find('Z') != std::string::npos);
}

}  // namespace

Case FieldParser::parse(const Fields& fields, Case input) {
  bool is_computed_alone = false;
  set(is_computed_alone, fields, "no_measured_data", read_toggle);
  if (is_computed_alone && input.atom.empty()) fail("no_measured_data needs an atom");
  input.measured_data = !is_computed_alone;
  const bool has_no_F = lowercase(fields["hyperfine"]) == kNoHyperfine;
  if (!has_no_F) set(input.hyperfine, fields, "hyperfine", read_m);
  if (const std::string& text = fields["potential"]; !text.empty()) {
    input.potential = potentials.get(text, [&] {
      return table_path(text).empty() ? Potential::parse(text) : load_potential_table(text);
    });
  }
  const bool needs_Z = depends_on_Z(input.potential) || !fields["nuclear_mass"].empty();
  if (needs_Z && fields["Z"].empty() && input.atom.empty())
    fail("Z, the nuclear charge, is not given, nor is an atom");
  set(input.Z, fields, "Z",
      [](const std::string& text) { return Decimal::parse(charge_text(text)); });
  input.Z_is_given = !fields["Z"].empty();
  set(input.model, fields, "model", read_model);
  input.state = read_state(fields, input);
  set(input.multipole, fields, "multipole", parse_integer);
  set(input.c, fields, "c");
  read_nucleus(fields, input);
  set(input.N, fields, "N", parse_integer);
  set(input.meshes, fields, "meshes", parse_integer);
  set(input.digits, fields, "digits", parse_integer);
  set(input.short_cuts, fields, "no_short_cuts",
      [](const std::string& text) { return !read_toggle(text); });
  set(input.units, fields, "units", read_units);
  set(input.m, fields, "m", read_m);
  read_beam(fields, 0, input);
  if (fields.has_second_beam()) read_beam(fields, 1, input.second_beam.emplace());
  for (const auto& [key, member] : kPlainNumbers) set(input.*member, fields, key);
  set(input.nuclear_spin, fields, "nuclear_spin", read_m);
  set(input.has_hyperfine, fields, "no_hyperfine",
      [](const std::string& text) { return !read_toggle(text); });
  if (has_no_F) input.has_hyperfine = false;
  set(input.final, fields, "final", State::parse);
  input.kind = fields["kind"];
  if (const std::string& path = fields["levels"]; !path.empty()) {
    input.levels = levels.get(path, [&] {
      return std::make_shared<const MeasuredLevels>(read_levels(TextLines::from_file(path)));
    });
  }
  return input;
}

bool holds_wavelength(const std::string& unit, bool is_named_wavelength) {
  if (unit.empty()) return is_named_wavelength;
  const bool is_length = unit_size(unit, Dimension::length).has_value();
  const bool is_energy = unit_size(unit, Dimension::energy).has_value();
  return is_length == is_energy ? is_named_wavelength : is_length;
}

std::pair<double, double> frequency_interval(const Fields& fields) {
  const bool in_nm = !fields["wavelength"].empty();
  auto ends = split(in_nm ? fields["wavelength"] : fields["omega"], ':');
  if (ends.size() != 2 || (in_nm && !fields["omega"].empty())) {
    fail("give the interval as --wavelength 400:700 (nm) or as --omega 0.06:0.11");
  }
  const std::string unit = take_unit(ends);
  const auto omega = [&](const std::string& end) {
    Case light;
    read_light(end + " " + unit, in_nm, light);
    return to_double(frequency(light));
  };
  return std::minmax({omega(ends[0]), omega(ends[1])});
}

std::vector<std::string> named_files(const Fields& fields) {
  std::vector<std::string> files;
  for (std::size_t i = 0; i < kCaseColumns.size(); ++i) {
    if (kCaseColumns[i].expansion == Expansion::path) files.push_back(fields.cells[i]);
    if (kCaseColumns[i].expansion == Expansion::parameter)
      files.push_back(table_path(fields.cells[i]));
  }
  std::erase(files, "");
  return files;
}

void resolve_paths(Fields& fields, const std::filesystem::path& folder) {
  for (std::size_t i = 0; i < kCaseColumns.size(); ++i) {
    std::string& cell = fields.cells[i];
    if (cell.empty()) continue;
    if (kCaseColumns[i].expansion == Expansion::path) cell = folder / cell;
    if (kCaseColumns[i].expansion != Expansion::parameter) continue;
    if (const std::string path = table_path(cell); !path.empty())
      cell = with_table_path(cell, folder / path);
  }
}

}  // namespace polmesh
