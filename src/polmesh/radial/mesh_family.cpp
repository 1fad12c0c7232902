#include "polmesh/radial/mesh_family.hpp"

#include <algorithm>
#include <numbers>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/radial/complex_tail.hpp"

namespace polmesh {
namespace {

using Axis = Frequency::Axis;
constexpr int kImaginaryReachStep = 16;  // only the first element depends on an imaginary frequency
// Below this power, the first element of a state that a point dipole mixes would underflow.
constexpr double kLeastDipolePower = 0.3;

constexpr std::size_t kMostMeshesKept = 16;  // a few precisions and digits, for a few frequencies
// Light below this fraction of the binding energy changes a solution too little to need a mesh or
// a window of its own.
constexpr double kLeastReach = 1.0 / 16;
// Two levels whose energies differ by less than this share need the same mesh.
constexpr double kSameShape = 0.01;
// A mesh is graded for energies up to this fraction of the one that makes a pair.
constexpr double kBelowPairs = 0.99;
// A reflection can be the whole of a small imaginary part, so it must be weaker by so many digits.
constexpr int kSpareDigitsOfReflection = 4;
constexpr double kLongerMesh = 1.3;  // the next try after a reflection
// The radius of a split, in units of (z/ω²)^(1/3), is the first of these at no digits, and grows
// tenfold with the second. What lies beyond falls about as the eighth power of the radius.
constexpr double kLeastSplitRadius = 10;
constexpr double kDigitsPerTenfoldRadius = 12;
constexpr double kLargestSplit = 0.5;  // of the state's radius; beyond it nothing is gained

std::vector<Wave> all_waves(const MeshScope& scope) {
  std::vector<Wave> waves = scope.waves;
  for (const RadialLevel& level : scope.states) waves.push_back(level.state.wave);
  return waves;
}

// To a whole power of `base`.
double rounded_up(double x, double base) {
  return std::pow(base, std::ceil(std::log2(x) / std::log2(base)));
}

}  // namespace

MeshFamily::MeshFamily(FieldPointer field, MeshScope scope)
    : field_(std::move(field)), scope_(std::move(scope)), origin_(*field_, all_waves(scope_)) {
  if (scope_.advice.point_dipole == NuclearDipole::none) return;
  // The first element holds a fraction r₁^(2γ − 1) of a point dipole's integral. Its rule has the
  // leading power of that right, but it cannot hold the state that the dipole mixes in.
  const bool mixes = scope_.advice.point_dipole == NuclearDipole::in_mixing;
  origin_.strength = 1;
  for (const Wave& wave : all_waves(scope_)) {
    const double power = 2 * to_double(field_->gamma(wave)) - 1;
    if (power <= (mixes ? kLeastDipolePower : 0))
      fail("at this Z the field of a point nucleus's moment {}: give nuclear_radius",
           power <= 0 ? "has a diverging mean, since γ is below 1/2"
                      : "mixes the levels too strongly");
    origin_.power = std::min(origin_.power, mixes ? power : power + 1);
  }
}

// Octaves of ω, and towards the threshold octaves of the distance from it.
Window MeshFamily::window_of(double omega) const {
  constexpr double kRoundDown = 1e-9;  // puts an ω at the end of two windows into the upper one
  const double lowest = std::isfinite(binding()) ? rounded_up(kLeastReach * binding(), 2) : 0;
  if (omega <= lowest) return {0, lowest};
  const double octave = rounded_up(omega, 2);
  if (!std::isfinite(binding())) return {octave / 2, octave};
  const double rest = std::exp2(std::floor(std::log2(1 - omega / binding()) - kRoundDown));
  return {std::max(octave / 2, binding() * (1 - 2 * rest)),
          std::min(octave, binding() * (1 - rest))};
}

std::optional<ModelWindow> MeshFamily::model_window(const Frequency& frequency) const {
  const MeshAdvice& advice = scope_.advice;
  const double omega = magnitude(frequency.omega);
  if (!advice.allows_pole_models || omega == 0 || frequency.axis != Axis::real) return std::nullopt;
  if (omega < binding()) return {{window_of(omega), advice.interpolates}};
  if (!advice.interpolates) return std::nullopt;
  const double highest = reach(frequency);
  return {{{(binding() + highest) / 2, highest}, true}};
}

// It is rounded up in steps, which are the coarser the less a solution's shape depends on ω: by 16
// on the imaginary axis, by 4 on the diagonal and by 2 on the real axis.
double MeshFamily::reach(const Frequency& frequency) const {
  const double omega = magnitude(frequency.omega);
  const double depth = std::abs(energy());
  if (frequency.axis == Axis::imaginary)
    return omega < depth || !scope_.advice.refines_origin ? 0
                                                          : rounded_up(omega, kImaginaryReachStep);
  if (omega == 0) return 0;
  if (frequency.axis == Axis::diagonal)
    return rounded_up(std::max(omega, scope_.advice.is_rydberg ? depth : kLeastReach * depth), 4);
  if (omega > binding()) {
    const double below_pairs = kBelowPairs * (field_->pair_gap() - binding());
    return std::min(binding() + rounded_up(omega - binding(), 2), std::max(omega, below_pairs));
  }
  const double least = std::isfinite(binding()) ? scope_.advice.least_reach * binding() : 0;
  return std::max(window_of(omega).high, least);
}

// It is from the spacing of the levels on that the closure term is the largest.
bool MeshFamily::sets_closure_apart(double shift) const {
  return scope_.advice.is_rydberg && shift > 2 * binding() / scope_.states.front().state.n;
}

// The mesh serves ω from half of its reach. Δ is below that, so that τ is at most about 1.
std::optional<Split> MeshFamily::split(const Key& key) const {
  if (!scope_.advice.is_rydberg || key.precision != Precision::plain) return std::nullopt;
  const double charge = field_->traits().ion_charge.value_or(field_->Z());
  const double radius = kLeastSplitRadius * std::pow(10.0, key.digits / kDigitsPerTenfoldRadius) *
                        std::cbrt(charge / square(key.reach / 2));
  if (radius > kLargestSplit * charge / binding()) return std::nullopt;
  return Split{radius, key.reach / 4};
}

Grading MeshFamily::grading(int digits) const {
  return grading({Axis::real, 0, 0, Precision::plain, digits});
}

Grading MeshFamily::grading(const Key& key) const {
  MeshDemand demand{origin_, {}, 0, scope_.multipole};
  for (const RadialLevel& level : scope_.states) {
    demand.energies.push_back(level.energy);
    demand.l = std::max(demand.l, level.state.wave.l);
  }
  const double omega = key.reach;
  if (key.axis == Axis::imaginary) {
    demand.imaginary_omega = omega;
  } else if (key.axis == Axis::diagonal) {
    for (const double size : {omega, omega / 4, -omega / 4, -omega})
      demand.driven.push_back(energy() + std::polar(1.0, std::numbers::pi / 4) * size);
  } else if (omega > binding()) {
    demand.driven = {energy() + omega, energy() - omega};
    // Next to the negative energies, the function of an emission reaches further than the state.
    if (field_->pair_gap() + energy() - omega < binding())
      demand.energies.push_back(energy() - omega);
    demand.least_radius = turning_radius(*field_, (omega - binding()) / 2, key.digits);
    demand.split = split(key);
  } else if (omega > 0) {
    demand.energies.insert(demand.energies.end(), {energy() + omega, energy() - omega});
  }
  for (const double other : scope_.other_energies) {
    const auto is_alike = [&](double held) { return std::abs(other / held - 1) < kSameShape; };
    if (std::ranges::none_of(demand.energies, is_alike)) demand.energies.push_back(other);
  }
  demand.least_radius = std::max(demand.least_radius, key.least_radius);
  return grade(*field_, demand, key.digits);
}

bool MeshFamily::is_reflected(const Frequency& frequency, double radius, int digits) const {
  const double omega = magnitude(frequency.omega);
  if (frequency.axis != Axis::real || omega <= binding()) return false;
  return std::ranges::any_of(scope_.waves, [&](const Wave& wave) {
    return !is_free_of_reflection(*field_, radius, wave.kappa(), energy() + omega,
                                  digits + kSpareDigitsOfReflection);
  });
}

std::shared_ptr<MeshIntegrals> MeshFamily::mesh(const Frequency& frequency, Precision precision,
                                                int digits) {
  if (kept_.size() >= kMostMeshesKept) kept_.clear();
  const double omega = reach(frequency);
  for (Key key{omega == 0 ? Axis::real : frequency.axis, omega, 0, precision, digits};;) {
    Kept& kept = kept_[key];
    if (kept.grading.edges.empty()) kept.grading = grading(key);
    const double radius = kept.grading.edges.back();
    if (is_reflected(frequency, radius, digits)) {
      key.least_radius = kLongerMesh * radius;
      continue;
    }
    if (!kept.mesh) kept.mesh = MeshIntegrals::make(field_, kept.grading, precision);
    return kept.mesh;
  }
}

}  // namespace polmesh
