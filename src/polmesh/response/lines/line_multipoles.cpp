#include "polmesh/response/lines/line_multipoles.hpp"

#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/physics/units.hpp"
#include "polmesh/response/lines/line_warnings.hpp"

namespace polmesh {
namespace {

// A second multipole draws a warning if it has this fraction of the strongest one's Rabi frequency.
constexpr double kNotableSecondMultipole = 0.01;

}  // namespace

LineMultipoles::LineMultipoles(const LineEnds& ends, LineInputs& central)
    : ends_(ends),
      upper_(ends.upper()),
      lower_(ends.lower()),
      central_(central),
      light_(ends.fields().lights.front()),
      c_(upper_.H().level.system().field().c()),
      decay_(upper_.solved.level.decay(upper_.own())),
      other_decays_(rate_to_other_levels()),
      upper_labels_(upper_.H().states.labels) {
  central.other_rate = other_decays_.value();
  if (ends.is_one_level) multipoles_ = {kMagneticDipole};
  if (!ends.is_one_level) add_couplings(central);
  choose_radiating();
}

// Each pair of levels from the two multiplets adds a term to each multipole that joins it.
void LineMultipoles::add_couplings(LineInputs& central) {
  const Manifold& low = lower_.H().states;
  Basis basis = *upper_.H().states.basis;
  arma::mat vectors = upper_.H().states.vectors;
  if (basis.twice_I != low.basis->twice_I) {
    basis = Basis(basis.levels, low.basis->twice_I, {});
    vectors.eye(basis.size(), basis.size());
    upper_labels_ = basis.labels;
    to_upper_ = Projection(upper_.H().states, basis, vectors);
  }
  for (const Level& a : basis.levels) {
    for (const Level& b : low.basis->levels) {
      for (const auto& [multipole, element] : upper_.solved.level.line(a, b).reduced) {
        const auto k = static_cast<std::size_t>(std::ranges::find(multipoles_, multipole) -
                                                multipoles_.begin());
        if (k == multipoles_.size()) {
          multipoles_.push_back(multipole);
          central.couplings.emplace_back(upper_labels_.size(), low.labels.size());
        }
        const arma::mat unit =
            vectors.t() * unit_tensor(basis, a, multipole.order, *low.basis, b) * low.vectors;
        central.couplings[k] += element.value() * unit;
        terms_.push_back({k, {element, unit}});
      }
    }
  }
}

// The decays to the lower end's levels are left to the sublevels, which have their true distances
// and what the fields mix into them.
Uncertain LineMultipoles::rate_to_other_levels() const {
  const std::vector<Level> levels = lower_.H().states.levels();
  Uncertain rate{{0.0, decay_.rate.number.error}};
  for (const Decayed& branch : decay_.branches) {
    rate.number.error -= branch.rate.number.error;
    const Level final = upper_.H().level.system().level(branch.transition.final);
    if (ends_.is_one_level || branch.transition.kind == "2E1" ||
        std::ranges::count(levels, final) == 0)
      rate += branch.rate;
  }
  rate.number.error = std::abs(rate.number.error);
  return 1.0 / per_second() * rate;
}

// The higher multipoles add less to a rate than a double holds.
void LineMultipoles::choose_radiating() {
  arma::vec to_picked(multipoles_.size());
  arma::vec to_all(multipoles_.size());
  for (std::size_t k = 0; k < multipoles_.size(); ++k) {
    const arma::mat each = strengths(central_, k) % rate_factors(k, gaps(central_));
    to_picked[k] = arma::accu(each.cols(lower_.picked));
    to_all[k] = arma::accu(each);
  }
  radiating_ = arma::find(to_picked > kEpsilon<double> * arma::accu(to_picked) ||
                          to_all > kEpsilon<double> * arma::accu(to_all));
}

void LineMultipoles::vary(const Vary& vary) const {
  for (const auto& term : terms_)
    vary(term.second.coefficient, [&](LineInputs& moved, double step) {
      moved.couplings[term.first] += step * term.second.matrix;
    });
  vary(other_decays_, [](LineInputs& moved, double step) { moved.other_rate += step; });
}

// Within one level the magnetic moment is the only coupling.
arma::mat LineMultipoles::coupling(const LineInputs& inputs, std::size_t k) const {
  return ends_.is_one_level ? inputs.ends[0].sum.moment / (2 * c_) : inputs.couplings[k];
}

// |Σ c_q T_q|², from each lower eigenstate to each picked upper one.
arma::mat LineMultipoles::strengths(const LineInputs& inputs, std::size_t k,
                                    const Components& factors) const {
  return to_upper_.strengths(
      inputs.ends.at(ends_.upper_side).states.vectors.cols(upper_.picked),
      weighted(coupling(inputs, k), upper_labels_, lower_.H().states.labels, factors),
      inputs.ends.at(1 - ends_.upper_side).states.vectors);
}

// Σ |T_q|², likewise.
arma::mat LineMultipoles::strengths(const LineInputs& inputs, std::size_t k) const {
  arma::mat sum(upper_.picked.size(), lower_.H().energies.size());
  for (std::size_t q = 0; q <= 2 * static_cast<std::size_t>(multipoles_[k].order); ++q) {
    Components one(2 * multipoles_[k].order + 1);
    one[q] = 1;
    sum += strengths(inputs, k, one);
  }
  return sum;
}

// The distances, likewise.
arma::mat LineMultipoles::gaps(const LineInputs& inputs) const {
  const double of_centroids =
      (ends_.upper_side == 1 ? 1 : -1) * (ends_.interval.value() + inputs.interval_change);
  const arma::vec high = (upper_.H().energies + inputs.ends.at(ends_.upper_side).energy_changes())
                             .eval()(upper_.picked);
  const arma::vec low = lower_.H().energies + inputs.ends.at(1 - ends_.upper_side).energy_changes();
  return of_centroids + arma::repmat(high, 1, low.size()) - arma::repmat(low.t(), high.size(), 1);
}

// What turns strengths into rates at these distances, over the number of upper states. Each m_I
// counts, if that end leaves the spin out.
arma::mat LineMultipoles::rate_factors(std::size_t k, const arma::mat& at) const {
  const int spins =
      std::max(0, lower_.H().states.basis->twice_I - upper_.H().states.basis->twice_I) + 1;
  arma::mat factors = arma::clamp(at / c_, 0, HUGE_VAL);
  factors.transform([&](double x) { return power(x, 2 * multipoles_[k].order + 1); });
  return to_double(multipoles_[k].rate_factor()) / (static_cast<double>(at.n_rows) * spins) *
         factors;
}

// A line that only a weak mixing opens has the rounding of the strongest amplitude of any.
double LineMultipoles::relative_rounding_of_rate() const {
  const double rate = rates(central_).first;
  double rounding = 0;
  for (const arma::uword k : radiating_)
    rounding += arma::accu(rate_factors(k, gaps(central_)).cols(lower_.picked)) *
                square(kMatrixRounding * largest_entry(coupling(central_, k)));
  return rate == 0 ? 0 : 2 * std::sqrt(rounding / rate) + rounding / rate;
}

std::pair<double, double> LineMultipoles::rates(const LineInputs& inputs) const {
  const arma::mat at = gaps(inputs);
  std::pair result{0.0, inputs.other_rate};
  for (const arma::uword k : radiating_) {
    const arma::mat each = strengths(inputs, k) % rate_factors(k, at);
    result.first += arma::accu(each.cols(lower_.picked));
    result.second += arma::accu(each);
  }
  return result;
}

double LineMultipoles::wave_number(const LineInputs& inputs) const {
  return gaps(inputs)(0, lower_.picked[0]) / c_;
}

double LineMultipoles::rabi_frequency(const LineInputs& inputs, std::size_t k) const {
  const Components factors = light_.components(multipoles_[k], wave_number(inputs));
  return 2 *
         std::sqrt(light_.strength.value() * strengths(inputs, k, factors)(0, lower_.picked[0]));
}

// A forbidden pair of sublevels gets the rounding of the largest Rabi frequency of any.
double LineMultipoles::rabi_rounding(std::size_t k) const {
  return kMatrixRounding * 2 * std::sqrt(light_.strength.value()) *
         largest_entry(coupling(central_, k)) *
         power(std::abs(wave_number(central_)), multipoles_[k].order - 1);
}

void LineMultipoles::choose_driven(const Case& first, const Case& second, SpectralLine& line) {
  // A multipole that only the mixing within a multiplet allows counts if there is no other.
  const auto is_direct = [&](const Multipole& multipole) {
    return multipole.rank() <= 2 &&
           upper_.H().level.system().joins(multipole, upper_.own().symmetry, lower_.own().symmetry);
  };
  const bool has_direct = std::ranges::any_of(multipoles_, is_direct);
  std::multimap<double, std::size_t, std::greater<>> by_strength;
  std::optional<Multipole> lowest_joining;
  for (std::size_t k = 0; k < multipoles_.size(); ++k) {
    if (has_direct ? !is_direct(multipoles_[k]) : multipoles_[k].rank() > 2) continue;
    if (light_.is_direction_open && multipoles_[k].rank() == 2)
      fail(
          "{} depends on the beam's direction, which a linear polarization vector leaves open: "
          "give beam_direction",
          multipoles_[k].name());
    const double rabi = rabi_frequency(central_, k);
    by_strength.emplace(rabi > rabi_rounding(k) ? rabi : 0, k);
    if (!lowest_joining && strengths(central_, k)(0, lower_.picked[0]) >
                               square(kMatrixRounding * largest_entry(coupling(central_, k))))
      lowest_joining = multipoles_[k];
  }
  if (by_strength.empty())
    fail("no E1, M1 or E2 transition joins the two levels, so light cannot drive it");

  const auto strongest = by_strength.begin();
  driven_ = strongest->second;
  line.kind = multipoles_[driven_].name();
  if (const auto next = std::next(strongest);
      next != by_strength.end() && next->first > kNotableSecondMultipole * strongest->first) {
    line.warnings.push_back(fmt::format(
        "{} drives the line too, with {:.2g} of the Rabi frequency of {}, and is left out",
        multipoles_[next->second].name(), next->first / strongest->first, line.kind));
  }
  if (strongest->first == 0 && light_.strength > 0)
    line.warnings.push_back(why_not_driven(first, second, light_, lowest_joining));
  if (light_.is_standing && multipoles_[driven_].rank() == 2)
    line.warnings.push_back(
        line.kind +
        " vanishes at an antinode: the Rabi frequency is that at a node of the standing wave");
}

}  // namespace polmesh
