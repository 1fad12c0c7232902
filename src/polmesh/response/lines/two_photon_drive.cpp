#include "polmesh/response/lines/two_photon_drive.hpp"

#include "polmesh/numeric/jacobi.hpp"
#include "polmesh/physics/units.hpp"

namespace polmesh {
namespace {

// A neighbour draws a warning if a pulse can take this weight to it.
constexpr double kNotableLeak = 0.01;

// A line dominates the sum while the light is within this fraction of its frequency.
constexpr double kReachOfLine = 0.1;

// In a sum, all levels of a wave share one fitted potential. A line by itself has one for each of
// its ends, and its element replaces that of the pole if it is far more certain.
void improve(Uncertain& element, LevelInFields& level, const Level& to, const Level& from) {
  if (element.uncertainty() == 0 || !level.system().joins({1}, to.symmetry, from.symmetry)) return;
  const Uncertain& own = level.line(to, from).reduced.front().second;
  if (own.uncertainty() < element.uncertainty() / 2) element = own;
}

void improve_near_poles(DipoleSum& sum, LevelInFields& of_bra, const Level& a,
                        LevelInFields& of_ket, const Level& b) {
  for (ChannelSum& channel : sum.channels) {
    for (Pole& pole : channel.poles) {
      if (abs(pole.gap.number.value - sum.shifts[0]) > kReachOfLine * sum.shifts[0]) continue;
      improve(pole.to_bra, of_bra, a, pole.level);
      improve(pole.from_ket, of_ket, pole.level, b);
      pole.numerator = pole.to_bra * pole.from_ket;
    }
  }
}

}  // namespace

TwoPhotonDrive::TwoPhotonDrive(const LineEnds& ends, LineInputs& central)
    : ends_(ends),
      central_(central),
      ket_side_(ends.fields().lights.front().is_emitted ? 1 : 0),
      ket_(ends.ends.at(ket_side_)),
      bra_(ends.ends.at(1 - ket_side_)) {
  const Light& first = ends.fields().lights.front();
  const Light& second = ends.fields().lights.back();
  emitted_ = spherical(first.is_emitted == second.is_emitted
                           ? arma::cx_vec3(arma::conj(second.polarization))
                           : second.polarization);
  fields_ = 2 * std::sqrt(first.strength.value() * second.strength.value());
  // Within one level, the amplitudes are those with which the first beam scatters.
  if (ends.is_one_level) left_out_ = ket_.H().amplitude_errors[kFirstBeam];
  if (!ends.is_one_level) add_amplitudes(central);
}

void TwoPhotonDrive::add_amplitudes(LineInputs& central) {
  const Hamiltonian& H = ket_.H();
  LevelInFields& level = H.level;
  const Light& light = H.fields.lights.front();
  const bool is_one_multiplet = H.multiplet.centroids.contains(bra_.own());
  const Manifold& reached = is_one_multiplet ? H.multiplet : level.manifolds().of(bra_.own());

  Scattering scattering = H.scattering_of(light);
  scattering.emitted = {emitted_};
  for (const Level& a : reached.basis->levels) {
    for (const Level& b : H.multiplet.basis->levels) {
      if (!level.system().reached_in_two_steps(b.symmetry).contains(a.symmetry)) continue;
      DipoleSum sum = level.dipole_sum(a, b, &light, level.accuracy(), H.purpose.is_scan);
      improve_near_poles(sum, bra_.H().level, a, level, b);
      scattering.add(level.manifolds(), sum, reached, a, H.multiplet, b,
                     level.negligible_sublevels());
    }
  }
  if (scattering.terms.empty())
    fail(
        "two electric dipoles cannot join the two levels, which need the same parity and a J "
        "within 2: give the second beam a wavelength");

  const arma::cx_mat kets = as_complex(H.multiplet.vectors.t() * H.states.vectors);
  for (const auto& [coefficient, amplitudes] : scattering.terms)
    terms_.push_back({coefficient, amplitudes.slice(0) * kets});
  central.two_photons = sum_of_terms(terms_, arma::cx_mat(reached.labels.size(), kets.n_cols));
  to_bra_ = Projection(bra_.H().states, *reached.basis, reached.vectors);
  left_out_ = scattering.unresolved;
}

void TwoPhotonDrive::vary(const Vary& vary) const {
  for (const Scaled<arma::cx_mat>& term : terms_)
    vary(term.coefficient,
         [&](LineInputs& moved, double step) { moved.two_photons += step * term.matrix; });
}

arma::cx_mat TwoPhotonDrive::amplitude(const LineInputs& inputs) const {
  return ends_.is_one_level ? emitted_as(emitted_, inputs.ends[0].sum.amplitudes[kFirstBeam])
                            : inputs.two_photons;
}

double TwoPhotonDrive::rabi_frequency(const LineInputs& inputs) const {
  return fields_ *
         std::sqrt(to_bra_.strengths(
             inputs.ends.at(1 - ket_side_).states.vectors.cols(bra_.picked), amplitude(inputs),
             inputs.ends.at(ket_side_).states.vectors.cols(ket_.picked))[0]);
}

double TwoPhotonDrive::rabi_error() const {
  return fields_ * (left_out_ + kMatrixRounding * largest_entry(amplitude(central_)));
}

bool TwoPhotonDrive::is_weak() const {
  constexpr double kWeakLine = 1e-3;
  return rabi_frequency(central_) < kWeakLine * fields_ * largest_entry(amplitude(central_));
}

// They join all eigenstates. An end that leaves the nuclear spin out has the mixture of m_I that
// the line drives.
arma::mat TwoPhotonDrive::squared_rabi_frequencies() const {
  const arma::uword bra = bra_.picked[0];
  const arma::uword ket = ket_.picked[0];
  arma::mat squares(bra_.H().energies.size(), ket_.H().energies.size());
  arma::cx_mat along_driven(arma::size(squares));
  for (const arma::cx_mat& each : to_bra_.amplitudes(
           bra_.solution().states.vectors, amplitude(central_), ket_.solution().states.vectors)) {
    squares += squared_moduli(each);
    along_driven += std::conj(each(bra, ket)) * each;
  }
  if (squares(bra, ket) > 0) {
    const arma::mat projected = squared_moduli(along_driven) / squares(bra, ket);
    if (bra_.H().states.basis->twice_I == 0) squares.row(bra) = projected.row(bra);
    if (ket_.H().states.basis->twice_I == 0) squares.col(ket) = projected.col(ket);
  }
  return square(fields_) * squares;
}

// A line that lies δ above the driven one moves its two states apart by Ω²/(4δ) each.
double TwoPhotonDrive::shift_by_neighbours(std::vector<std::string>& warnings) const {
  const arma::mat squares = squared_rabi_frequencies();
  const arma::vec bras = bra_.H().energies + bra_.solution().states.shifts;
  const arma::vec kets = ket_.H().energies + ket_.solution().states.shifts;
  const arma::uword bra = bra_.picked[0];
  const arma::uword ket = ket_.picked[0];
  const bool is_one = ends_.is_one_level;
  double shift = 0;
  double leak = 0;
  for (arma::uword a = 0; a < bras.size(); ++a) {
    for (arma::uword b = 0; b < kets.size(); ++b) {
      const int ends_moved = static_cast<int>(a == bra) + static_cast<int>(b == ket) -
                             static_cast<int>(is_one && a == ket) -
                             static_cast<int>(is_one && b == bra);
      if (ends_moved == 0 || (a == bra && b == ket) || squares(a, b) <= square(rabi_error()))
        continue;
      const double detuning = (bras[a] - bras[bra]) - (kets[b] - kets[ket]);
      shift += ends_moved * std::copysign(squares(a, b), detuning) /
               (4 * std::max(std::abs(detuning), std::sqrt(squares(a, b)) / 2));
      leak = std::max(leak, squares(a, b) / (squares(a, b) + square(detuning)));
    }
  }
  if (leak > kNotableLeak)
    warnings.push_back(
        fmt::format("the beams drive a neighbouring line too, which can take a weight of {:.1g}: "
                    "check m and the polarizations, or part them by a larger magnetic field",
                    leak));
  return shift;
}

}  // namespace polmesh
