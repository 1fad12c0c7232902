#include "polmesh/radial/series_integrals.hpp"

#include <algorithm>
#include <map>

#include "polmesh/numeric/lagrange.hpp"

namespace polmesh {
namespace {

// So many levels at the two ends of a series are always solved. The lowest have a potential that
// is fitted to each alone, and the nearest are too strong.
constexpr std::size_t kLowestSolved = 10;
constexpr std::size_t kNearestSolved = 4;
// For each unit of x. The functions have a singularity at x = ±iπ, and this gives about 7 digits.
constexpr double kSamplesPerUnit = 3;
constexpr std::size_t kFewestSamplesOfSeries = 8;
// The polynomials through all samples, without the last one, and without the last two. Either
// change may be small by chance.
constexpr std::size_t kBasesCompared = 3;

class SampledSeries {
 public:
  /// The levels come by rising n. `scale` turns 1/√(−E) into ν.
  SampledSeries(std::vector<Level> levels, const Level& own, double scale)
      : own_nu_(scale / std::sqrt(-own.energy)),
        defect_(levels.back().state.n - scale / std::sqrt(-levels.back().energy)),
        others_(std::move(levels)) {
    const double range = variable(others_.front()) - variable(others_.back());
    const std::size_t count =
        std::max(kFewestSamplesOfSeries, static_cast<std::size_t>(kSamplesPerUnit * range) + 2);
    while (samples_.size() < count && !others_.empty()) take_farthest();
    for (std::size_t fewer = 0; fewer < std::min(kBasesCompared, nodes_.size()); ++fewer)
      bases_.emplace_back(
          NodeArray<double>(nodes_.begin(), nodes_.end() - static_cast<int>(fewer)));
  }

  [[nodiscard]] const std::vector<Level>& samples() const { return samples_; }
  [[nodiscard]] bool interpolates(const Level& level) const {
    return std::ranges::find(others_, level.state, &Level::state) != others_.end();
  }

  [[nodiscard]] double energy_factor(const Level& level) const { return square(nu(level)); }
  [[nodiscard]] double element_factor(const Level& level) const {
    return std::pow(nu(level), 1.5) * std::exp(5 * variable(level) / 3);
  }

  /// From the samples' values times their factor, to that of `level`. The error is the change with
  /// fewer samples.
  [[nodiscard]] Sampled at(const Level& level, const std::vector<Sampled>& values,
                           double factor) const {
    const double x = variable(level);
    const auto through = [&](const LagrangeBasis& basis) {
      const NodeArray<double> weights = basis.at(x);
      double value = 0;
      Sampled sum{};
      for (std::size_t i = 0; i < weights.size(); ++i) {
        value += weights[i] / factor * to_double(values[i].value);
        sum.rounding += std::abs(weights[i]) / factor * values[i].rounding;
        sum.inherent += std::abs(weights[i]) / factor * values[i].inherent;
      }
      sum.value = value;
      return sum;
    };
    Sampled result = through(bases_.front());
    for (std::size_t i = 1; i < bases_.size(); ++i)
      result.inherent += magnitude(through(bases_[i]).value - result.value);
    return result;
  }

 private:
  // It is smooth in n, as measured energies are not.
  [[nodiscard]] double nu(const Level& level) const { return level.state.n - defect_; }
  [[nodiscard]] double variable(const Level& level) const {
    return std::log(square(own_nu_ / nu(level)) - 1);
  }

  // Leja's points: each has the largest product of distances from those before. So the first few
  // of them interpolate well too.
  void take_farthest() {
    const auto next = std::ranges::max_element(others_, {}, [&](const Level& level) {
      const double x = variable(level);
      double product = 1;
      for (const double node : nodes_) product *= std::abs(x - node);
      return product;
    });
    nodes_.push_back(variable(*next));
    samples_.push_back(*next);
    others_.erase(next);
  }

  double own_nu_;
  double defect_;
  std::vector<Level> others_;
  std::vector<Level> samples_;
  std::vector<double> nodes_;
  std::vector<LagrangeBasis> bases_;
};

class SeriesIntegrals final : public MeshIntegrals {
 public:
  SeriesIntegrals(std::unique_ptr<MeshIntegrals> mesh, const State& own,
                  std::vector<SampledSeries> series)
      : mesh_(std::move(mesh)), own_(own), series_(std::move(series)) {}

  Sampled energy(const Level& level) override {
    const SampledSeries* series = series_of(level);
    if (series == nullptr) return mesh_->energy(level);
    const std::pair key{series, level.state.n};
    if (const auto known = energies_.find(key); known != energies_.end()) return known->second;
    std::vector<Sampled> values;
    for (const Level& sample : series->samples())
      values.push_back(Wide(series->energy_factor(sample)) * mesh_->energy(sample));
    return energies_[key] = series->at(level, values, series->energy_factor(level));
  }

  SampledElement element(const Level& bra, const RadialOperator& O, const Level& ket,
                         const std::optional<Wide>& gain) override {
    const SampledSeries* series = ket.state == own_ ? series_of(bra) : nullptr;
    if (series == nullptr) return mesh_->element(bra, O, ket, gain);
    const Samples& known = elements_of(*series, O, ket);
    const double factor = series->element_factor(bra);
    return {.value = series->at(bra, known.values, factor),
            .screening_change = to_double(series->at(bra, known.screening_changes, factor).value),
            .uncancelled = known.uncancelled};
  }

  double rms_radius(const Level& level) override { return mesh_->rms_radius(level); }
  SampledSum second_order(const Path& path, const Complex<Wide>& shift,
                          const std::optional<ModelWindow>& window) override {
    return mesh_->second_order(path, shift, window);
  }

 private:
  /// Those of the samples, times their factors.
  struct Samples {
    std::vector<Sampled> values;
    std::vector<Sampled> screening_changes;
    double uncancelled = HUGE_VAL;  // the least
  };

  [[nodiscard]] const SampledSeries* series_of(const Level& level) const {
    const auto found = std::ranges::find_if(
        series_, [&](const SampledSeries& series) { return series.interpolates(level); });
    return found == series_.end() ? nullptr : &*found;
  }

  const Samples& elements_of(const SampledSeries& series, const RadialOperator& O,
                             const Level& ket) {
    if (const auto known = elements_.find({&series, O.id()}); known != elements_.end())
      return known->second;
    Samples all;
    for (const Level& sample : series.samples()) {
      const SampledElement element = mesh_->element(sample, O, ket);
      const double factor = series.element_factor(sample);
      all.values.push_back(Wide(factor) * element.value);
      all.screening_changes.push_back({factor * element.screening_change});
      all.uncancelled = std::min(all.uncancelled, element.uncancelled);
    }
    return elements_[{&series, O.id()}] = std::move(all);
  }

  std::unique_ptr<MeshIntegrals> mesh_;
  State own_;
  std::vector<SampledSeries> series_;
  std::map<std::pair<const SampledSeries*, int>, Sampled> energies_;          // also by n
  std::map<std::pair<const SampledSeries*, std::size_t>, Samples> elements_;  // by the operator
};

// The levels that may be interpolated, of each wave that has some.
std::vector<std::vector<Level>> middles_of_series(const std::vector<Level>& states) {
  std::map<int, std::vector<Level>> by_kappa;
  for (const Level& level : states) {
    if (level.energy < states.front().energy) by_kappa[level.state.wave.kappa()].push_back(level);
  }
  std::vector<std::vector<Level>> middles;
  for (auto& [kappa, levels] : by_kappa) {
    if (levels.size() <= kLowestSolved + kNearestSolved) continue;
    std::ranges::sort(levels, {}, &Level::energy);
    middles.emplace_back(levels.begin() + kLowestSolved, levels.end() - kNearestSolved);
  }
  return middles;
}

}  // namespace

bool has_long_series(const std::vector<Level>& states) {
  return !middles_of_series(states).empty();
}

std::unique_ptr<MeshIntegrals> with_series_interpolated(std::unique_ptr<MeshIntegrals> mesh,
                                                        const CentralField& field,
                                                        const std::vector<Level>& states) {
  const Level& own = states.front();
  const double scale =
      field.traits().ion_charge.value_or(field.Z()) * std::sqrt(to_double(field.mass()) / 2);
  std::vector<SampledSeries> series;
  for (std::vector<Level>& levels : middles_of_series(states))
    series.emplace_back(std::move(levels), own, scale);
  return std::make_unique<SeriesIntegrals>(std::move(mesh), own.state, std::move(series));
}

}  // namespace polmesh
