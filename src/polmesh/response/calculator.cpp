#include "polmesh/response/calculator.hpp"

#include <utility>

#include "polmesh/numeric/tuned.hpp"
#include "polmesh/response/evaluation.hpp"

namespace polmesh {
namespace {

Total total_of(Estimate value) {
  const double uncertainty = std::exchange(value.uncertainty, std::nullopt).value_or(0);
  return {value, value.error + uncertainty};
}

std::optional<Total> total_of(const std::optional<Estimate>& value) {
  return value ? std::optional(total_of(*value)) : std::nullopt;
}

// The model's own values, with the totals beside them. All that follows from α is the totals'.
Result with_totals(Result model, Result measured) {
  measured.total = total_of(measured.polarizability);
  measured.total_tensor = total_of(measured.tensor);
  measured.total_vector = total_of(measured.vector);
  measured.total_sublevel = total_of(measured.sublevel);
  measured.polarizability = model.polarizability;
  measured.tensor = model.tensor;
  measured.vector = model.vector;
  measured.sublevel = model.sublevel;
  measured.channels = std::move(model.channels);
  measured.excluded = std::move(model.excluded);
  measured.digits = model.digits;
  measured.converged = measured.converged && model.converged;
  if (!model.converged) measured.warnings.insert(measured.warnings.begin(), model.warnings.front());
  return measured;
}

Case without_fields(Case input) {
  for (auto* field : {&input.laser_intensity, &input.static_field, &input.blackbody})
    field->reset();
  input.polarization = Polarization::linear;
  return input;
}

}  // namespace

// A real atom has one value, with all of its data. Any other system has the model's and a total.
struct Calculator::Memory {
  explicit Memory(const Case& input)
      : first(input),
        main(input, input.atom.empty() ? Spectrum::Use::model : Spectrum::Use::measured) {
    if (input.atom.empty() && (input.levels || input.lines))
      measured.emplace(input, Spectrum::Use::measured);
  }

  Result run(const Case& input, bool is_scan) {
    if (!measured) return main.run(input, is_scan);
    Result total = measured->run(input, is_scan);
    // With no datum that it could use, there is no total.
    if (input.potential.shape().kind() != PotentialKind::bare && !total.polarizability.uncertainty)
      return total;
    return with_totals(main.run(without_fields(input), is_scan), std::move(total));
  }

  Case first;
  Evaluation main;
  std::optional<Evaluation> measured;
};

Result calculate(const Case& input) { return Calculator()(input); }

Calculator::Calculator() = default;
Calculator::Calculator(Calculator&&) noexcept = default;
Calculator& Calculator::operator=(Calculator&&) noexcept = default;
Calculator::~Calculator() = default;

Result Calculator::operator()(const Case& input) {
  if (const auto copy = tuned<&Calculator::operator()>()) return (this->*copy)(input);
  if (!memory_ || !same_state(input, memory_->first) ||
      input.multipole != memory_->first.multipole ||
      input.N.has_value() != memory_->first.N.has_value()) {
    memory_.reset();
    memory_ = std::make_unique<Memory>(input);
  }
  return memory_->run(input, is_scan_);
}

}  // namespace polmesh
