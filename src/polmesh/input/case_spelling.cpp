// From a Case back to the text of its fields.
#include <fmt/format.h>

#include "polmesh/input/case_fields.hpp"
#include "polmesh/numeric/text.hpp"

namespace polmesh {
namespace {

template <class Number>
std::string vector_text(const std::array<Number, 3>& vector) {
  std::vector<std::string> parts;
  for (const std::complex<double> x : vector) {
    if (x.imag() == 0) {
      parts.push_back(fmt::format("{}", x.real()));
    } else {
      parts.push_back(x.real() == 0 ? fmt::format("{}i", x.imag())
                                    : fmt::format("{}{:+}i", x.real(), x.imag()));
    }
  }
  return joined(parts, ",");
}

void spell(Fields& fields, Fields::Key key, const std::optional<Decimal>& number) {
  if (number) fields[key] = number->text();
}

void spell_beam(const Beam& beam, std::size_t index, Fields& fields) {
  const auto key = [&](Fields::Key first) { return first.of_beam(index); };
  spell(fields, key("wavelength"), beam.wavelength);
  if (!beam.wavelength && (index == 0 || beam.omega != Decimal{}))
    fields[key("omega")] = beam.omega.text();
  spell(fields, key("detuning"), beam.detuning);
  if (beam.via) fields[key("via")] = beam.via->name();
  spell(fields, key("laser_intensity"), beam.laser_intensity);
  spell(fields, key("laser_power"), beam.laser_power);
  spell(fields, key("field_amplitude"), beam.field_amplitude);
  spell(fields, key("beam_waist"), beam.beam_waist);
  const bool is_standing = beam.standing_wave.value_or(false);
  if (is_standing || !fields["standing_wave"].empty())
    fields[key("standing_wave")] = is_standing ? "yes" : "no";

  const Polarization named = beam.polarization.value_or(Polarization::linear);
  const bool is_named = (beam.laser_intensity || beam.laser_power || beam.field_amplitude) &&
                        !beam.polarization_vector && !beam.ellipticity_angle;
  if (is_named || named != Polarization::linear) {
    constexpr std::array kNames{"linear", "sigma+", "sigma-"};
    fields[key("polarization")] = kNames.at(static_cast<std::size_t>(named));
  }
  if (beam.polarization_vector)
    fields[key("polarization_vector")] = vector_text(*beam.polarization_vector);
  if (beam.beam_direction) fields[key("beam_direction")] = vector_text(*beam.beam_direction);
  spell(fields, key("ellipticity_angle"), beam.ellipticity_angle);
  spell(fields, key("light_angle"), beam.light_angle);
}

void spell_nucleus(const Case& input, Fields& fields) {
  const bool is_fermi = input.nucleus == Nucleus::fermi;
  const bool is_point = input.nuclear_radius.value() == 0 && !is_fermi;
  fields["nucleus"] = is_fermi ? "fermi" : "uniform";
  if (is_point) fields["nucleus"] = "point";
  if (!is_point) fields["nuclear_radius"] = input.nuclear_radius.text();
  if (is_fermi) fields["skin_thickness"] = input.skin_thickness.text();
  if (const auto& mass = input.nuclear_mass)
    fields["nuclear_mass"] = mass->text() + (mass->value() < 1000 ? "me" : "");
}

}  // namespace

Fields fields_of(const Case& input) {
  Fields fields;
  fields["Z"] = input.Z.text();
  fields["state"] = input.state.name();
  fields["multipole"] = std::to_string(input.multipole);
  fields["model"] = input.model == Model::dirac ? "dirac" : "schrodinger";
  fields["potential"] = input.potential.name();
  fields["c"] = input.c.text();
  spell_nucleus(input, fields);
  if (input.N) fields["N"] = std::to_string(*input.N);
  if (input.N || input.meshes != 3) fields["meshes"] = std::to_string(input.meshes);
  if (input.digits) fields["digits"] = std::to_string(*input.digits);
  fields["units"] = input.units == Units::si ? "si" : "au";
  if (input.levels) fields["levels"] = input.levels->source;
  const std::vector<Beam> beams = beams_of(input);
  for (std::size_t index = 0; index < beams.size(); ++index)
    spell_beam(beams[index], index, fields);
  for (const auto& [key, member] : kPlainNumbers) spell(fields, key, input.*member);
  if (input.m) fields["m"] = fmt::format("{}", *input.m);
  if (input.nuclear_spin) fields["nuclear_spin"] = fmt::format("{}", *input.nuclear_spin);
  if (!input.has_hyperfine) fields["no_hyperfine"] = "yes";
  if (input.hyperfine_constants) fields["hyperfine_constants"] = input.hyperfine_constants->source;
  if (input.final) fields["final"] = input.final->name();
  fields["kind"] = input.kind;
  if (input.lines) fields["lines"] = input.lines->source;
  if (input.hyperfine) fields["hyperfine"] = fmt::format("{}", *input.hyperfine);
  if (input.atom.empty()) return fields;
  fields["atom"] = input.atom;
  fields["Z"] = fields["potential"] = fields["nucleus"] = "";
  if (!input.measured_data) fields["no_measured_data"] = "yes";
  return fields;
}

}  // namespace polmesh
