// With the components T_q of a multipole between two eigenstates, the upper one decays at a
// rate that goes as ω^(2L+1) Σ|T_q|², and resonant light drives the Rabi frequency F |Σ c_q T_q|.
#pragma once

#include "polmesh/response/lines/line_ends.hpp"
#include "polmesh/response/spectral_line.hpp"

namespace polmesh {

class LineMultipoles {
 public:
  /// Both must outlive it. It adds its couplings and the other decays to `central`.
  LineMultipoles(const LineEnds& ends, LineInputs& central);

  void vary(const Vary& vary) const;

  [[nodiscard]] const TotalDecay& decay() const { return decay_; }
  /// The rate to the lower end, and that to all states.
  [[nodiscard]] std::pair<double, double> rates(const LineInputs& inputs) const;
  [[nodiscard]] double relative_rounding_of_rate() const;

  /// Finds the multipole by which the first beam drives the line, and names it as the line's
  /// `kind`. Throws Error if there is none.
  void choose_driven(const Case& first, const Case& second, SpectralLine& line);
  [[nodiscard]] double rabi_frequency(const LineInputs& inputs) const {
    return rabi_frequency(inputs, driven_);
  }
  [[nodiscard]] double rabi_rounding() const { return rabi_rounding(driven_); }

 private:
  void add_couplings(LineInputs& central);
  [[nodiscard]] Uncertain rate_to_other_levels() const;
  void choose_radiating();

  [[nodiscard]] arma::mat coupling(const LineInputs& inputs, std::size_t k) const;
  [[nodiscard]] arma::mat strengths(const LineInputs& inputs, std::size_t k,
                                    const Components& factors) const;
  [[nodiscard]] arma::mat strengths(const LineInputs& inputs, std::size_t k) const;
  [[nodiscard]] arma::mat gaps(const LineInputs& inputs) const;
  [[nodiscard]] arma::mat rate_factors(std::size_t k, const arma::mat& at) const;
  [[nodiscard]] double wave_number(const LineInputs& inputs) const;
  [[nodiscard]] double rabi_frequency(const LineInputs& inputs, std::size_t k) const;
  [[nodiscard]] double rabi_rounding(std::size_t k) const;

  const LineEnds& ends_;
  const End& upper_;
  const End& lower_;
  const LineInputs& central_;
  const Light& light_;
  double c_;
  const TotalDecay& decay_;
  Uncertain other_decays_;
  std::vector<Label> upper_labels_;  // The couplings have these rows.
  Projection to_upper_;
  std::vector<Multipole> multipoles_;
  std::vector<std::pair<std::size_t, Scaled<arma::mat>>> terms_;  // Each names its multipole.
  arma::uvec radiating_;
  std::size_t driven_ = 0;
};

}  // namespace polmesh
