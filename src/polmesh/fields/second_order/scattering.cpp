#include "polmesh/fields/second_order/scattering.hpp"

#include <numeric>

namespace polmesh {
namespace {

using Amplitudes = std::vector<Scaled<arma::cx_cube>>;

// A line is near if the light is within so many times the width of its sublevels.
constexpr double kNearWidths = 100;

// One photon changes the Zeeman energy by at most this many μ_B B: a step of the orbit and a flip
// of the spin.
constexpr double kZeemanSteps = 3;

// The poles of one multiplet.
struct PolesOfMultiplet {
  struct Member {
    const Pole& pole;
    Bounded mixing;
  };

  std::vector<Member> members{};
  bool is_near = false;
  std::optional<std::pair<Level, Level>>
      induced_line{};  // The light is nearest to this one, which only mixing allows.
  bool is_resolved = false;
};

// The part of a Scattering between two levels.
class LevelBlock {
 public:
  LevelBlock(Scattering& whole, Manifolds& manifolds, const DipoleSum& sum, const Manifold& bra,
             const Level& a, const Manifold& ket, const Level& b)
      : whole_(whole), manifolds_(manifolds), sum_(sum), bra_(bra), a_(a), ket_(ket), b_(b) {
    const int highest = std::min(2, (a.twice_J() + b.twice_J()) / 2);
    for (int rank = std::abs(a.twice_J() - b.twice_J()) / 2; rank <= highest; ++rank) {
      Rank& part = ranks_.emplace_back(Rank{rank, manifolds.tensor(bra, a, rank, ket, b)});
      for (const Components& emitted : whole.emitted)
        part.components.push_back(coupled(adjoint(emitted), whole.polarization, rank));
    }
  }

  void add_terms(double negligible) {
    for (const ChannelSum& channel : sum_.channels) sort_poles(channel, negligible);
    for (auto& [first, poles] : multiplets_) look_for_induced_line(poles);
    for (const ChannelSum& channel : sum_.channels) add_to_ranks(channel);
    for (Rank& part : ranks_) {
      // The core is a sphere, and the scalar [r ⊗ r] of a unit polarizability is −√(3(2J + 1)).
      if (part.rank == 0) part.sum += -sqrt(Wide(3.0 * (b_.twice_J() + 1))) * sum_.core;
      part.sum.number.error += kEpsilon<double> * sum_.size.magnitude();
      whole_.terms.push_back(
          {{part.sum.number, compacted(part.sum.shares)}, spread(part, part.unit)});
    }
    Amplitudes corrections;
    for (const auto& [first, poles] : multiplets_) {
      if (poles.is_near) add_near_lines(poles);
      if (poles.is_resolved && !poles.is_near) corrections.push_back(correction_for(poles));
    }
    if (!corrections.empty()) whole_.terms.push_back(merged(corrections));
    if (a_ == b_ && ket_.basis->twice_I > 0) {
      add_hyperfine_terms();
      add_doubt_of_d_levels();
    }
    whole_.size = std::max(whole_.size, mean_weight() * sum_.size.magnitude());
  }

 private:
  // What the lines that are not near add to the reduced element of [r ⊗ r] of one rank.
  struct Rank {
    int rank;
    arma::mat unit;
    std::vector<Components> components{};  // The two photons have these, for each p.
    Uncertain sum{};
    std::array<Bounded, 2> slopes{};  // They leave out the lines that are resolved.
    Bounded mixing{};
  };

  // It turns a channel's sum into its share of the mean over the sublevels.
  [[nodiscard]] double mean_weight() const { return 1 / (3.0 * (b_.twice_J() + 1)); }

  // Edmonds, Angular Momentum in Quantum Mechanics, (7.1.1).
  [[nodiscard]] OrderWeights weights(int rank, const Symmetry& between) const {
    const Wide factor = parity(rank + (a_.twice_J() + b_.twice_J()) / 2) * std::sqrt(2 * rank + 1) *
                        six_j(2, 2, 2 * rank, b_.twice_J(), a_.twice_J(), between.twice_J);
    return {factor, parity(rank) * factor};
  }

  template <class Slice>
  [[nodiscard]] arma::cx_cube for_each_emitted(const Slice& slice) const {
    arma::cx_cube amplitudes(bra_.labels.size(), ket_.labels.size(), whole_.emitted.size(),
                             arma::fill::none);
    for (arma::uword p = 0; p < amplitudes.n_slices; ++p) amplitudes.slice(p) = slice(p);
    return amplitudes;
  }

  [[nodiscard]] arma::cx_cube spread(const Rank& part, const arma::mat& tensor) const {
    return for_each_emitted([&](arma::uword p) {
      return weighted(tensor, bra_.labels, ket_.labels, part.components[p]);
    });
  }

  [[nodiscard]] std::array<double, 2> detunings(const Pole& pole) const {
    const Wide& gap = pole.gap.number.value;
    return {to_double(gap - sum_.shifts[0]), to_double(gap - sum_.shifts[1])};
  }

  [[nodiscard]] double least_detuning(const Pole& pole) const {
    return std::min(std::abs(detunings(pole)[0]), std::abs(detunings(pole)[1]));
  }

  PolesOfMultiplet& multiplet_of(const Pole& pole) {
    return multiplets_[manifolds_.system().multiplet(pole.level).front()];
  }

  // How much the pole's term can change when its sublevels are resolved. The hyperfine energies of
  // a level's own sum are in the slopes, to first order.
  double effect_of_sublevels(const Pole& pole, const BothOrders& sums) {
    const double of_ends = std::max(manifolds_.hyperfine_width(a_), manifolds_.hyperfine_width(b_));
    const double width = manifolds_.hyperfine_width(pole.level) +
                         kZeemanSteps * std::abs(manifolds_.zeeman()) +
                         (a_ == b_ ? square(of_ends) / least_detuning(pole) : of_ends);
    return width * (sums.absorption.steepness(pole) + sums.emission.steepness(pole));
  }

  void sort_poles(const ChannelSum& channel, double negligible) {
    for (std::size_t i = 0; i < channel.poles.size(); ++i) {
      const Pole& pole = channel.poles[i];
      PolesOfMultiplet& multiplet = multiplet_of(pole);
      multiplet.members.push_back(
          {pole, channel.mixing_of_poles.empty() ? Bounded{} : channel.mixing_of_poles[i]});
      const double width =
          manifolds_.width(pole.level) + std::max(manifolds_.width(a_), manifolds_.width(b_));
      multiplet.is_near |=
          least_detuning(pole) <=
          std::max(kNearWidths * width, kNearResonance * to_double(sum_.shifts[0]));
      multiplet.is_resolved |=
          channel.rest.absorption.can_resolve(pole) &&
          effect_of_sublevels(pole, channel.rest) > negligible * sum_.size.magnitude();
    }
  }

  // The mixing within the two multiplets lends the poles' strength to lines such as that of a
  // clock.
  void look_for_induced_line(PolesOfMultiplet& poles) const {
    const System& system = manifolds_.system();
    const Pole& pole = poles.members.front().pole;
    if (poles.is_near || (ket_.basis->twice_I == 0 && manifolds_.zeeman() == 0)) return;
    const double omega = to_double(sum_.shifts[0]);
    double least = kNearResonance * omega;
    for (const Level& k : system.multiplet(pole.level)) {
      const double gap = pole.gap.value() + (k == pole.level ? 0 : system.gap(pole.level, k));
      for (const Level& end : ends_) {
        const double detuning =
            std::abs(std::abs(gap + ket_.centroids.at(b_) - ket_.centroids.at(end)) - omega);
        if (detuning >= least || system.joins({1}, k.symmetry, end.symmetry)) continue;
        least = detuning;
        poles.induced_line = {k, end};
        poles.is_near = true;
      }
    }
  }

  // Zero, with the uncertainty of the light's distance from the pole's line, or from the line that
  // it lends its strength to.
  Uncertain uncertainty_of_detuning(const PolesOfMultiplet& poles, const Pole& pole) {
    const auto [k, end] = poles.induced_line.value_or(std::pair(pole.level, b_));
    const System& system = manifolds_.system();
    const Uncertain gap =
        poles.induced_line ? system.measurements().interval(end, k).value_or(pole.gap) : pole.gap;
    const bool is_absorbed =
        poles.induced_line ? gap.value() > 0 : std::abs(detunings(pole)[0]) == least_detuning(pole);
    return uncertainty_of_line(manifolds_, k, end,
                               is_absorbed ? gap - whole_.lock : gap + whole_.lock);
  }

  void add_to_ranks(const ChannelSum& channel) {
    BothOrders sums = channel.rest;
    std::array<Bounded, 2> slopes;
    std::array<Bounded, 2> mixings = channel.mixing_of_rest;
    for (const int order : {0, 1}) slopes.at(order) = {sums[order].slope, sums[order].slope_error};
    // The Zeeman energy is left out of the rest's denominators, where its spin part cancels.
    for (PartialSum* rest : {&sums.absorption, &sums.emission})
      rest->real.number.error += 2 * std::abs(manifolds_.zeeman()) * rest->steepness();

    for (std::size_t i = 0; i < channel.poles.size(); ++i) {
      const Pole& pole = channel.poles[i];
      const PolesOfMultiplet& multiplet = multiplet_of(pole);
      if (multiplet.is_near) continue;
      sums.add(pole);
      if (!multiplet.is_resolved)
        whole_.unresolved += kLargestShareOfLine * mean_weight() * effect_of_sublevels(pole, sums);
      for (std::size_t order = 0; order < 2 && !channel.mixing_of_poles.empty(); ++order) {
        const Wide inverse = 1 / detunings(pole).at(order);
        mixings.at(order) += inverse * channel.mixing_of_poles[i];
        if (!multiplet.is_resolved) slopes.at(order) += square(inverse) * pole.numerator.number;
      }
    }
    if (a_ == b_)
      whole_.admixtures += mean_weight() *
                           (sums.absorption.steepness() + sums.emission.steepness()) *
                           ket_.weights_of(b_);
    for (Rank& part : ranks_) {
      const OrderWeights factors = weights(part.rank, channel.symmetry);
      part.sum += sums.weighted(factors);
      part.slopes[0] += factors.absorption * slopes[0];
      part.slopes[1] += factors.emission * slopes[1];
      part.mixing += factors.absorption * mixings[0] + factors.emission * mixings[1];
    }
  }

  // The lines of a multiplet, counted from the one that is nearest to the light.
  struct Steps {
    const Pole& nearest;
    const Manifold& middle;
    ResolvedLines lines;
    std::vector<Scaled<arma::mat>> from_bra{};  // ⟨κ|r|a⟩, for each of its levels
    std::vector<Scaled<arma::mat>> from_ket{};
  };

  Steps steps_through(const PolesOfMultiplet& poles) {
    const Pole& nearest = std::ranges::min_element(poles.members, {}, [&](const auto& member) {
                            return least_detuning(member.pole);
                          })->pole;
    const Manifold& middle = manifolds_.of(nearest.level);
    Steps steps{nearest, middle, {middle, nearest.level, bra_, a_, ket_, b_, detunings(nearest)}};
    for (const auto& member : poles.members) {
      const Level& k = member.pole.level;
      steps.from_bra.push_back({Wide(reversal_phase(a_.symmetry, k.symmetry)) * member.pole.to_bra,
                                manifolds_.tensor(middle, k, 1, bra_, a_)});
      steps.from_ket.push_back({member.pole.from_ket, manifolds_.tensor(middle, k, 1, ket_, b_)});
    }
    return steps;
  }

  [[nodiscard]] arma::cx_cube through(const Steps& steps, const arma::mat& from_bra,
                                      const arma::mat& from_ket, int power = 1) const {
    const auto at_bra = [&](const Components& c) {
      return weighted(from_bra, steps.middle.labels, bra_.labels, c);
    };
    const auto at_ket = [&](const Components& c) {
      return weighted(from_ket, steps.middle.labels, ket_.labels, c);
    };
    const arma::cx_mat absorbed_first =
        divided(at_ket(whole_.polarization), steps.lines.absorption, power);
    const arma::cx_mat absorbed_last =
        divided(at_bra(adjoint(whole_.polarization)), steps.lines.emission, power);
    return for_each_emitted([&](arma::uword p) -> arma::cx_mat {
      return at_bra(whole_.emitted[p]).t() * absorbed_first +
             absorbed_last.t() * at_ket(adjoint(whole_.emitted[p]));
    });
  }

  // The resolved lines less the same lines at their centroids. It is as uncertain as the strongest.
  Scaled<arma::cx_cube> correction_for(const PolesOfMultiplet& poles) {
    const Steps steps = steps_through(poles);
    arma::cx_cube correction =
        through(steps, sum_of_terms(steps.from_bra, arma::mat(arma::size(steps.lines.emission))),
                sum_of_terms(steps.from_ket, arma::mat(arma::size(steps.lines.absorption))));
    Uncertain strongest;
    for (const auto& member : poles.members) {
      const Pole& pole = member.pole;
      if (pole.numerator.number.magnitude() > strongest.number.magnitude())
        strongest = pole.numerator;
      // The multiplet's own intervals count here, which may be better known than the poles' are.
      const double beside =
          steps.middle.centroids.at(pole.level) - steps.middle.centroids.at(steps.nearest.level);
      const auto [absorbing, emitting] = detunings(steps.nearest);
      for (const Rank& part : ranks_) {
        const OrderWeights factors = weights(part.rank, pole.level.symmetry);
        const Wide both =
            factors.absorption / (absorbing + beside) + factors.emission / (emitting + beside);
        correction -= spread(part, pole.numerator.value() * to_double(both) * part.unit);
      }
    }
    return {strongest, strongest.value() == 0 ? correction : correction * (1 / strongest.value())};
  }

  // Each product of two elements gets a term, and so does the place of each line.
  void add_near_lines(const PolesOfMultiplet& poles) {
    Steps steps = steps_through(poles);
    if (whole_.leaves_cascades_out) {
      const double direct = std::abs(detunings(steps.nearest)[1]);
      steps.lines.absorption.transform(
          [&](double x) { return std::copysign(std::max(std::abs(x), direct), x); });
    }
    for (std::size_t i = 0; i < poles.members.size(); ++i) {
      const auto& [to_bra, bra_unit] = steps.from_bra[i];
      const auto& [from_ket, ket_unit] = steps.from_ket[i];
      for (const auto& [element, unit] : steps.from_ket)
        whole_.terms.push_back({to_bra * element, through(steps, bra_unit, unit)});
      const Pole& pole = poles.members[i].pole;
      whole_.terms.push_back(
          {uncertainty_of_detuning(poles, pole),
           -to_bra.value() * from_ket.value() * through(steps, bra_unit, ket_unit, 2)});
      if (a_ != b_) continue;

      const Drive V(ket_unit, steps.middle, ket_, whole_.polarization);
      whole_.admixtures += square(from_ket.value()) * steps.lines.admixtures(V);
      const double least = kLeastCoupling * largest_entry(ket_unit);
      const auto [k, end] = poles.induced_line.value_or(std::pair(pole.level, b_));
      whole_.near_lines.push_back({end, {k, steps.lines.least_detunings(V, least)}});
      if (ket_.basis->twice_I == 0) continue;
      const Wide phase = reversal_phase(b_.symmetry, pole.level.symmetry);
      const arma::mat mixed = ket_unit * spin_couplings();
      whole_.terms.push_back({Uncertain{phase * poles.members[i].mixing} * hyperfine().mixing(b_),
                              through(steps, mixed, ket_unit) + through(steps, ket_unit, mixed)});
    }
  }

  const Hyperfine& hyperfine() { return manifolds_.structure(b_).hyperfine(); }

  // A function of the ket level's F, between the eigenstates.
  [[nodiscard]] arma::mat function_of_F(const std::function<double(int)>& value) const {
    std::map<int, double> known;
    for (const int twice_F : hyperfine_states(b_.twice_J(), ket_.basis->twice_I))
      known[twice_F] = value(twice_F);
    return ket_.function_of(
        [&](const Label& label) { return label.level == b_ ? known.at(label.twice_F) : 0; });
  }

  // I·J
  [[nodiscard]] arma::mat spin_couplings() const {
    return function_of_F([&](int F) {
      return spin_coupling({b_.twice_J(), ket_.basis->twice_I, F});
    });
  }

  // The ket's hyperfine energy enters where absorption comes first, and the bra's where emission
  // does.
  void add_hyperfine_terms() {
    const Hyperfine& own = hyperfine();
    const arma::mat energy = function_of_F([&](int F) { return own.element(b_, b_, F).value(); });
    const arma::mat spins = spin_couplings();
    Amplitudes by_energy;
    Amplitudes by_mixing;
    for (const Rank& part : ranks_) {
      by_energy.push_back({{part.slopes[0]}, spread(part, part.unit * energy)});
      by_energy.push_back({{part.slopes[1]}, spread(part, energy * part.unit)});
      by_mixing.push_back({Uncertain{part.mixing} * own.mixing(b_),
                           spread(part, part.unit * spins + spins * part.unit)});
    }
    // The energies are about as uncertain as that of the highest F.
    Scaled<arma::cx_cube> term = merged(by_energy);
    const Uncertain highest = own.element(b_, b_, b_.twice_J() + ket_.basis->twice_I);
    if (highest.value() != 0) term.coefficient.add_shares(highest, 1 / highest.value());
    whole_.terms.insert(whole_.terms.end(), {term, merged(by_mixing)});
  }

  // For J = 1/2, 3 (I·u)(J·v) − (u·v) I·J is 6 (J·u) I·J (J·v) + (u·v) I·J/2, made symmetric in u
  // and v.
  void add_doubt_of_d_levels() {
    double size = 0;
    for (const ChannelSum& channel : sum_.channels) {
      for (const Pole& pole : channel.poles) {
        const double width = manifolds_.hyperfine_width(pole.level);
        const auto [absorbing, emitting] = detunings(pole);
        size += mean_weight() * pole.numerator.number.magnitude() * std::abs(absorbing + emitting) /
                std::hypot(absorbing * emitting, width * pole.gap.value()) *
                left_out_by_d_levels(b_, ket_.basis->twice_I, width, pole.gap.value());
      }
    }
    if (size == 0) return;
    const arma::mat J = to_double(reduced_momentum(1)) * ranks_.at(1).unit;
    const arma::cx_mat spins = as_complex(spin_couplings());
    const arma::cx_mat along_light = weighted(J, ket_.labels, ket_.labels, whole_.polarization);
    const arma::cx_cube tensor = for_each_emitted([&](arma::uword p) -> arma::cx_mat {
      const arma::cx_mat along_p = weighted(J, ket_.labels, ket_.labels, whole_.emitted[p]).t();
      return 3 * (along_p * spins * along_light + along_light * spins * along_p) +
             0.5 * arma::cdot(arma::cx_vec(whole_.emitted[p]), arma::cx_vec(whole_.polarization)) *
                 spins;
    });
    whole_.terms.push_back({manifolds_.system().model_uncertainty(size, "d levels in s"), tensor});
  }

  Scattering& whole_;
  Manifolds& manifolds_;
  const DipoleSum& sum_;
  const Manifold& bra_;
  Level a_;
  const Manifold& ket_;
  Level b_;
  std::vector<Level> ends_ = ket_.levels();
  std::vector<Rank> ranks_;
  std::map<Level, PolesOfMultiplet> multiplets_;
};

}  // namespace

void Scattering::add(Manifolds& manifolds, const DipoleSum& sum, const Manifold& bra,
                     const Level& a, const Manifold& ket, const Level& b, double negligible) {
  admixtures.resize(ket.labels.size());
  LevelBlock(*this, manifolds, sum, bra, a, ket, b).add_terms(negligible);
}

arma::cx_mat emitted_as(const Components& e, const arma::cx_cube& A) {
  return std::conj(e[0]) * A.slice(0) + std::conj(e[1]) * A.slice(1) + std::conj(e[2]) * A.slice(2);
}

std::vector<Scaled<arma::cx_mat>> Scattering::polarizability() const {
  std::vector<Scaled<arma::cx_mat>> result;
  for (const auto& [coefficient, A] : terms) {
    const arma::cx_mat forward = A.n_slices == 1 ? A.slice(0) : emitted_as(polarization, A);
    result.push_back({coefficient, 0.5 * (forward + forward.t())});
  }
  return result;
}

Scaled<arma::cx_cube> merged(const Amplitudes& terms) {
  Scaled<arma::cx_cube> sum{{{1.0}},
                            sum_of_terms(terms, arma::cx_cube(arma::size(terms.front().matrix)))};
  const auto overlap = [](const arma::cx_cube& x, const arma::cx_cube& y) {
    return std::transform_reduce(
        x.begin(), x.end(), y.begin(), 0.0, std::plus(),
        [](const auto& u, const auto& v) { return u.real() * v.real() + u.imag() * v.imag(); });
  };
  const double norm2 = overlap(sum.matrix, sum.matrix);
  if (norm2 == 0) return sum;
  for (const auto& [coefficient, matrix] : terms) {
    sum.coefficient.number.error +=
        coefficient.number.error * std::sqrt(overlap(matrix, matrix) / norm2);
    sum.coefficient.add_shares(coefficient, overlap(sum.matrix, matrix) / norm2);
  }
  return sum;
}

}  // namespace polmesh
