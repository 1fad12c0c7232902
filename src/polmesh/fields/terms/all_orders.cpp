// Where a static or a magnetic field mixes other levels into the multiplet notably, those join it
// in one large matrix for each m_j. Let the eigenstates that hold most of the multiplet have the
// energies E, and the amplitudes A = K U in it, with U orthogonal and K symmetric. Then
//
//     U E Uᵀ
//
// is Löwdin's effective Hamiltonian on the multiplet. The nuclear spin only looks on.
#include "polmesh/fields/terms/terms.hpp"
#include "polmesh/numeric/fail.hpp"

namespace polmesh {
namespace {

constexpr double kLeastWeightOfOneState = 0.6;
constexpr double kLeastWeightInLight = 0.99;

// All matrices are in the multiplet's basis.
class EffectiveHamiltonian {
 public:
  EffectiveHamiltonian(Hamiltonian& H, const std::vector<int>& twice_m_j,
                       const StaticFields& fields)
      : beyond_first_order(H.multiplet.basis->size(), H.multiplet.basis->size()),
        kept(arma::eye(arma::size(beyond_first_order))),
        labelled(kept) {
    for (const int twice_m : twice_m_j) add(H, twice_m, fields);
  }

  arma::mat beyond_first_order;
  std::vector<Scaled<arma::mat>> doubts;  // Each is 0, with the error and the uncertainty of an E.
  arma::mat kept;                         // This is K.
  Uncertain doubt_of_weight;
  arma::mat labelled;
  double least_weight = 1;  // Each state of the level keeps so much of itself in the multiplet.

 private:
  void add(Hamiltonian& H, int twice_m, const StaticFields& fields) {
    const Basis& basis = *H.multiplet.basis;
    std::vector<Level> levels = basis.levels;
    std::erase_if(levels, [&](const Level& level) { return level.twice_J() < std::abs(twice_m); });
    std::stable_partition(levels.begin(), levels.end(),
                          [&](const Level& level) { return level == H.level.own(); });
    const StarkSpectrum found =
        H.level.stark_states(levels.front()).holding(levels, fields, twice_m);
    H.digits = std::min(H.digits, found.digits);

    arma::mat A(levels.size(), levels.size());
    arma::vec E(levels.size());
    arma::vec centroids(levels.size());
    arma::mat uncoupled;
    for (std::size_t k = 0; k < levels.size(); ++k) {
      A.col(k) = found.states[k].amplitudes;
      E[k] = found.states[k].energy.value();
      centroids[k] = H.multiplet.centroids.at(levels[k]);
      uncoupled = arma::join_rows(uncoupled, uncoupled_states(basis, levels[k], twice_m));
    }
    const auto in_basis = [&](const arma::mat& matrix) -> arma::mat {
      return uncoupled * arma::kron(matrix, arma::eye(basis.twice_I + 1, basis.twice_I + 1)) *
             uncoupled.t();
    };
    arma::mat left;
    arma::vec values;
    arma::mat right;
    arma::mat of_first_order;
    if (!arma::svd(left, values, right, A) ||
        !arma::eig_sym(values, of_first_order, found.first_order))
      fail("the Stark states could not be made orthogonal");
    const arma::mat U = left * right.t();
    const arma::mat one = arma::eye(arma::size(A));

    beyond_first_order += in_basis(U * arma::diagmat(E) * U.t() - found.first_order);
    kept += in_basis(A * U.t() - one);
    for (std::size_t k = 0; k < levels.size(); ++k) {
      doubts.push_back({found.states[k].energy, in_basis(U.col(k) * U.col(k).t())});
      doubts.back().coefficient.number.value = 0.0;
    }
    // A label follows its state adiabatically, if that leads to the state which holds most of its
    // level. Otherwise it stays with the state that is most like its own in the magnetic field
    // alone.
    if (const arma::uvec order = arma::sort_index(centroids); E(order).eval().is_sorted()) {
      const arma::vec signs = arma::sign(arma::diagvec(U.cols(order).t() * of_first_order));
      labelled += in_basis(U.cols(order) * arma::diagmat(signs) * of_first_order.t() - one);
    }
    if (levels.front() != H.level.own()) return;
    const Estimate& weight = found.states.front().weight;
    Uncertain& doubt = doubt_of_weight;
    doubt.number.error = std::max(doubt.number.error, weight.error);
    if (weight.uncertainty)
      doubt.shares = {{0, std::max(doubt.uncertainty(), *weight.uncertainty)}};
    least_weight = std::min(least_weight, square(arma::norm(A.col(0))));
  }
};

void warn_of_mixing(Hamiltonian& H, double least_weight) {
  const std::string field = H.fields.electric != 0 ? "static" : "magnetic";
  if (H.fields.electric != 0) warn_of_lamb_shift(H.level, H.warnings);
  if (least_weight < kLeastWeightOfOneState)
    H.warnings.push_back("the " + field +
                         " field spreads the level over several states, and this one holds most of "
                         "it: give a window for all");
  if (least_weight < kLeastWeightInLight && (H.fields.has_light() || H.fields.has(kThermalLight) ||
                                             H.fields.has(kFieldGradient) || H.purpose.is_line))
    H.warnings.push_back(fmt::format(
        "the {} field mixes other levels in by {:.2g}, which enter its own shift and nothing else",
        field, 1 - least_weight));
}

}  // namespace

// A shift counts from the sublevel in the magnetic field alone. So that field's higher orders go
// into the manifold, and the static field's term is what it adds to them.
void add_all_orders(Hamiltonian& H, const StaticMixing& mixing) {
  std::optional<EffectiveHamiltonian> magnetic;
  std::optional<EffectiveHamiltonian> both;
  if (mixing.has_magnetic_orders) {
    magnetic.emplace(H, mixing.twice_m_j, StaticFields{0, H.fields.zeeman});
    Structure& structure = H.level.manifolds().structure(H.level.own());
    BasisTerms terms = structure.terms(H.fields.zeeman);
    const Uncertain one{{1.0}};
    terms.push_back({one, std::make_shared<arma::sp_mat>(magnetic->beyond_first_order)});
    H.states = H.multiplet = structure.diagonalized(terms);
    H.energies = H.states.energies_from(H.level.own());
  }
  const auto between_states = [&](const arma::mat& matrix) -> arma::mat {
    return H.states.vectors.t() * matrix * H.states.vectors;
  };
  const auto add_static = [&](const Uncertain& coefficient, const arma::mat& matrix) {
    H.add(kStaticField, coefficient, as_complex(between_states(matrix)));
  };
  if (H.fields.electric != 0) {
    both.emplace(H, mixing.twice_m_j, StaticFields{H.fields.electric, H.fields.zeeman});
    const arma::mat stark = magnetic ? both->beyond_first_order - magnetic->beyond_first_order
                                     : both->beyond_first_order;
    add_static({{1.0}}, stark);
    H.largest_shifts[kStaticField] = arma::norm(stark, "inf");
    for (const auto& [doubt, projector] : both->doubts) add_static(doubt, projector);
    if (const auto core = H.level.system().core_polarizability(1, H.level.own(), {}))
      add_static(Wide(-square(H.fields.electric) / 2) * core->real,
                 arma::eye(arma::size(both->labelled)));
    H.labelled_states = between_states(both->labelled);
  }
  for (const auto& [doubt, projector] :
       magnetic ? magnetic->doubts : std::vector<Scaled<arma::mat>>{}) {
    const arma::mat change = between_states(projector);
    H.add(kStaticField, doubt, both ? as_complex(-change) : arma::cx_mat()).structure = change;
  }

  // The levels that are mixed in have another hyperfine structure, and other magnetic moments.
  const EffectiveHamiltonian& whole = both ? *both : magnetic.value();
  const double lost = std::abs(1 - whole.least_weight);
  H.kept_amplitudes = between_states(whole.kept);
  H.doubt_of_weights += whole.doubt_of_weight;
  H.energy_errors[kStaticField] += 2 * lost * H.level.manifolds().hyperfine_width(H.level.own());
  H.slope_errors += 2 * lost;
  warn_of_mixing(H, whole.least_weight);
}

}  // namespace polmesh
