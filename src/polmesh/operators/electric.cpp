#include "polmesh/operators/electric.hpp"

#include "polmesh/operators/photon.hpp"

namespace polmesh {
namespace {

class ElectricMultipole final : public OperatorWithAction<ElectricMultipole> {
 public:
  ElectricMultipole(const Traits& traits, const Wide& charge, Screening screening, double share,
                    std::unique_ptr<Operator> less_screened = {})
      : OperatorWithAction(traits),
        charge_(charge),
        screening_(std::move(screening)),
        share_(share),
        less_screened_(std::move(less_screened)) {}

  [[nodiscard]] const RadialOperator* less_screened() const override {
    return less_screened_.get();
  }

  template <class Real>
  [[nodiscard]] Spinor<Real> act(const GradedHamiltonian<Real>& H, const Step& step,
                                 const Spinor<Real>& y) const {
    const int L = rank();
    const Real k = wave_number(*this, H, step);
    if (k == 0.0) return times_screened(times_power(H.r(), H.r(), L - 1), H, step, y);

    const PhotonWaves<Real>& j = H.photon_waves(L, k);
    const Real rho = Real(static_cast<double>(step.to.kappa() - step.from.kappa())) / (L + 1.0);
    if (multipole()->gauge == Gauge::length) {
      Spinor<Real> result = times_screened(j.own, H, step, y);
      add_mixing(result, H, step, j.next, Real(-rho), -1, y);
      return result;
    }
    NodeArray<Real> j_over_x = product(j.own, H.inverse_r());
    rescale(j_over_x, Real(1.0 / k));
    Spinor<Real> result{NodeArray<Real>(H.size()), NodeArray<Real>(H.size())};
    add_mixing(result, H, step, j_over_x, Real(rho * (L + 1.0)), -L, y);
    add_mixing(result, H, step, j.next, Real(-rho), 0, y);
    return result;
  }

  [[nodiscard]] Wide charge() const override { return charge_; }

 private:
  template <class Real>
  [[nodiscard]] Spinor<Real> times_screened(NodeArray<Real> d, const GradedHamiltonian<Real>& H,
                                            const Step& step, const Spinor<Real>& y) const {
    if (screening_) add_multiple(d, Real(-share_), H.at_nodes(screening_(step)));
    return {product(y.P, d), product(y.q, d)};
  }

  Wide charge_;
  Screening screening_;
  double share_;  // of the screening that is applied
  std::unique_ptr<Operator> less_screened_;
};

}  // namespace

std::unique_ptr<Operator> electric_multipole(const Multipole& multipole, Retardation retardation,
                                             const Wide& charge, Screening screening) {
  const int L = multipole.order;
  const Operator::Traits traits{L, L % 2 == 0 ? 1 : -1, L, retardation, multipole};
  std::unique_ptr<Operator> weaker;
  if (screening)
    weaker = std::make_unique<ElectricMultipole>(traits, charge, screening, 1 - kScreeningStep);
  return std::make_unique<ElectricMultipole>(traits, charge, std::move(screening), 1,
                                             std::move(weaker));
}

}  // namespace polmesh
