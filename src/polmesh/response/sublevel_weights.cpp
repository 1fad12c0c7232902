#include "polmesh/response/sublevel_weights.hpp"

#include <fmt/format.h>

namespace polmesh {

SublevelWeights::SublevelWeights(const Polarizability& alpha)
    : alpha_(alpha),
      twice_F_(alpha.hyperfine() ? alpha.hyperfine()->state.twice_F : alpha.own().twice_J()) {}

// This is Eq. (11) of the paper, with F and F' for j and j'.
Wide SublevelWeights::weight(const Subchannel& channel, int twice_m, int mu) const {
  return sublevel_weight(twice_F_, channel.twice_F, alpha_.multipole(), twice_m, mu);
}

// σ⁺ light raises m when it is absorbed and lowers it when it is emitted; σ⁻ does the opposite.
template <class Weight>
Observable SublevelWeights::observable(int mu, bool has_core, double tensor_weight,
                                       const Weight& weight) const {
  Observable result{{}, has_core, alpha_.hyperfine() && twice_F_ >= 2 ? tensor_weight : 0};
  for (const Subchannel& channel : alpha_.subchannels()) {
    const Wide absorption = weight(channel, mu);
    result.weights.push_back({absorption, mu == 0 ? absorption : weight(channel, -mu)});
  }
  return result;
}

Observable SublevelWeights::at(double m, Polarization polarization) const {
  const int twice_m = twice_m_of(twice_F_, m,
                                 alpha_.hyperfine() ? fmt::format("F = {}", twice_F_ / 2.0)
                                                    : alpha_.system().name(alpha_.own()));
  const int helicity = polarization == Polarization::sigma_plus ? 1 : -1;
  const bool is_linear = polarization == Polarization::linear;
  const double F = twice_F_ / 2.0;
  return observable(
      is_linear ? 0 : helicity, true,
      (is_linear ? 1 : -0.5) * (3 * m * m - F * (F + 1)) / (F * (2 * F - 1)),
      [&](const Subchannel& channel, int mu) { return weight(channel, twice_m, mu); });
}

Observable SublevelWeights::tensor() const {
  return observable(0, false, 1, [&](const Subchannel& channel, int) {
    if (twice_F_ < 2) return Wide(0.0);
    return zero_if_noise(weight(channel, twice_F_, 0) - alpha_.scalar().weights.front().absorption);
  });
}

Observable SublevelWeights::vector() const {
  return observable(1, false, 0, [&](const Subchannel& channel, int mu) {
    if (twice_F_ == 0) return Wide(0.0);
    return zero_if_noise(weight(channel, twice_F_, mu) - weight(channel, twice_F_, -mu));
  });
}

}  // namespace polmesh
