// ⟨b|(h − s)⁻¹|b′⟩, with h = H − E, for a Rydberg state in light that is far above its threshold.
//
// The electron absorbs a photon only near the core, and elsewhere follows the field as a free one
// does. So the outgoing wave need not be resolved over the whole atom. With t = h²/(h² + Δ²) and
// τ = t(h)/t(s),
//
//     1/(h − s) = −(Δ/s)² (s + h)/(h² + Δ²) Σ_(k<2m) τ^k  +  τ^m (h − s)⁻¹ τ^m.
//
// The first part has no pole. It needs m solutions at the energy E + iΔ, which serve every s. In
// the second, t^m b falls off with a high power of r, and a short mesh holds it. Only its small
// part at negative energies does not, and that needs no equation solved.
#pragma once

#include "polmesh/radial/first_order.hpp"
#include "polmesh/radial/mesh_integrals.hpp"
#include "polmesh/radial/solved_mesh.hpp"

namespace polmesh {

class FastLight {
 public:
  /// The grading must have a Split, and `mesh` must be made of it and outlive this.
  FastLight(SolvedMesh<double>& mesh, const Grading& grading);

  /// At E = E_ket + shift, without the closure term. Throws Stalled.
  SampledSum at(const Path& path, double shift);

 private:
  static constexpr std::size_t kStages = 3;  // the m above

  /// One source, with t applied to it again and again.
  struct Filtered {
    std::array<Spinor<double>, kStages + 1> powers;  // t^k b
    std::array<Spinor<double>, kStages> solutions;   // h/(h² + Δ²) of each
  };

  /// All of a sum that does not depend on s.
  struct Moments {
    std::array<double, 2 * kStages + 1> plain;  // ⟨b|t^k|b′⟩
    std::array<double, 2 * kStages> odd;        // ⟨b|t^k h/(h² + Δ²)|b′⟩
    Spinor<double> bra;                         // t^m b on the short mesh
    Spinor<double> ket;
    double beyond;    // their sum outside of it
    double rounding;  // of ⟨b|h|b′⟩
  };

  struct Known {
    PathKey key;
    Spinor<double> source;  // b on the short mesh
    Moments moments;
    std::optional<Moments> screening{};  // with what a weaker screening adds to one source
  };

  const Known& known(const Path& path);
  [[nodiscard]] Filtered filtered(const Resolvent<double, Complex<double>>& resolvent,
                                  const Spinor<double>& source) const;
  [[nodiscard]] Moments moments(const Filtered& bra, const Filtered& ket) const;
  /// These two make the first part of the formula: its term of τ⁰, and all others.
  [[nodiscard]] double free_part(const Moments& moments, double s) const;
  [[nodiscard]] double higher_powers(const Moments& moments, double s) const;
  template <class T>
  [[nodiscard]] SampledSum near_core(const Path& path, const Known& sum, double s, const T& energy,
                                     const std::optional<T>& sigma, double sigma_rounding) const;

  SolvedMesh<double>& mesh_;
  double delta_;
  GradedHamiltonian<double> short_;  // the first elements of the mesh
  std::list<Known> known_;
};

}  // namespace polmesh
