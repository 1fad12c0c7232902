// Photons scatter from the sublevel n into a at the rate
//
//     F² ω′³/(3c³) Σ_p |A_p(a, n)|²,     with ω′ = ±ω + E_n − E_a.
#include "polmesh/response/sublevels/scattering_rates.hpp"

#include "polmesh/fields/propagation.hpp"

namespace polmesh {
namespace {

// A rotation below this fraction of the least uncertainty hardly adds to a rate's.
constexpr double kSlightRotation = 0.02 * Propagation::kFractionOfUncertainty;

}  // namespace

ScatteringRates::ScatteringRates(const Hamiltonian& H, const Solution& central,
                                 const arma::uvec& picked)
    : H_(H), picked_(picked) {
  constexpr double kAmplitudeMargin = 2;
  if (H.level.accuracy().allows_short_cuts)
    slight_rotation_ = kSlightRotation * H.level.system().least_uncertainty();
  const arma::vec energies = H.energies + central.states.shifts;
  ByBeam<double> largest{};
  const auto factors = [&](Cause beam, double photon, const arma::vec& after) {
    arma::mat photons = arma::repmat(energies(picked).t() + photon, after.size(), 1);
    photons = arma::clamp(photons.each_col() - after, 0, HUGE_VAL);
    arma::mat result = 4 * H.fields.lights[beam].strength.value() /
                       (3 * power(H.level.system().field().c(), 3)) * photons % photons % photons;
    largest[beam] = std::max(largest[beam], result.max());
    return result;
  };
  for (const Hamiltonian::Final& final : H.finals)
    factors_beyond_ =
        arma::join_cols(factors_beyond_, factors(final.beam, final.photon, final.energies));
  for (const Light& light : H.fields.lights) {
    if (!light.shifts()) continue;
    factors_within_[light.beam] = factors(light.beam, to_double(light.omega), energies);
    left_out_ += kAmplitudeMargin * H.amplitude_errors[light.beam] * std::sqrt(largest[light.beam]);
  }

  to_finals_.set_size(factors_beyond_.n_rows, H.energies.size(), 3);
  arma::uword row = 0;
  for (const Hamiltonian::Final& final : H.finals) {
    to_finals_.rows(row, row + final.energies.size() - 1) = final.amplitudes.matrix;
    row += final.energies.size();
  }
  central_within_ = within_level(central);
  central_into_finals_ = into_finals(central);
}

double ScatteringRates::left_out_of(double rate) const {
  return left_out_ * (2 * std::sqrt(rate) + left_out_);
}

std::array<arma::vec, 2> ScatteringRates::totals(arma::mat rates) const {
  const arma::vec all = arma::sum(rates).t();
  for (arma::uword n = 0; n < picked_.size(); ++n) rates(picked_[n], n) = 0;
  return {all, arma::sum(rates).t()};
}

arma::mat ScatteringRates::within_level(const Solution& solution) const {
  const arma::cx_mat vectors = solution.states.vectors.cols(picked_);
  arma::mat rates(H_.energies.size(), picked_.size());
  for (const Light& light : H_.fields.lights) {
    const arma::cx_cube& amplitudes = solution.sum.amplitudes[light.beam];
    for (arma::uword p = 0; p < amplitudes.n_slices; ++p)
      rates += factors_within_[light.beam] %
               squared_moduli(solution.states.vectors.t() * (amplitudes.slice(p) * vectors));
  }
  return rates;
}

arma::mat ScatteringRates::into_finals(const Solution& solution) const {
  const arma::cx_mat vectors = solution.states.vectors.cols(picked_);
  arma::mat strengths(to_finals_.n_rows, picked_.size());
  for (arma::uword p = 0; p < 3 && !H_.finals.empty(); ++p)
    strengths += squared_moduli(to_finals_.slice(p) * vectors);
  return strengths;
}

// A variation that hardly turns the states is taken to change each amplitude by that fraction,
// which spares most of the work.
arma::mat ScatteringRates::operator()(const Solution& solution) const {
  const double rotation = solution.states.rotation;
  const bool is_slight = rotation <= slight_rotation_;
  arma::mat within = is_slight && !solution.has_other_amplitudes
                         ? (1 + 2 * rotation) * central_within_
                         : within_level(solution);
  if (H_.finals.empty()) return within;

  arma::mat beyond = is_slight ? (1 + 2 * rotation) * central_into_finals_ : into_finals(solution);
  for (arma::uword k = 0, row = 0; k < H_.finals.size(); row += H_.finals[k++].energies.size())
    beyond.rows(row, row + H_.finals[k].energies.size() - 1) *= square(solution.final_scales[k]);
  return arma::join_cols(within, factors_beyond_ % beyond);
}

}  // namespace polmesh
