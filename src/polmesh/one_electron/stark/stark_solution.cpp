#include "polmesh/one_electron/stark/stark_solution.hpp"

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/jacobi.hpp"

namespace polmesh {
namespace {

constexpr arma::uword kLargestDiagonalized = 3000;  // it takes ten seconds
// These end iterations that converge too slowly. What they leave is in the error.
constexpr int kMostExtensions = 40;
constexpr int kMostRotations = 12;
// All further rotations gain up to so many times the next one. They gain far more between two
// states whose gap is not large against its own error.
constexpr double kFurtherRotations = 2;
constexpr double kRotationsPerUnsureGap = 40;
// After a rotation the iteration goes on to this fraction of the tolerance, since what the far
// parts lack lies along the very states that were mixed in, and so hides some of the coupling to
// them.
constexpr double kShareAfterRotation = 0.01;
constexpr double kLeastDivisor = 1e-100;  // for states that are degenerate
// The bounds on λ in extend(), and a margin for slower parts of a residual that do not show yet.
constexpr double kLeastShareLeft = 0.5;
constexpr double kMostShareLeft = 0.98;
constexpr double kSlowerModes = 3;
constexpr arma::uword kCheckedStates = 16;  // of a map, in the second basis
// A basis can converge slowly, and a state between those that are checked may be further off. In
// 2400 random maps the error was up to three times the distance.
constexpr double kSlowerBasis = 4;
// A gap is rounded by this fraction of the binding, since it comes from two energies of that size.
constexpr double kGapRounding = 8 * kEpsilon<double>;

// The amplitude by which a coupling mixes another state in, to all orders for these two.
double mixing_amplitude(double coupling, double gap) {
  return coupling == 0
             ? 0
             : 2 * coupling /
                   (gap + std::copysign(std::sqrt(gap * gap + 4 * coupling * coupling), gap));
}

// Each state is rotated by itself, so two can end at one eigenstate, and miss another. A vector
// only stands for a state of its own by its part outside the span of the others. This gives 1 over
// the weight of that part, by which its error grows.
arma::vec dependence_of(const arma::mat& vectors) {
  arma::mat overlaps = vectors * vectors.t();
  overlaps.diag() += kMatrixRounding * static_cast<double>(overlaps.n_rows);
  arma::mat inverse;
  if (!overlaps.is_finite() || !arma::inv_sympd(inverse, overlaps))
    return arma::vec(overlaps.n_rows).fill(HUGE_VAL);
  return inverse.diag();
}

arma::uvec indices_of(const std::vector<Level>& levels, const StarkMatrix& H) {
  std::vector<arma::uword> indices;
  for (const Level& level : levels) {
    if (!H.index_of(level)) fail("the Stark basis does not resolve {}", state_of(level).name());
    indices.push_back(H.index_of(level).value());
  }
  return indices;
}

}  // namespace

void require_diagonalizable(arma::uword levels) {
  if (levels > kLargestDiagonalized)
    fail(
        "the field mixes at least {} levels, which is over the limit of {}: lower it, or narrow "
        "the window",
        levels, kLargestDiagonalized);
}

StarkSolution::StarkSolution(StarkMatrix& H, const std::vector<Level>& levels, double binding,
                             const StaticFields& fields, double wanted, double reach)
    : H_(H),
      fields_(fields),
      binding_(binding),
      levels_(indices_of(levels, H)),
      own_(levels_[0]),
      near_(arma::find(arma::abs(H.gaps()) <= reach)),
      margin_(reach - wanted) {
  require_diagonalizable(near_.size());
  if (!arma::eig_sym(energies_, vectors_, H.folded(near_, wanted, fields)))
    fail("the Stark matrix could not be diagonalized");
  weights_ = arma::square(vectors_.row(arma::find(near_ == own_).eval()[0]).t());
}

arma::uvec StarkSolution::holding_most() const {
  arma::mat sizes(levels_.size(), energies_.size());
  for (arma::uword i = 0; i < levels_.size(); ++i)
    sizes.row(i) = arma::abs(vectors_.rows(arma::find(near_ == levels_[i])));
  return one_to_one(sizes);
}

// The iteration of Gauss and Seidel. Each far amplitude in rotation is chosen so that its residual
// r vanishes, which gains r²/(E_far − E). The electric field only joins even with odd l, so without
// a magnetic field a step takes one of the two kinds, and gains as much as if it took both.
//
// If each step leaves the share λ of the residual, the gains fall as λ², and 1/(1 − λ) times the
// last one is still to come. In the first step the energies are better than the vectors, and stay.
void StarkSolution::extend(const StarkMatrix& H, const arma::uvec& near, double tolerance,
                           Extension& some) const {
  std::vector<bool> is_far(H.size(), true);
  for (const arma::uword index : near) is_far[index] = false;
  const arma::rowvec diagonal = H.diagonal(fields_);
  arma::vec norms = arma::sum(arma::square(some.vectors), 1);
  arma::vec forms = H.forms(some.vectors, some.energies, fields_);
  some.residuals.set_size(arma::size(some.vectors));
  arma::vec gains_before(some.energies.size());
  arma::vec next;
  arma::vec gains;
  for (int step = 0;; ++step) {
    some.errors.zeros(some.energies.size());
    for (std::size_t wave = 0; wave < H.waves(); ++wave) {
      const arma::span& own = H.span_of(wave);
      if (fields_.zeeman == 0 && (H.level(own.a).wave.l + step) % 2 != 0) continue;
      const arma::mat others = H.coupled(wave, some.vectors, fields_.strengths());
      for (arma::uword k = own.a; k <= own.b; ++k) {
        arma::vec x = some.vectors.unsafe_col(k);
        if (!is_far[k]) {
          some.residuals.col(k) = others.unsafe_col(k - own.a);
          continue;
        }
        next = others.unsafe_col(k - own.a) / (some.energies - diagonal[k]);
        gains = arma::square(next - x) % (diagonal[k] - some.energies);
        forms -= gains;
        some.errors += arma::abs(gains);
        norms += arma::square(next) - arma::square(x);
        x = next;
      }
    }
    const arma::vec left =
        arma::sqrt(some.errors / (gains_before + std::numeric_limits<double>::min()));
    gains_before = some.errors;
    some.errors /= (1 - arma::clamp(left, kLeastShareLeft, kMostShareLeft)) / kSlowerModes;
    if (step == 0) continue;
    // The diamagnetic term joins the functions of one wave, which the gains do not allow for.
    if (fields_.zeeman != 0) forms = H.forms(some.vectors, some.energies, fields_);
    some.energies += forms / norms;
    forms.zeros();
    if (some.errors.max() <= tolerance || step == kMostExtensions) break;
  }
  for (const arma::uword k : near)
    some.residuals.col(k) += (diagonal[k] - some.energies) % some.vectors.unsafe_col(k);
  some.vectors.each_col() %= 1 / arma::sqrt(norms);
}

arma::mat StarkSolution::couplings_of(const Extension& some) const {
  return some.residuals.cols(near_) * vectors_;
}

auto StarkSolution::rotation_of(const arma::mat& couplings, const arma::vec& energies,
                                const arma::uvec& picked, const Diagonal& diagonal) -> Rotation {
  Rotation rotation{arma::mat(arma::size(couplings)), arma::vec(picked.size()),
                    arma::vec(picked.size()), arma::mat(arma::size(couplings))};
  for (arma::uword k = 0; k < couplings.n_cols; ++k) {
    for (arma::uword i = 0; i < couplings.n_rows; ++i) {
      const double coupling = couplings.at(i, k);
      if (k == picked[i] || coupling == 0) continue;
      const double gap = energies[i] - diagonal.energies[k];
      const double amplitude = rotation.amplitudes.at(i, k) = mixing_amplitude(coupling, gap);
      const double further = kFurtherRotations + kRotationsPerUnsureGap * diagonal.errors[k] /
                                                     std::max(std::abs(gap), kLeastDivisor);
      const double left = std::min(1.0, further * std::abs(amplitude));
      rotation.pushes[i] += amplitude * coupling;
      rotation.errors[i] += left * std::abs(coupling);
      rotation.amplitude_errors.at(i, k) = left;
    }
  }
  return rotation;
}

// These are the weights of the level in each near state. The far functions can lead it to a state
// that has none of it in the folded matrix. The state that holds most of it then shows as much of
// that one.
arma::vec StarkSolution::largest_weights(const arma::uvec& picked, const Extension& whole) const {
  const arma::vec weights = arma::square(whole.vectors.col(own_));
  const arma::uvec heaviest{weights.index_max()};
  arma::vec largest = std::min(1.0, 2 * weights.max()) *
                      arma::square(whole.vectors(heaviest, near_) * vectors_).t();
  largest(picked) = weights;
  return arma::max(largest, weights_);
}

// Some of the states, with their parts in the near levels as they are, in the other basis.
double StarkSolution::distance_in(const StarkMatrix& other, const arma::uvec& picked,
                                  const Extension& whole, double tolerance) const {
  const arma::uword stride = (picked.size() + kCheckedStates - 1) / kCheckedStates;
  const arma::uvec rows =
      arma::unique(arma::join_cols(arma::regspace<arma::uvec>(0, stride, picked.size() - 1),
                                   arma::uvec{picked.size() - 1, weights_(picked).index_max()}));
  Extension there{arma::mat(rows.size(), other.size()), whole.energies(rows)};
  std::vector<arma::uword> near;
  for (const arma::uword own_index : near_) {
    const auto index = other.index_of(level_of(H_.level(own_index)));
    if (!index) continue;
    near.push_back(*index);
    there.vectors.col(*index) = whole.vectors.unsafe_col(own_index)(rows);
  }
  extend(other, arma::uvec(near), tolerance, there);
  const arma::vec distances = arma::abs(there.energies - whole.energies(rows));
  return distances.is_finite() ? kSlowerBasis * distances.max() : HUGE_VAL;
}

std::vector<StarkState> StarkSolution::states(const arma::uvec& picked, const StarkMatrix& coarser,
                                              double tolerance, bool is_uncertain) const {
  Extension whole{arma::mat(picked.size(), H_.size()), energies_(picked)};
  whole.vectors.cols(near_) = vectors_.cols(picked).t();
  extend(H_, near_, tolerance, whole);
  Diagonal diagonal{energies_, arma::vec(energies_.size())};
  diagonal.errors.fill(arma::abs(whole.energies - energies_(picked)).max());
  diagonal.energies(picked) = whole.energies;
  diagonal.errors(picked).zeros();
  const arma::mat couplings = couplings_of(whole);
  diagonal.errors(picked).fill(
      arma::abs(rotation_of(couplings, whole.energies, picked, diagonal).pushes).max());
  Rotation rotation = rotation_of(couplings, whole.energies, picked, diagonal);
  for (int count = 0; count < kMostRotations; ++count) {
    const arma::uvec rows = arma::find(rotation.errors > 2 * tolerance);
    if (rows.is_empty()) break;
    Extension some{whole.vectors.rows(rows), whole.energies(rows) + rotation.pushes(rows)};
    some.vectors.cols(near_) += rotation.amplitudes.rows(rows) * vectors_.t();
    extend(H_, near_, kShareAfterRotation * tolerance, some);
    const Rotation next = rotation_of(couplings_of(some), some.energies, picked(rows), diagonal);
    whole.vectors.rows(rows) = some.vectors;
    whole.energies(rows) = some.energies;
    whole.errors(rows) = some.errors;
    rotation.amplitudes.rows(rows) = next.amplitudes;
    rotation.pushes(rows) = next.pushes;
    rotation.errors(rows) = next.errors;
    rotation.amplitude_errors.rows(rows) = next.amplitude_errors;
  }

  const arma::vec weights = arma::square(whole.vectors.col(own_));
  const arma::vec energies = whole.energies + rotation.pushes;
  diagonal.energies(picked) = energies;
  const arma::vec errors = (whole.errors + rotation.errors) % dependence_of(whole.vectors) +
                           distance_in(coarser, picked, whole, tolerance) +
                           kGapRounding * binding_ * arma::abs(1 - weights) +
                           kMatrixRounding * arma::abs(energies);
  const arma::vec uncertainties =
      is_uncertain ? H_.uncertainties(whole.vectors, fields_, levels_) : arma::vec(picked.size());
  const arma::vec of_levels = arma::square(vectors_).t() * H_.gap_uncertainties()(near_);
  // The level's amplitude is off by what is left of the rotation, and by what an error in the
  // matrix mixes in of the other states. Its norm is off by the far functions.
  const arma::vec far = arma::abs(1 - arma::sum(arma::square(whole.vectors.cols(near_)), 1));
  const arma::vec level_weights = largest_weights(picked, whole);
  const arma::vec left_of_rotation = rotation.amplitude_errors * arma::sqrt(level_weights);
  // What the far parts lack is of second order in an energy, but of first order in a coupling.
  const arma::vec unseen_couplings =
      errors + arma::sqrt(far.max() * margin_ * whole.errors) / kSlowerModes;
  std::vector<StarkState> all;
  for (arma::uword i = 0; i < picked.size(); ++i) {
    double by_gaps = 0;  // the weight's uncertainty
    double mixed_in = 0;
    for (arma::uword k = 0; k < energies_.size(); ++k) {
      const double gap = std::abs(energies[i] - diagonal.energies[k]);
      if (k == picked[i] || gap == 0) continue;
      by_gaps += 2 * weights[i] * level_weights[k] / gap * std::max(uncertainties[i], of_levels[k]);
      mixed_in += level_weights[k] * square(std::min(1.0, unseen_couplings[i] / gap));
    }
    const double off = left_of_rotation[i] + kSlowerModes * std::sqrt(mixed_in);
    StarkState state{{{energies[i], errors[i]}},
                     {weights[i]},
                     H_.level(near_[arma::abs(vectors_.col(picked[i])).index_max()]),
                     whole.vectors(arma::uvec{i}, levels_).t()};
    state.weight.error = std::min(
        1.0, off * (2 * std::sqrt(weights[i]) + off) +
                 2 * weights[i] * std::sqrt(far[i] * errors[i] / margin_) + kMatrixRounding);
    if (is_uncertain) {
      state.energy.shares = {
          {source_named("Stark shift of " + H_.level(own_).name()), uncertainties[i]}};
      // What the far functions take is as uncertain as the shift that they cause.
      const double by_far = energies[i] == 0 ? 0 : weights[i] * far[i] / std::abs(energies[i]);
      state.weight.uncertainty = std::min(0.5, by_gaps + by_far * uncertainties[i]);
    }
    all.push_back(std::move(state));
  }
  return all;
}

}  // namespace polmesh
