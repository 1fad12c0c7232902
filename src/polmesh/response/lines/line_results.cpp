// A line is the difference between two sublevels. Every coefficient is varied in both at once, so
// the uncertainties that they share cancel.
//
// A π pulse lasts π/Ω, and the atom spends half of it at each end.
#include "polmesh/response/lines/line_results.hpp"

#include <numbers>

#include "polmesh/fields/propagation.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/lines/line_multipoles.hpp"
#include "polmesh/response/lines/line_warnings.hpp"
#include "polmesh/response/lines/two_photon_drive.hpp"
#include "polmesh/response/sublevels/scattering_rates.hpp"

namespace polmesh {
namespace {

// A pulse in which the atom scatters or decays so many times is no longer coherent.
constexpr double kMostPhotonsInPulse = 0.1;

// The results are in atomic units.
struct LineValues {
  double distance = 0;  // It lacks the interval and the manifolds' own energies.
  double shift = 0;
  ByCause<double> parts{};
  double zeeman_shift = 0;
  double polarizability = 0;
  double slope = 0;
  double rate = 0;
  double branching_ratio = 0;
  double rabi_frequency = 0;
  double pi_time = 0;
  double scattered = 0;  // These three count the photons in a π pulse.
  double raman_scattered = 0;
  double decayed = 0;
};

// Adds a size that no coefficient stands for to the uncertainty, if there is one.
void widen(Estimate& x, double size) {
  if (x.uncertainty) x.uncertainty = std::hypot(*x.uncertainty, size);
}

class LineResults {
 public:
  LineResults(const LineEnds& ends, const Case& first, const Case& second, SpectralLine& line)
      : ends_(ends),
        line_(line),
        central_{{ends.ends[0].solution(), ends.ends[1].solution()}},
        multipoles_(ends, central_) {
    const System& system = ends.upper().H().level.system();
    choose_drive(first, second);
    warn_of_two_photons(system.label(ends.upper().own()), system.label(ends.lower().own()),
                        multipoles_.decay(), line.warnings);
    vary_all();
  }

  void add_frequency() {
    const double of_shifts = errors_of({});
    const double of_labels = ends_.sum([](const End& end) { return end.H().label_error; });
    const Estimate distance = result(&LineValues::distance, 1, of_shifts + of_labels);
    const double of_manifolds =
        ends_.difference([](const End& end) { return end.mean(end.H().energies); });
    line_.frequency = (hartree_in_hertz() * (Bounded{ends_.interval.number.value + of_manifolds} +
                                             Bounded::of(distance)))
                          .estimate();
    line_.frequency.uncertainty = in_unit(distance, hertz_).uncertainty;

    const AppliedFields& fields = ends_.fields();
    const double of_static = ends_.sum([](const End& end) { return end.H().shift_error; });
    line_.shift =
        result(&LineValues::shift, fields.cause_a_shift() ? hertz_ : 0, of_shifts + of_static);
    const ByCause<Estimate*> parts{&line_.light_shift, &line_.second_light_shift,
                                   &line_.stark_shift, &line_.quadrupole_shift,
                                   &line_.blackbody_shift};
    for (const Cause cause : kCauses) {
      if (fields.has(cause))
        *parts[cause] = result([&](const LineValues& values) { return values.parts[cause]; },
                               hertz_, errors_of(cause) + (cause == kStaticField ? of_static : 0));
    }
    if (fields.zeeman != 0)
      line_.zeeman_shift = result(&LineValues::zeeman_shift, hertz_, of_labels);
  }

  void add_responses() {
    line_.differential_polarizability =
        result(&LineValues::polarizability, 1, ends_.sum([](const End& end) {
          return end.H().polarizability_error +
                 kMatrixRounding * largest_entry(end.solution().sum.polarizability);
        }));
    line_.magnetic_slope =
        result(&LineValues::slope, hertz_ * to_double(bohr_magneton_per_gauss()),
               ends_.sum([](const End& end) {
                 return end.mean(in_eigenstates(end.H().slope_errors, end.solution())) +
                        kMatrixRounding * largest_entry(end.solution().sum.slope);
               }));
    const double rounding = multipoles_.relative_rounding_of_rate();
    line_.rate =
        result(&LineValues::rate, to_double(per_second()), rounding * values_->central().rate);
    const TotalDecay& decay = multipoles_.decay();
    if (!decay.lacks_two_photons &&
        (values_->central().branching_ratio > 0 || decay.rate.value() > 0))
      line_.branching_ratio =
          result(&LineValues::branching_ratio, 1, rounding * values_->central().branching_ratio);
  }

  // One end leaves the nuclear spin out. Its hyperfine energy and the nucleus's Zeeman energy are
  // then unknown.
  void add_missing_spin() {
    for (const End& end : ends_.ends) {
      Manifolds* with_spin = end.H().level.manifolds().with_spin;
      if (with_spin == nullptr) continue;
      const NuclearMoments& nucleus = with_spin->system().measurements().nucleus();
      const double slope = hertz_ * nucleus.g.value() * nucleus.twice_spin / 2;
      widen(line_.frequency, std::hypot(hertz_ * with_spin->hyperfine_width(end.own()) / 2,
                                        slope * ends_.fields().zeeman));
      widen(line_.zeeman_shift, slope * ends_.fields().zeeman);
      widen(line_.magnetic_slope, slope * to_double(bohr_magneton_per_gauss()));
    }
  }

  void add_pulse() {
    if (line_.kind.empty()) return;
    const double rabi = values_->central().rabi_frequency;
    const double error = two_photons_ ? two_photons_->rabi_error()
                         : rabi == 0  ? 0
                                      : multipoles_.rabi_rounding();
    // The next order would scale the Rabi frequency of two photons by about the weight of the
    // levels between.
    const double next_order = two_photons_ ? ends_.sum([](const End& end) {
      return end.mean(in_eigenstates(end.H().light_admixtures, end.solution()));
    })
                                           : 0;
    const auto of_pulse = [&](double LineValues::*member, double unit, double left_out = 0) {
      Estimate x = result(
          member, unit,
          left_out + (rabi > error ? values_->central().*member * error / (rabi - error) : error));
      widen(x, next_order * x.value);
      return x;
    };
    line_.rabi_frequency = of_pulse(&LineValues::rabi_frequency, hertz_);
    if (two_photons_) add_neighbours();
    if (two_photons_ && rabi <= error && error > 0)
      line_.warnings.emplace_back(
          "the Rabi frequency is 0, since two photons of these polarizations do not join the two "
          "sublevels: change one, or give a light_angle");
    if (rabi <= 2 * error || !is_on_resonance_) return;

    line_.pi_time = of_pulse(&LineValues::pi_time, 1 / (2 * std::numbers::pi * hertz_));
    if (rates_.empty()) return;
    const double time = values_->central().pi_time;
    const auto scattered = [&](double LineValues::*member) {
      const double rate = 2 * values_->central().*member / time;  // Neither end has more.
      return of_pulse(member, 1,
                      time * (rates_[0].left_out_of(rate) + rates_[1].left_out_of(rate)) / 2);
    };
    line_.scattering_probability = scattered(&LineValues::scattered);
    line_.raman_probability = scattered(&LineValues::raman_scattered);
    if (!multipoles_.decay().lacks_two_photons)
      line_.decay_probability = of_pulse(&LineValues::decayed, 1);
    const double photons = values_->central().scattered + values_->central().decayed;
    if (photons <= kMostPhotonsInPulse) return;
    line_.warnings.push_back(
        fmt::format("the pulse is not coherent: each probability is a mean number of photons, and "
                    "they add up to {:.2g}",
                    photons));
    if (two_photons_ && two_photons_->is_weak())
      line_.warnings.back() += ". These polarizations hardly join the two sublevels";
  }

 private:
  void choose_drive(const Case& first, const Case& second) {
    const AppliedFields& fields = ends_.fields();
    const Light& light = fields.lights.front();
    is_on_resonance_ = fields.drive_two_photons || !light.is_off_resonance;
    if (!light.strength || !(is_on_resonance_ || (first.detuning && !first.via))) return;
    if (ends_.sum([](const End& end) { return end.picked.size(); }) > 2) {
      line_.warnings.emplace_back("a Rabi frequency needs one sublevel at each end: give m");
      return;
    }
    if (fields.drive_two_photons) {
      two_photons_.emplace(ends_, central_);
      line_.kind = "2E1";
    } else {
      multipoles_.choose_driven(first, second, line_);
    }
    if (!ends_.upper().H().purpose.is_pulse) return;
    for (const End& end : ends_.ends) rates_.emplace_back(end.H(), end.solution(), end.picked);
    const End& lower = ends_.lower();
    lower_decay_ = 1.0 / per_second() * lower.solved.level.decay(lower.own()).rate;
    central_.lower_rate = lower_decay_.value();
  }

  void add_neighbours() {
    const double shift = hertz_ * two_photons_->shift_by_neighbours(line_.warnings);
    for (Estimate* x : {&line_.shift, &line_.frequency}) widen(*x, shift);
  }

  [[nodiscard]] LineValues values_of(const LineInputs& inputs) const {
    LineValues values{inputs.interval_change};
    for (const std::size_t side : {0, 1})
      add_end(values, ends_.ends.at(side), inputs.ends.at(side), side == 1 ? 1 : -1);
    const auto [rate, total] = multipoles_.rates(inputs);
    values.rate = rate;
    if (total > 0) values.branching_ratio = rate / total;

    if (line_.kind.empty()) return values;
    values.rabi_frequency =
        two_photons_ ? two_photons_->rabi_frequency(inputs) : multipoles_.rabi_frequency(inputs);
    if (values.rabi_frequency > 0) values.pi_time = std::numbers::pi / values.rabi_frequency;
    values.decayed = (total + inputs.lower_rate) * values.pi_time / 2;
    for (std::size_t side = 0; side < rates_.size(); ++side) {
      const auto [all, raman] = rates_[side].totals(rates_[side](inputs.ends.at(side)));
      values.scattered += all[0] * values.pi_time / 2;
      values.raman_scattered += raman[0] * values.pi_time / 2;
    }
    return values;
  }

  static void add_end(LineValues& values, const End& end, const Solution& solution, double sign) {
    const Matrices& sum = solution.sum;
    const arma::cx_mat& vectors = solution.states.vectors;
    values.shift += sign * end.mean(solution.states.shifts);
    values.distance += sign * end.mean(solution.energy_changes());
    values.zeeman_shift +=
        sign * end.mean(end.H().zeeman_energies + sum.structure.diag() - sum.in_no_field);
    values.polarizability += sign * end.mean(arma::real(sum.polarizability.diag()));
    if (!sum.slope.is_empty())
      values.slope +=
          sign *
          end.mean(
              arma::real(arma::sum(arma::conj(vectors) % (as_complex(sum.slope) * vectors))).t());
    for (const Cause cause : kCauses) {
      for (const arma::uword n : end.picked)
        values.parts[cause] +=
            sign * part_of_shift(solution, cause, n) / static_cast<double>(end.picked.size());
    }
  }

  void vary_all() {
    values_.emplace(values_of(central_));
    const Vary vary = [&](const Uncertain& coefficient, const auto& change) {
      values_->vary(coefficient, [&](double step) {
        LineInputs moved = central_;
        change(moved, step);
        return values_of(moved);
      });
    };
    for (std::size_t side = 0; side < (ends_.is_one_level ? 1 : 2); ++side) {
      for_each_variation(ends_.ends.at(side).H(), central_.ends.at(side),
                         [&](const Uncertain& coefficient, const Variation& solution) {
                           vary(coefficient, [&](LineInputs& moved, double step) {
                             moved.ends.at(side) = solution(step);
                             if (ends_.is_one_level) moved.ends[1] = moved.ends[0];
                           });
                         });
    }
    multipoles_.vary(vary);
    if (two_photons_) two_photons_->vary(vary);
    vary(ends_.interval, [](LineInputs& moved, double step) { moved.interval_change = step; });
    vary(lower_decay_, [](LineInputs& moved, double step) { moved.lower_rate += step; });
  }

  template <class Get>
  [[nodiscard]] Estimate result(const Get& get, double unit, double error) const {
    const Estimate x = values_->estimate(get);
    return in_unit(x, unit, error + kMatrixRounding * std::abs(x.value));
  }

  [[nodiscard]] double errors_of(std::optional<Cause> cause) const {
    return ends_.sum(
        [&](const End& end) { return end.mean(errors_of_shifts(end.H(), end.solution(), cause)); });
  }

  const LineEnds& ends_;
  SpectralLine& line_;
  LineInputs central_;
  LineMultipoles multipoles_;
  std::optional<TwoPhotonDrive> two_photons_;
  bool is_on_resonance_ = false;
  std::vector<ScatteringRates> rates_;  // Each end has its own during a pulse.
  Uncertain lower_decay_;
  std::optional<Varied<LineValues>> values_;
  double hertz_ = to_double(hartree_in_hertz());
};

}  // namespace

void add_results(const LineEnds& ends, const Case& first, const Case& second, SpectralLine& line) {
  LineResults results(ends, first, second, line);
  results.add_frequency();
  results.add_responses();
  results.add_missing_spin();
  results.add_pulse();
}

}  // namespace polmesh
